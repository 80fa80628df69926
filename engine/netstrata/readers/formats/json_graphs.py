"""Reads the JSON of NetworkX and D3 (node-link), Cytoscape and VOSviewer."""

import json
from typing import Any

from netstrata.errors import InputError
from netstrata.readers.draft import Draft
from netstrata.readers.drawing import flipped
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress

_ENDS = (("source", "target"), ("source_id", "target_id"), ("from", "to"))
_END_KEYS = {key for pair in _ENDS for key in pair}


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    root = _parse(data)
    directed = None
    for key in ("network", "graph", "elements"):
        if isinstance(root, dict) and "nodes" not in root:
            directed, root = root.get("directed", directed), root.get(key, root)
    if isinstance(root, list):
        items = [_fields(item) for item in root]
        root = {"nodes": [item for item in items if not _ends(item)], "edges": [item for item in items if _ends(item)]}
    lists = {key.lower(): value for key, value in root.items()} if isinstance(root, dict) else {}
    nodes, edges = lists.get("nodes", lists.get("items", [])), lists.get("links", lists.get("edges"))
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("It is JSON, but has no lists of nodes and of links or edges.")

    described = [_fields(node) if isinstance(node, dict) else {"id": _text(node)} for node in nodes]
    records, names = Records("Item"), []
    named = {fields.get("name") for fields in described}
    mentioned = {end for edge in edges[:100] for end in _ends(_fields(edge))}
    for index, fields in enumerate(described):
        # D3's older files have no ids: their links point at names, or at places in the list.
        names.append(
            fields.pop("id", None)
            or fields.pop("key", None)
            or (fields.get("name") if mentioned <= named else str(index))
        )
        row = records.add_node(names[-1], fields, index + 1)
        if isinstance(nodes[index], dict) and "position" in nodes[index]:
            records.node_drawing.put(row, {"y": flipped(fields.get("y", ""))})
    for index, edge in enumerate(edges):
        if index % 5000 == 0:
            progress.step(index / len(edges))
        fields = _fields(edge)
        if not (ends := _ends(fields)):
            raise InputError(f"Link {index + 1:,} has no source and target.")
        records.add_edge(
            ends[0], ends[1], {key: value for key, value in fields.items() if key not in _END_KEYS}, index + 1
        )
    directed = lists.get("directed", directed)
    has_own_ids = any(isinstance(node, dict) and "id" in node for node in nodes)
    return records.draft(options, directed if isinstance(directed, bool) else None, None if has_own_ids else "name")


def _parse(data: bytes) -> Any:
    try:
        # Numbers stay as they were written, so that long ids keep their digits.
        return json.loads(data, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno:,}, column {error.colno:,}: the JSON is damaged ({error.msg}).") from None
    except RecursionError:
        raise InputError("Its brackets nest too deeply.") from None


def _fields(item: Any) -> dict[str, str]:
    """An object's plain values, with those of the objects inside it."""
    if not isinstance(item, dict):
        return {}
    fields = {}
    for key, value in item.items():
        if isinstance(value, dict) and key in ("source", "target"):
            fields[key] = _text(value.get("id"))
        elif isinstance(value, dict):
            prefix = "" if key in ("data", "attributes", "position") else f"{_text(key)} "
            fields |= {prefix + _text(inner): _text(part) for inner, part in value.items()}
        else:
            fields[key.lower() if key.lower() in ("id", "source", "target") else _text(key)] = _text(value)
    return fields


def _ends(fields: dict[str, str]) -> tuple[str, ...]:
    return next(
        ((fields[source], fields[target]) for source, target in _ENDS if source in fields and target in fields), ()
    )


def _text(value: Any) -> str:
    """JSON can spell half of a character, which is not valid text."""
    text = value if isinstance(value, str) else "" if value is None else json.dumps(value, ensure_ascii=False)
    return text.encode(errors="replace").decode()
