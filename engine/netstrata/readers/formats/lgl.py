"""Reads the Large Graph Layout's format: '# name', and below it each neighbour with any weight."""

from netstrata.readers.draft import Draft
from netstrata.readers.formats.lines import numbered_lines
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    records, owner = Records(), ""
    for line, content in numbered_lines(data, progress):
        if content.startswith("#"):
            records.describe(owner := content[1:].strip(), {}, line)
        elif content:
            name, *weight = content.split(None, 1)
            records.add_edge(owner, name, {"weight": weight[0]} if weight else {}, line)
    return records.draft(options, False)
