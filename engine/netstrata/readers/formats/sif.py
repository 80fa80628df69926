"""Reads Cytoscape's simple interaction format: a node, a kind of tie, and any number of targets."""

from netstrata.errors import InputError
from netstrata.readers.draft import Draft
from netstrata.readers.formats.lines import numbered_lines
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    """If the file has any tab, only tabs separate, and names may hold spaces."""
    records, separator = Records(), "\t" if b"\t" in data else None
    for line, content in numbered_lines(data, progress):
        cells = [cell.strip() for cell in content.split(separator) if cell.strip()]
        if len(cells) == 2:
            raise InputError(f"Line {line:,} has a node and a kind of tie, but no target.")
        if cells:
            records.describe(cells[0], {})
        for target in cells[2:]:
            records.add_edge(cells[0], target, {"interaction": cells[1]}, line)
    return records.draft(options, None)
