"""Reads the Trivial Graph Format: nodes with labels, a line with '#', and directed edges with labels."""

from netstrata.readers.draft import Draft
from netstrata.readers.formats.lines import numbered_lines
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, edges = Records(), False
    for line, content in numbered_lines(data, progress):
        parts = [*content.split(None, 2 if edges else 1), "", ""]
        if content == "#":
            edges = True
        elif content and edges:
            records.add_edge(parts[0], parts[1], {"label": parts[2]}, line)
        elif content:
            records.add_node(parts[0], {"label": parts[1]}, line)
    return records.draft(options, True, named_by="label")
