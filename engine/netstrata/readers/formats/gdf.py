"""Reads GUESS's GDF files."""

import re

from netstrata.errors import InputError
from netstrata.readers.draft import Draft
from netstrata.readers.formats.lines import numbered_lines
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress

# A quotation ends only before a comma, since Gephi does not escape the marks inside it.
_CLOSING = {mark: re.compile(mark + r"\s*+(?:,|$)") for mark in "'\""}


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, section, titles = Records(), "", list[str]()
    for line, content in numbered_lines(data, progress):
        if heading := re.match(r"(nodedef|edgedef)>(.*)", content, re.IGNORECASE):
            section = heading[1].lower()
            titles = [[*column.split(), ""][0].strip("'\"") for column in heading[2].split(",")]
        elif content and not content.startswith("#"):
            cells = _cells(content)
            if section == "nodedef":
                records.add_node(cells[0], dict(zip(titles[1:], cells[1:], strict=False)), line)
            elif section == "edgedef":
                values = dict(zip(titles[2:], cells[2:], strict=False))
                flag = values.pop("directed", "").lower()
                records.add_edge(cells[0], [*cells, ""][1], values, line, flag == "true" if flag else None)
            else:
                raise InputError(f"Line {line:,} comes before any nodedef> or edgedef> line.")
    return records.draft(options, None)


def _cells(line: str) -> list[str]:
    """A mark that is never closed is searched for once, and is plain text from there on."""
    cells, closing, start = [], dict(_CLOSING), 0
    while start < len(line):
        if line[start].isspace():
            start += 1
        elif line[start] in closing and (end := closing[line[start]].search(line, start + 1)):
            cells.append(line[start + 1 : end.start()])
            start = end.end()
        else:
            closing.pop(line[start], None)
            stop = line.find(",", start) + 1 or len(line) + 1
            cells.append(line[start : stop - 1].strip())
            start = stop
    return cells
