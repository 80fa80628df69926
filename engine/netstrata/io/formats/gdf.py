"""Reads GUESS's GDF files."""

import re

from netstrata.errors import InputError
from netstrata.io.draft import Draft
from netstrata.io.formats.lines import numbered_lines
from netstrata.io.options import ReadOptions
from netstrata.io.records import Records
from netstrata.progress import Progress

# A quotation ends only before a comma, since Gephi does not escape the marks inside it.
_CELL = re.compile(r"""\s*(?:(['"])(.*?)\1\s*|([^,]*))(?:,|$)""")


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, section, titles = Records(), "", list[str]()
    for line, content in numbered_lines(data, progress):
        if heading := re.match(r"(nodedef|edgedef)>(.*)", content, re.IGNORECASE):
            section = heading[1].lower()
            titles = [[*column.split(), ""][0].strip("'\"") for column in heading[2].split(",")]
        elif content and not content.startswith("#"):
            cells = [quoted or bare.strip() for _, quoted, bare in _CELL.findall(content)]
            if section == "nodedef":
                records.add_node(cells[0], dict(zip(titles[1:], cells[1:], strict=False)), line)
            elif section == "edgedef":
                values = dict(zip(titles[2:], cells[2:], strict=False))
                flag = values.pop("directed", "").lower()
                records.add_edge(cells[0], [*cells, ""][1], values, line, flag == "true" if flag else None)
            else:
                raise InputError(f"Line {line:,} comes before any nodedef> or edgedef> line.")
    return records.draft(options, None)
