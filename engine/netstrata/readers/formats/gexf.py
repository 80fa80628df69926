"""Reads GEXF. Nested nodes are flattened, and of an attribute that changes over time the last value is kept."""

from netstrata.readers.draft import Draft
from netstrata.readers.formats.records import Records
from netstrata.readers.formats.safe_xml import Element, elements
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records = Records()
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    for element in elements(data, {"attribute", "node", "edge"}, progress):
        get = element.attributes.get
        if element.tag == "attribute":
            kind = "edge" if element.parent and element.parent.attributes.get("class") == "edge" else "node"
            title = titles[kind, get("id", "")] = get("title") or get("id", "")
            if default := element.text_of("default"):
                defaults[kind][title] = default
            if kind == "node" and get("type") == "string":
                records.text_columns.add(title)
            continue
        values = dict(defaults[element.tag])
        for item in (item for child in element.children if child.tag == "attvalues" for item in child.children):
            key = item.attributes.get("for") or item.attributes.get("id", "")
            values[titles.get((element.tag, key), key)] = item.attributes.get("value", "")
        if element.tag == "node":
            label = get("label", "")
            records.add_node(get("id"), ({"label": label} if label != get("id") else {}) | values, element.line)
        else:
            weight = {"weight": element.attributes["weight"]} if "weight" in element.attributes else {}
            records.add_edge(
                get("source"), get("target"), values | weight, element.line, _edge_type(element) == "directed"
            )
    return records.draft(options, False)


def _edge_type(edge: Element) -> str:
    graph = edge.parent.parent if edge.parent else None
    return (edge.attributes.get("type") or (graph.attributes.get("defaultedgetype", "") if graph else "")).lower()
