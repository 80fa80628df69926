"""Reads exports of references as tables: Web of Science's plain and tabbed text, RIS, and PubMed's format."""

import re
from dataclasses import replace

from netstrata.errors import InputError
from netstrata.readers.cells.raw_table import RawTable
from netstrata.readers.formats.lines import numbered_lines
from netstrata.runtime.progress import Progress

_TAG = re.compile(r"([A-Z][A-Z0-9]{1,3}) *-(?: |$)|([A-Z][A-Z0-9])(?: |$)")
_TITLES = {
    "AU": "Authors", "A1": "Authors", "AF": "Author full names", "FAU": "Author full names", "TI": "Title",
    "T1": "Title", "SO": "Journal", "PY": "Year", "DE": "Keywords", "KW": "Keywords", "OT": "Keywords",
    "CR": "Cited references", "AB": "Abstract", "DI": "DOI", "DO": "DOI",
}  # fmt: skip
# In these, each further line is a further value.
_LISTS = ("AU", "AF", "CR", "C1")


def table(data: bytes, progress: Progress) -> RawTable:
    if data.lstrip().startswith(b"PT\t"):
        # Its quotation marks are plain text.
        return replace(
            RawTable.of(((line, text.split("\t")) for line, text in numbered_lines(data, progress)), progress),
            titled=True,
        )
    papers: list[tuple[int, dict[str, list[str]]]] = []
    tag = ""
    for line, text in enumerate(data.decode().split("\n"), 1):
        if found := _TAG.match(text):
            tag, text = found[1] or found[2], text[found.end() :]
            papers += [(line, {})] if tag in ("PT", "TY", "PMID") and (tag != "PT" or not found[1]) else []
        if papers and text.strip():
            parts = papers[-1][1].setdefault(_TITLES.get(tag, tag), [])
            parts += [("; " if found or tag in _LISTS else " ") * bool(parts), text.strip()]
    if not papers:
        raise InputError("It holds no references.")
    titles = list(dict.fromkeys(title for _, paper in papers for title in paper))
    rows = [(line + 1, ["".join(paper.get(title, ())) for title in titles]) for line, paper in papers]
    return replace(RawTable.of([(1, titles), *rows], progress), titled=True)
