"""Words that several panels share."""

from html import escape

from netstrata.core.texts import number_text
from netstrata.errors import counted
from netstrata.methods import METHODS
from netstrata.results.result import Result
from netstrata_app.state.document import Document

MODULARITY = "How much more of the edge weight lies inside communities than chance would put there; higher is better."
CONDUCTANCE = "The share of a community's ties that lead out of it; lower is better."
COVERAGE = "The share of all edge weight that lies inside communities."
COHESION = "The share of pairs of members that are tied."
DEGREE = "The number of nodes that a node is tied to."
NO_RESULT = "This fills once a method has run."
CANCELLED = "This was cancelled. Press Run to work it out."


def shortened(text: str, most: int = 60) -> str:
    text = " ".join(text[: 4 * most].split())
    return text if len(text) <= most else text[: most - 1] + "…"


def percent(share: float) -> str:
    """With enough digits to tell the cohesions of large communities apart."""
    return format(share, ".1%" if share == 0 or share >= 0.01 else ".2%" if share >= 0.0001 else ".4%")


def value_text(value: object) -> str:
    """An attribute's value; empty where it is missing."""
    return number_text(float(value)) if isinstance(value, float) else str(value)


def communities_text(document: Document, node: int) -> str:
    communities = document.shown.clustering.communities_of(node) if document.shown else []
    return ", ".join(map(document.community_name, communities))


def node_tooltip(document: Document, node: int) -> str:
    network = document.network
    lines = [counted(len(network.graph.neighbours(node)), "neighbour")]
    if document.shown:
        names = communities_text(document, node)
        lines.insert(0, f"Community {names}" if names else "In no community")
    for title, values in list(network.attributes.items())[:5]:
        if text := value_text(values[node]):
            lines.append(f"{title}: {text}")
    return tooltip(network.labels[node], *lines)


def tooltip(heading: str, *lines: str) -> str:
    body = "".join(f"<br>{escape(shortened(line, 80))}" for line in lines)
    return f"<p style='white-space:pre'><b>{escape(shortened(heading, 80))}</b>{body}</p>"


def run_title(result: Result) -> str:
    """The method, with whatever sets this run apart."""
    parts = [result.title]
    for item, value in METHODS[result.method].changed(result.settings).items():
        if item.name != "published":
            parts.append(item.label.lower() + ("" if value is True else f" {value}"))
    if result.seed:
        parts.append(f"seed {result.seed}")
    return ", ".join(parts)
