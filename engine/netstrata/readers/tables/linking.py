"""Builds a network from what occurs together: values in a cell or under one key, or one side of a two-mode network."""

import numpy as np
import pyarrow as pa

from netstrata.core.columns import Column, Kind
from netstrata.core.table import Table
from netstrata.errors import InputError, counted
from netstrata.readers import limits
from netstrata.readers.cells.names import lookalikes, number_names
from netstrata.readers.cells.raw_table import RawTable, line_list
from netstrata.readers.draft import Draft
from netstrata.readers.options import GroupsError, ReadOptions
from netstrata.readers.tables.edge_columns import EdgeColumns
from netstrata.readers.tables.edge_list import typed_columns, usual_width, values_in
from netstrata.runtime.progress import Progress
from netstrata.transform.co_occurrence import Memberships

_CONSTRUCTION = "all members of a group are tied to each other"
_MODE_TITLES = ("mode", "bipartite", "type")
# Beyond this many pairs, it is worth asking whether a few huge groups are wanted.
_MANY_PAIRS = 5_000_000


def read(table: RawTable, layout: EdgeColumns, options: ReadOptions, progress: Progress) -> Draft:
    """Each pair in each group is a record, with the columns that describe the group."""
    ends = layout.ends
    cells, rows = values_in(table, ends.others, ends.split)
    if len(rows) == 0:
        raise InputError(f"There is nothing to link: {layout.header.name(ends.others[0])} is empty.")
    names, members = _numbered(cells, progress)
    groups = rows if ends.key is None else _numbered(table.column(ends.key), progress)[1][rows]
    known = (groups >= 0) & (members >= 0)
    draft, of_pair = _linked(names, groups[known], members[known], options)
    draft.warnings += lookalikes(names)
    if not known.all():
        draft.warnings.append(f"Rows with no key gave no ties: {line_list(table.lines[rows[~known]])}.")
    rows, groups, members, lost = rows[known], groups[known], members[known], []
    others = [index for index in range(usual_width(table, layout)) if index not in ends.others]
    for title, column in typed_columns(table, layout, others, options).items():
        progress.check()
        codes = column.categories()[0][rows]
        if (own := _row_of_each(groups, codes, rows, 0)) is not None:
            draft.edge_columns = draft.edge_columns.beside({title: _shared_text(column)[own[of_pair]]}, " (2)")
        elif (own := _row_of_each(members, codes, rows, len(names))) is not None:
            draft.node_columns = draft.node_columns.beside({title: column[own]}, " (2)")
        else:
            lost.append(f"'{title}'")
    if lost:
        draft.warnings.append(f"Left out the columns that describe neither a node nor a group: {', '.join(lost)}.")
    return draft


def one_side(draft: Draft, options: ReadOptions) -> Draft:
    """The nodes of the mode that `options.link` names, tied by the neighbours that they share."""
    title = next((title for title in draft.node_columns if title.lower() in _MODE_TITLES), None)
    if title is None:
        raise InputError("--link needs a table, or a two-mode network whose nodes have a 'mode'.")
    modes = draft.node_columns[title].text_array()
    if not (kept := modes == options.link).any():
        raise InputError(
            f"There is no side '{options.link}'. The sides are {', '.join(np.unique(modes)[:9].tolist())}."
        )
    ends = np.column_stack([draft.sources, draft.targets])
    ends = np.vstack([ends, ends[:, ::-1]])
    ends = ends[kept[ends[:, 0]] & ~kept[ends[:, 1]]]
    nodes = np.flatnonzero(kept)
    names = np.asarray(draft.names, np.dtypes.StringDType())
    linked, of_pair = _linked(names[nodes], ends[:, 1], np.searchsorted(nodes, ends[:, 0]), options)
    linked.node_columns = draft.node_columns.rows(nodes).beside(linked.node_columns, " (2)")
    linked.edge_columns = Table({"shared": _shared_text(Column.of(names))[of_pair]})
    linked.reading = f"Nodes of the side '{options.link}', tied when they share a neighbour."
    return linked


def _numbered(cells: pa.ChunkedArray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    return number_names(cells, cells, progress)[:2]


def _linked(
    names: np.ndarray, groups: np.ndarray, members: np.ndarray, options: ReadOptions
) -> tuple[Draft, np.ndarray]:
    """A draft, and the group of each of its records. The size is known before any pair is made."""
    everyone = Memberships.of(groups, members)
    kept = everyone.up_to(options.max_group)
    size = f"The groups give {kept.pair_count:,} pairs, and the largest has {kept.sizes.max(initial=0):,} members."
    bound = kept.largest_within(_MANY_PAIRS)
    try:
        limits.check_size(len(names), kept.pair_count)
    except InputError as error:
        raise GroupsError(f"{size} {error}", bound) from None
    if (
        options.max_group is None
        and kept.pair_count > _MANY_PAIRS
        and 2 * kept.up_to(bound).pair_count < kept.pair_count
    ):
        raise GroupsError(f"{size} A few huge groups would drown the rest.", bound)
    sources, targets, of_pair = kept.pairs()
    weights = 1 / (kept.sizes[of_pair] - 1) if options.fractional else None
    counts = Table({"occurrences": np.bincount(everyone.members, minlength=len(names))})
    draft = Draft(names, sources, targets, weights, False, counts, construction=_CONSTRUCTION)
    if skipped := int(np.count_nonzero(everyone.sizes > (options.max_group or np.inf))):
        draft.warnings.append(f"Skipped {counted(skipped, 'group')} of more than {options.max_group:,}.")
    return draft, of_pair


def _row_of_each(owners: np.ndarray, codes: np.ndarray, rows: np.ndarray, count: int) -> np.ndarray | None:
    """A row for each owner (or −1), if all of an owner's rows have the same code."""
    places = np.full(max(owners.max(initial=0) + 1, count), -1)
    places[owners] = np.arange(len(owners))
    return np.append(rows, -1)[places] if (codes[places[owners]] == codes).all() else None


def _shared_text(column: Column) -> Column:
    """Every pair of a paper's authors points at one copy of its abstract."""
    return Column(column.values.dictionary_encode()) if column.kind is Kind.TEXT else column
