"""The work on one network as plain data."""

from dataclasses import asdict, replace
from typing import Any, TypeVar

import numpy as np

from netstrata.core.network import Network
from netstrata.core.pieces import Loading, Piece, require
from netstrata.evidence.rewiring import Rewiring
from netstrata.layout.palette import Palette
from netstrata.leadership.densities import Densities
from netstrata.leadership.leaders import Leaders
from netstrata.results.node_measures import NODE_MEASURES
from netstrata.results.tree_details import load_branches
from netstrata.spectral.eigenspace import Eigenspace
from netstrata.storage.archive import Reader, Writer
from netstrata.storage.columns import load_column, store_column
from netstrata.storage.results import load_result, store_result
from netstrata.zoom.tie_strengths import TieStrengths
from netstrata_app.state.selection import Selection
from netstrata_app.state.shown import Shown, palette_of
from netstrata_app.state.work import Computed, Projection, Work
from netstrata_app.state.zoom import Zoom

SomePiece = TypeVar("SomePiece", bound=Piece)


def store_work(work: Work, out: Writer) -> dict[str, Any]:
    shown, zoom, projection, results = work.shown, work.zoom, work.projection, work.results
    fresh = {name: item for name, item in work.computed.items() if item.basis is work.basis(NODE_MEASURES[name].basis)}
    return {
        "results": [store_result(result, out) for result in results],
        "palettes": [_store_palette(work.showing(result).palette, out) for result in results],
        "shown": shown
        and {
            "result": results.index(shown.result),
            "level": shown.level,
            "branches": shown.own and out.array(shown.own.branches),
        },
        "selection": out.array(work.selection.nodes),
        "positions": None if work.positions is None else out.array(work.positions),
        "projection": projection
        and {"eigenspace": projection.eigenspace.stored(out), "overview": out.array(projection.overview)},
        "axis": work.axis,
        "zoom": zoom
        and {"result": results.index(zoom.result), "seeds": out.array(zoom.neighbourhood.seeds), "count": zoom.count},
        "densities": work.densities and work.densities.stored(out),
        "rewiring": work.rewiring and asdict(work.rewiring),
        "computed": {name: store_column(item.column, out) for name, item in fresh.items()},
    }


def _store_palette(palette: Palette, out: Writer) -> dict[str, Any]:
    return {"anchor": palette.anchor, "colours": out.array(palette.colours), "picked": palette.picked}


def load_work(stored: Any, source: Reader, network: Network) -> Work:
    loading, count = Loading(source, network.graph), network.node_count
    results = tuple(load_result(item, source, network) for item in stored["results"])

    def piece(kind: type[SomePiece], item: Any) -> SomePiece:
        """A result's own, if that is the one stored here too."""
        owners = (
            run for run, saved in zip(results, stored["results"], strict=True) if saved["pieces"].get(kind.kind) == item
        )
        return next((run.piece(kind) for run in owners), None) or kind.loaded(item, loading)

    for result, item in zip(results, stored.get("palettes", ()), strict=False):
        colours = source.array(item["colours"], np.uint32, result.clustering(item["anchor"]).count, within=(0, 2**24))
        palette_of(result, Palette(item["anchor"], colours, tuple(int(colour) % 2**24 for colour in item["picked"])))
    shown = zoom = projection = None
    if item := stored["shown"]:
        result = results[item["result"]]
        own = item["branches"] and load_branches(item["branches"], source, result.hierarchy)
        shown = Shown(result, result.resolved(item["level"])) if own is None else Shown.custom(result, own)
    if (item := stored["zoom"]) and (ties := results[item["result"]].piece(TieStrengths)):
        around = ties.around(loading.nodes(item["seeds"], np.int32), network.graph)
        # Format 1 holds a τ.
        count_kept = int(item["count"]) if "count" in item else around.size_at(float(item["tau"]))
        require(0 < count_kept <= len(around.nodes), "a zoom is out of range")
        zoom = Zoom(results[item["result"]], around, count_kept)
    if item := stored["projection"]:
        projection = Projection(
            piece(Eigenspace, item["eigenspace"]), loading.per_node(item["overview"], np.float32, 2)
        )
    positions = stored["positions"] and loading.per_node(stored["positions"], np.float32, 2)
    axis = stored["axis"] and (float(stored["axis"][0]), float(stored["axis"][1]))
    require(positions is None or not np.isinf(positions).any(), "a position is out of range")
    require(not axis or 0 <= axis[0] < axis[1] <= count + 1e-6, "a view is out of range")
    work = Work(
        network,
        results=results,
        shown=shown,
        selection=Selection(loading.nodes(stored["selection"], np.int32)),
        positions=positions,
        projection=projection,
        axis=axis,
        zoom=zoom,
        rewiring=(item := stored["rewiring"])
        and Rewiring(float(item["modularity"]), float(item["highest_rewired"]), int(item["count"])),
        densities=stored["densities"] and piece(Densities, stored["densities"]),
    )
    if shown and work.densities:
        work = replace(work, rankings={shown.clustering: Leaders.of(work.densities, shown.clustering)})
    computed = {
        name: Computed(load_column(item, source, count), work.basis(NODE_MEASURES[name].basis))
        for name, item in stored["computed"].items()
        if name in NODE_MEASURES
    }
    return replace(work, computed=computed)
