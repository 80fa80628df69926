"""Saves and reopens everything. docs/workspace.md gives the format."""

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from netstrata.readers.reading import naming
from netstrata.runtime.progress import Progress
from netstrata.storage import models
from netstrata.storage.archive import Reader, Writer, reading, require, writing
from netstrata.storage.networks import load_network, store_network
from netstrata.storage.results import load_branches, load_result, store_result
from netstrata_app.state.annotations import Annotation
from netstrata_app.state.display import Display, HeatSource
from netstrata_app.state.document import Document, Projection
from netstrata_app.state.groupings import AttributeColours
from netstrata_app.state.selection import Selection
from netstrata_app.state.shown import Shown
from netstrata_app.state.zoom import Zoom


def save_workspace(document: Document, display: Display, path: Path, progress: Progress) -> None:
    trail = []
    while document.parent:
        trail.append(f"{document.key:016x}")
        document = document.handed_up()
    with writing(path, progress) as out:
        switches = asdict(display) | {"heat_source": display.heat_source.name.lower()}
        out.manifest({"document": _store(document, out), "trail": trail[::-1], "display": switches})


def load_workspace(path: Path, progress: Progress) -> tuple[Document, Display]:
    with naming(path), reading(path, progress) as source:
        document = _load(source.manifest["document"], source)
        for key in source.manifest["trail"]:
            document = replace(document.parts[int(key, 16)], parent=document, key=int(key, 16))
        known = {item.name for item in fields(Display)}
        switches = {name: value for name, value in source.manifest["display"].items() if name in known}
        axes = switches["eigen_axes"]
        switches |= {"heat_source": HeatSource[switches["heat_source"].upper()], "eigen_axes": axes and tuple(axes)}
        return document.prepared(), Display(**switches)


def _store(document: Document, out: Writer) -> dict[str, Any]:
    shown, zoom, projection, results = document.shown, document.zoom, document.projection, document.results
    return {
        "network": store_network(document.network, out),
        "origin": dict(document.origin),
        "results": [store_result(result, out) for result in results],
        "shown": shown
        and {
            "result": results.index(shown.result),
            "cut": shown.level,
            "branches": shown.own and out.array(shown.own.branches),
        },
        "selection": out.array(document.selection.nodes),
        "positions": None if document.positions is None else out.array(document.positions),
        "projection": projection
        and {
            "eigenspace": models.store_eigenspace(projection.eigenspace, out),
            "overview": out.array(projection.overview),
        },
        "axis": document.axis,
        "colour_by": document.colouring and document.colouring.title,
        "zoom": zoom
        and {"result": results.index(zoom.result), "seeds": out.array(zoom.neighbourhood.seeds), "tau": zoom.tau},
        "densities": models.store_densities(document.densities, out),
        "annotations": {f"{key:016x}": asdict(annotation) for key, annotation in document.annotations.items()},
        "parts": {f"{key:016x}": _store(part, out) for key, part in document.parts.items()},
    }


def _load(stored: Any, source: Reader) -> Document:
    network = load_network(stored["network"], source).prepared()
    count = network.node_count
    results = tuple(load_result(item, source, network) for item in stored["results"])

    def owner(part: str, item: Any) -> Any:
        """A result's own eigenspace or densities, if they are the ones stored here too."""
        return next(
            (
                getattr(result, part)
                for result, saved in zip(results, stored["results"], strict=True)
                if saved[part] == item
            ),
            None,
        )

    shown = zoom = projection = None
    if item := stored["shown"]:
        result = results[item["result"]]
        own = item["branches"] and load_branches(item["branches"], source, result.hierarchy)
        shown = Shown(result, result.resolved(item["cut"])) if own is None else Shown.custom(result, own)
    if item := stored["zoom"]:
        ties, seeds = results[item["result"]].ties, source.array(item["seeds"], np.int32, None, within=(0, count))
        zoom = Zoom(results[item["result"]], ties.around(seeds), float(item["tau"]))
    if item := stored["projection"]:
        space = owner("eigenspace", item["eigenspace"]) or models.load_eigenspace(item["eigenspace"], source, count)
        assert space is not None
        projection = Projection(space, source.array(item["overview"], np.float32, count, 2))
    positions = stored["positions"] and source.array(stored["positions"], np.float32, count, 2)
    axis = stored["axis"] and (float(stored["axis"][0]), float(stored["axis"][1]))
    require(
        (positions is None or np.isfinite(positions).all()) and (not axis or 0 <= axis[0] < axis[1] <= count + 1e-6),
        "a view is out of range",
    )
    return Document(
        network,
        origin=dict(stored["origin"]),
        results=results,
        shown=shown,
        selection=Selection(source.array(stored["selection"], np.int32, None, within=(0, count))),
        positions=positions,
        projection=projection,
        axis=axis,
        colouring=None
        if (title := stored["colour_by"]) is None
        else AttributeColours.of(title, network.attributes[title]),
        zoom=zoom,
        densities=owner("densities", stored["densities"])
        or models.load_densities(stored["densities"], source, network),
        annotations={
            int(key, 16): Annotation(str(item["name"]), str(item["note"]))
            for key, item in stored["annotations"].items()
        },
        parts={int(key, 16): _load(part, source) for key, part in stored["parts"].items()},
    )
