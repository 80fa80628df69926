"""The reading options that make sense for a file, in the analyst's words."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from netstrata.readers.options import ABSOLUTE, ADJACENCY, DROP, EDGES, MATRIX, NO_WEIGHT, NODES, ReadOptions
from netstrata_app.widgets.wording import shortened

if TYPE_CHECKING:
    from netstrata.readers.preview import Preview

Choices = dict[str, Any]

LABELS = {
    "source": "Source", "target": "Target", "weight": "Weight", "link": "Tie the values of", "by": "That share",
    "split": "Split cells at", "fractional": "Each group counts", "max_group": "Skip groups above",
    "directed": "Direction", "negative": "Negative weights", "input": "The file holds", "shape": "Rows are",
    "metric": "Distance", "sheet": "Sheet", "header": "Column titles", "encoding": "Encoding",
    "separator": "Separator", "decimal": "Decimal sign",
}  # fmt: skip
_FIXED: dict[str, Choices] = {
    "input": {"A network": None, "A similarity matrix": "similarity", "Points": "points"},
    "shape": {"Ties or records": EDGES, "A node and its neighbours": ADJACENCY, "A matrix": MATRIX, "Nodes": NODES},
    "metric": {"Euclidean": None, "Cosine": "cosine"},
    "encoding": {
        "UTF-8": "utf-8", "UTF-16": "utf-16", "Western (1252)": "cp1252", "Central European (1250)": "cp1250",
        "Cyrillic (1251)": "cp1251", "Greek (1253)": "cp1253", "Turkish (1254)": "cp1254", "Hebrew (1255)": "cp1255",
        "Arabic (1256)": "cp1256", "Baltic (1257)": "cp1257", "Japanese": "cp932", "Simplified Chinese": "gb18030",
        "Traditional Chinese": "big5", "Korean": "cp949", "Mac Roman": "mac-roman",
    },
    "separator": {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Spaces": " ", "Bar": "|"},
    "decimal": {"Detect": None, "Point": ".", "Comma": ","},
    "directed": {"Detect": None, "Directed": True, "Undirected": False},
    "negative": {"Ask": None, "Leave out": DROP, "Absolute value": ABSOLUTE},
    "split": {"Nothing": None, "Semicolon": ";", "Comma": ",", "Bar": "|", "Space": " ", "'and'": " and "},
    "fractional": {"1 for each pair": None, "1 for each member": True},
    "max_group": {"No limit": None} | {f"{size} members": size for size in (10, 25, 50, 100, 500, 100_000)},
}  # fmt: skip
_LINKING = ("link", "by", "fractional", "max_group")
_COLUMNS = ("source", "target", "weight", "split", *_LINKING)
# These change what the columns are, so choices of columns start afresh.
_RESHAPING = ("input", "shape", "sheet", "separator")


def choices_for(found: "Preview") -> dict[str, Choices]:
    options = found.options
    columns = {
        f"{index + 1}: {shortened(title, 30)}" if title else f"Column {index + 1}": f"#{index + 1}"
        for index, title in enumerate(found.titles)
    }
    network, is_text = options.input in (None, "network"), options.encoding is not None or not found.rows
    by_columns = network and found.is_table and options.shape == EDGES
    paired, linked = by_columns and not options.link, bool(options.link)
    applies = {
        "input": found.is_table, "shape": network and found.is_table, "metric": options.input == "points",
        "encoding": is_text, "separator": found.is_table and is_text, "decimal": not linked,
        "directed": network and not linked, "negative": network and not linked, "split": by_columns,
        "fractional": linked, "max_group": linked,
    }  # fmt: skip
    offered = {name: choices for name, choices in _FIXED.items() if applies[name]}
    offered["sheet"] = {name: name for name in found.sheets}
    if network and not linked:
        offered["weight"] = {"None": NO_WEIGHT} | (columns if paired else {"Detect": None})
    if by_columns:
        offered["header"] = {"None": 0} | {f"On line {line}": line for line in found.lines[:20]}
        offered["link"] = {"No: rows are ties": None} | columns
        offered |= {"source": columns, "target": columns} if paired else {"by": {"A cell": None} | columns}
    return offered


def is_usual(name: str, options: ReadOptions) -> bool:
    """Whether the option is in sight from the start."""
    special = {
        "encoding": options.encoding != "utf-8",
        "link": bool(options.link),
        "split": bool(options.link or options.split),
    }
    return special.get(name, name in (*_COLUMNS, "sheet", "metric"))


def corrected(given: ReadOptions, detected: ReadOptions, name: str, value: Any) -> ReadOptions:
    """The options to try once the user has chosen a value."""
    changes: dict[str, Any] = {}
    if name in _RESHAPING:
        changes = dict.fromkeys(("header", *_COLUMNS))
    elif name == "link" and not (value and detected.link):
        changes = dict.fromkeys(_COLUMNS)
    elif name in ("source", "target"):
        changes = dict.fromkeys(_LINKING) | {"source": detected.source, "target": detected.target}
        other = "target" if name == "source" else "source"
        changes |= {other: getattr(detected, name)} if changes[other] == value else {}
    elif detected.link:
        changes = {"source": None, "target": None} | {item: getattr(detected, item) for item in _LINKING}
    return replace(given, **changes | {name: value})
