"""Reads NetworkX's multi-line adjacency list: a node and its degree, then a line for each neighbour."""

import re

from netstrata.errors import InputError
from netstrata.readers import limits
from netstrata.readers.draft import Draft
from netstrata.readers.formats.lines import numbered_lines, whole_number
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, owner, left = Records(), "", 0
    for line, content in numbered_lines(data, progress):
        if not content or content.startswith("#"):
            continue
        if left:
            name, _, rest = content.partition(" {")
            pairs = re.findall(r"'([^']*+)': (?:np\.\w++\()?('[^']*+'|[^,})]*+)", rest)
            records.add_edge(owner, name, {key: value.strip("'") for key, value in pairs}, line)
            left -= 1
        else:
            owner, _, degree = content.rpartition(" ")
            left = whole_number(degree, line, 0, limits.MOST_NODES, "a number of neighbours")
            records.describe(owner, {}, line)
    if left:
        raise InputError(f"It is cut short: '{owner[:40]}' lacks {left:,} of its neighbours.")
    return records.draft(options, None)
