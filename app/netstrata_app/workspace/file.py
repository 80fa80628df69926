"""A document and the views' switches, to a file and back."""

from dataclasses import asdict, fields, replace
from enum import Enum
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from netstrata.core.pieces import require
from netstrata.readers.reading import naming
from netstrata.runtime.progress import Progress
from netstrata.storage.archive import Reader, reading, writing
from netstrata.storage.networks import load_network, load_step, store_network, store_step
from netstrata.transform.steps import OneFile, after_steps
from netstrata_app.state.annotations import Annotation
from netstrata_app.state.appearance import Appearance
from netstrata_app.state.display import Display, HeatSource, MapMode
from netstrata_app.state.document import Document, in_force
from netstrata_app.workspace import version_1
from netstrata_app.workspace.work import load_work, store_work


def save_workspace(document: Document, display: Display, path: Path, progress: Progress) -> None:
    with writing(path, progress) as out:
        stored_step = cache(partial(store_step, out=out))
        works = [
            {"steps": list(map(stored_step, steps)), **store_work(work, out)} for steps, work in document.works.items()
        ]
        annotations = {
            f"{key:016x}": {
                "name": item.name,
                "note": item.note,
                "members": None if item.members is None else out.array(item.members),
            }
            for key, item in document.annotations.items()
        }
        out.manifest(
            {
                "source": store_network(document.source, out),
                "origin": dict(document.origin),
                "works": works,
                "plan": list(map(stored_step, document.plan)),
                "files": list(map(stored_step, document.files)),
                "periods": {name: list(document.works).index(steps) for name, steps in document.periods.items()},
                "annotations": annotations,
                "measures": document.measures,
                "colour_by": document.colour_by,
                "appearance": asdict(document.appearance),
                "display": {
                    name: value.name.lower() if isinstance(value, Enum) else value
                    for name, value in asdict(display).items()
                },
            }
        )


def load_workspace(path: Path, progress: Progress) -> tuple[Document, Display]:
    with naming(path), reading(path, progress) as source:
        document = (
            version_1.load_document(source) if source.manifest["version"] == 1 else _load_document(source, progress)
        )
        document.prepare()
        if column := document.column(document.colour_by, "colour"):
            document = replace(document, colouring=document.colours_by(column))
        return document, _load_display(source.manifest["display"])


def _load_document(source: Reader, progress: Progress) -> Document:
    stored, works = source.manifest, {}
    network = load_network(stored["source"], source)
    for item in stored["works"]:
        steps = tuple(load_step(step, source, network.node_count) for step in item["steps"])
        works[steps] = load_work(item, source, after_steps(network, steps, progress))
    plan, files = (
        tuple(load_step(step, source, network.node_count) for step in stored[key]) for key in ("plan", "files")
    )
    require(in_force(plan) == steps and all(isinstance(file, OneFile) for file in files), "the steps disagree")
    annotations = {
        int(key, 16): Annotation(
            str(item["name"]),
            str(item["note"]),
            item["members"] and source.array(item["members"], np.int32, None, within=(0, network.node_count)),
        )
        for key, item in stored["annotations"].items()
    }
    return replace(
        Document.of_works(works, steps),
        origin=dict(stored["origin"]),
        plan=plan,
        files=files,  # type: ignore[arg-type]
        periods={name: list(works)[index] for name, index in stored["periods"].items()},
        annotations=annotations,
        measures=tuple(map(str, stored["measures"])),
        colour_by=stored["colour_by"],
        appearance=Appearance(**stored["appearance"]),
    )


def _load_display(stored: Any) -> Display:
    known = {item.name for item in fields(Display)}
    switches = {name: value for name, value in stored.items() if name in known}
    axes = switches["eigen_axes"] and tuple(max(int(switches["eigen_axes"][side]), 0) for side in (0, 1))
    switches |= {"heat_source": HeatSource[switches["heat_source"].upper()], "eigen_axes": axes}
    switches["map_mode"] = MapMode[stored["map_mode"].upper()] if "map_mode" in stored else version_1.map_mode(stored)
    return Display(**switches)
