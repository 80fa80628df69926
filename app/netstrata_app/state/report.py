"""One self-contained HTML page on the shown clustering."""

import base64
import shlex
from collections.abc import Iterable, Mapping
from html import escape
from importlib.metadata import version

import numpy as np

from netstrata.measures.enrichment import traits
from netstrata.methods import METHODS, density
from netstrata.progress import Progress
from netstrata.settings import describe
from netstrata_app.state.document import Document
from netstrata_app.state.shown import Shown

_MOST_COMMUNITIES = 25
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2330; max-width: 1040px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.6em } figure { margin: 1em 0; break-inside: avoid } img { width: 100%; border: 1px solid #d5d9e0 }
figcaption, th { color: #626b7c } table { border-collapse: collapse }
pre { background: #eef0f4; padding: .8em; white-space: pre-wrap }
td, th { padding: .25em 1em .25em 0; text-align: left; vertical-align: top; border-bottom: 1px solid #d5d9e0 }
"""


def report(document: Document, pictures: Mapping[str, bytes], progress: Progress) -> str:
    """`pictures` are PNG files, by caption."""
    assert document.shown is not None
    shown, network, result = document.shown, document.network, document.shown.result
    title = " › ".join(part.network.title for part in document.lineage)
    figures = [
        f'<figure><img alt="{escape(caption)}" src="data:image/png;base64,{base64.b64encode(data).decode()}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
        for caption, data in pictures.items()
    ]
    levels = [
        (
            f"{cut}{' (shown)' * (cut == shown.cut)}",
            f"{result.clustering(cut).count:,}",
            *(f"{getattr(result.quality(cut), score):.3f}" for score in ("modularity", "conductance", "coverage")),
        )
        for cut in result.cuts
    ]
    settings = [
        (item.label, str(result.settings.get(item.name, item.default)))
        for item in describe(METHODS[result.method].settings_class)
    ]
    papers = dict.fromkeys([METHODS[result.method].paper, *[density.METHOD.paper] * (document.leaders is not None)])
    summary = f"{network.node_count:,} nodes and {network.edge_count:,} edges. {result.title}, {shown.summary}."
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">',
            f"<title>{escape(title)}</title><style>{_STYLE}</style>",
            f"<h1>Communities of {escape(title)}</h1>",
            *(f"<p>{escape(text)}</p>" for text in (summary, " ".join([*network.warnings, *result.notes])) if text),
            *figures,
            "<h2>Levels</h2>",
            _table(
                ("Level", "Communities", "Modularity", "Conductance", "Coverage"),
                (map(escape, cells) for cells in levels),
            ),
            "<h2>The largest communities</h2>",
            _table(
                ("Community", "Nodes", "Leader", "Conductance", "Marked by", "Note"),
                _communities(document, shown, progress),
            ),
            "<h2>Settings</h2>",
            _table(
                ("Setting", "Value"),
                (map(escape, cells) for cells in (*settings, ("Seed", str(result.seed)), *result.facts.items())),
            ),
            "<h2>To reproduce</h2>",
            *(f"<p>{escape(text)}</p>" for text in _caveats(document, shown)),
            f"<pre>{escape(command(document, shown))}</pre>",
            f"<p>Made with Netstrata {version('netstrata')}.</p><h2>To cite</h2>",
            *(f"<p>{escape(paper)}</p>" for paper in papers),
            "</html>\n",
        ]
    )


def command(document: Document, shown: Shown) -> str:
    """The command line that gives this clustering."""
    result, origin = shown.result, dict(document.origin)
    words = ["netstrata", "cluster", origin.pop("file", "network.graphml")]
    if "directed" in origin:
        words.append("--directed" if origin.pop("directed") else "--undirected")
    defaults = {item.name: item.default for item in describe(METHODS[result.method].settings_class)}
    changed = {name: value for name, value in result.settings.items() if value != defaults.get(name)}
    flags = {
        **origin,
        "method": result.method,
        **changed,
        "seed": result.seed,
        "level": "all" if shown.own else shown.cut,
    }
    for name, value in flags.items():
        words += [
            f"--{name.replace('_', '-')}",
            *[{"\t": "tab", " ": "space"}.get(str(value), str(value))] * (value is not True),
        ]
    return shlex.join(words)


def _caveats(document: Document, shown: Shown) -> list[str]:
    caveats = ["This network has no file of its own: first export it as network.graphml."] * (not document.origin)
    return caveats + ["The cut was made by hand across levels; the command gives all the levels."] * (
        shown.own is not None
    )


def _communities(document: Document, shown: Shown, progress: Progress) -> Iterable[list[str]]:
    network, leaders = document.network, document.leaders
    for index in range(min(shown.clustering.count, _MOST_COMMUNITIES)):
        progress.step(index / _MOST_COMMUNITIES)
        found = traits(network.attributes, np.flatnonzero(shown.clustering.mask([index])))[:2]
        cells = (
            f"{shown.clustering.sizes[index]:,}",
            network.labels[leaders.heads[index]] if leaders and leaders.heads[index] >= 0 else "",
            f"{shown.quality.conductances[index]:.2f}",
            "; ".join(trait.description for trait in found),
            document.annotation(index).note,
        )
        dot = f'<span style="color:#{shown.community_colours[index]:06x}">●</span> '
        yield [dot + escape(document.community_name(index)), *map(escape, cells)]


def _table(titles: tuple[str, ...], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML."""
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>\n" for cells in rows)
    return "<table><tr>" + "".join(f"<th>{title}</th>" for title in titles) + f"</tr>\n{body}</table>"
