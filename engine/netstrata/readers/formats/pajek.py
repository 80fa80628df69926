"""Reads Pajek's .net files: arcs, edges, their list forms, and matrices of one or two modes."""

import re
from itertools import takewhile

from netstrata.errors import InputError
from netstrata.readers import limits
from netstrata.readers.cells.numbers import looks_numeric
from netstrata.readers.draft import Draft
from netstrata.readers.drawing import flipped
from netstrata.readers.formats.lines import is_zero, numbered_lines, whole_number, words
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress

_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist")


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, section, count, first_mode, cells = Records(), "", 0, 0, 0
    labels: dict[int, str] = {}

    def node(text: str, line: int) -> str:
        return str(whole_number(text, line, 1, count, "a vertex number"))

    for line, content in numbered_lines(data, progress):
        parts = words(content)
        if not parts or content.startswith("%"):
            continue
        if content.startswith("*"):
            section, cells = parts[0][1:].lower(), 0
            if section == "vertices" and count:
                records.warnings.append(f"Only the first network was read; the rest starts on line {line:,}.")
                break
            if section == "vertices":
                count = whole_number([*parts, ""][1], line, 0, limits.MOST_NODES, "a number of vertices")
                first_mode = whole_number(parts[2], line, 0, count, "a number of vertices") if len(parts) > 2 else 0
                limits.check_size(10 * count, 0)
                for number in range(1, count + 1):
                    records.add_node(str(number), {"mode": str(1 + (number > first_mode))} if first_mode else {}, line)
        elif section == "vertices":
            labels[int(node(parts[0], line))] = [*parts, ""][1].strip()
            spot = dict(zip("xyz", takewhile(looks_numeric, parts[2:]), strict=False))
            records.node_drawing.put(int(parts[0]) - 1, spot | {"y": flipped(spot.get("y", ""))})
        elif section == "matrix":
            cells += len(parts)
            for place, cell in enumerate(parts, cells - len(parts)):
                row, column = divmod(place, max(count - first_mode, 1))
                if not is_zero(cell):
                    ends = node(str(row + 1), line), str(first_mode + column + 1)
                    records.add_edge(*ends, {"weight": cell}, line, False if first_mode else None)
        elif section in _EDGE_SECTIONS:
            # A relation's number may come first, as in '2: 1 5'.
            source, *rest = parts[1:] if len(parts) > 1 and re.fullmatch(r"\d+:", parts[0]) else parts
            listed = section.endswith("list")
            weight = (
                {"weight": rest[1]} if not listed and len(rest) > 1 and re.match(r"[-+.\d]|nan|inf", rest[1]) else {}
            )
            for target in rest if listed else [*rest, ""][:1]:
                records.add_edge(node(source, line), node(target, line), weight, line, section.startswith("arcs"))
    if not count:
        raise InputError("It has no *Vertices line, so it is not a Pajek network.")
    for number, label in labels.items():
        records.describe(str(number), {"label": label})
    return records.draft(options, None, named_by="label")
