"""Reads GraphML. Nested graphs are flattened, and yEd's drawn labels become the `label` attribute."""

from netstrata.errors import InputError
from netstrata.readers.draft import Draft
from netstrata.readers.formats.records import Records
from netstrata.readers.formats.safe_xml import Element, elements
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records = Records()
    titles: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    directed = None
    for element in elements(data, {"key", "node", "edge", "hyperedge", "graph"}, progress):
        get = element.attributes.get
        if element.tag == "key":
            title = titles[get("id", "")] = get("attr.name") or get("id", "")
            default = element.text_of("default")
            if get("for") == "node" and get("attr.type") == "string":
                records.text_columns.add(title)
            for kind, values in defaults.items():
                if default and get("for", "all") in (kind, "all"):
                    values[title] = default
        elif element.tag == "node":
            records.add_node(get("id"), defaults["node"] | _data(element, titles), element.line)
        elif element.tag == "edge":
            flag = get("directed", "").lower()
            own = flag in ("true", "1") if flag else _is_directed(element.parent)
            records.add_edge(get("source"), get("target"), defaults["edge"] | _data(element, titles), element.line, own)
        elif element.tag == "hyperedge":
            raise InputError(f"Line {element.line:,} has a hyperedge; only edges between two nodes can be read.")
        elif element.parent is None or element.parent.tag == "graphml":
            directed = _is_directed(element)
    return records.draft(options, directed)


def _is_directed(graph: Element | None) -> bool | None:
    default = graph.attributes.get("edgedefault") if graph else None
    return None if default is None else default.lower() == "directed"


def _data(element: Element, titles: dict[str, str]) -> dict[str, str]:
    values = {}
    for item in element.children:
        if item.tag == "data" and not item.children:
            key = item.attributes.get("key", "")
            values[titles.get(key, key)] = item.text.strip()
        elif item.tag == "data":
            drawn = (part.text.strip() for part in item.descendants() if part.tag == "NodeLabel")
            if label := next(drawn, ""):
                values.setdefault("label", label)
    return values
