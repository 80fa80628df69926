"""Scores the ways in which a table's columns could make a network. Values decide, and titles are a hint."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, permutations

import numpy as np
import pyarrow.compute as pc

from netstrata.readers.cells.titles import ID_WORDS, named_ends, simplified, stem
from netstrata.readers.tables.profiles import Profile, Sample

# What a pair of columns gains, beside the share of their values that they have in common.
_NAMED, _PAIRED, _FIRST = 1.5, 0.15, 0.1
_LINKED_TITLE = re.compile(r"author(?!.*(affil|id|address))|^a[uf]$|member|cast|actor|inventor")
_TERMS_TITLE = re.compile(r"keyword|tag|topic|genre|^(de|kw)$")
_MOST_WORDS_IN_A_NAME = 5


@dataclass(frozen=True)
class Candidate:
    """Ties from a `source` to `others`; with no source, among those values of `others` that share a row or a `key`."""

    source: int | None
    others: tuple[int, ...]
    split: str | None = None
    key: int | None = None
    score: float = 0.0
    shared: float = 0.0
    """How far the two ends draw on one stock of values, from 0 to 1."""
    named: bool = False
    """Whether the titles say as much."""
    describing: frozenset[int] = frozenset()
    """Columns that say more about the ends: their classes, or their other ids."""

    @property
    def columns(self) -> set[int]:
        return {column for column in (self.source, self.key, *self.others) if column is not None}


def candidates(sample: Sample, titles: tuple[str, ...]) -> list[Candidate]:
    """The best first. Those that only repeat or coarsen another are left out."""
    pairs = sorted(_pairs(sample, titles), key=lambda pair: -pair.score)[:12]
    columns = {column.index: column for column in sample.columns}
    below = {pair: [other for other in pairs if _outranks(pair, other, columns)] for pair in pairs}
    pairs = [
        replace(pair, describing=frozenset(index for other in below[pair] for index in other.columns))
        for pair in pairs
        if not any(pair in others for others in below.values())
    ]
    pairs, lists = [_with_lists(pair, columns) for pair in pairs], list(_lists(sample.columns))
    wider = [] if pairs and pairs[0].named else list(_nominations(sample.columns))
    wider = [
        item for place, item in enumerate(wider) if not any(item.columns <= first.columns for first in wider[:place])
    ]
    pairs = [pair for pair in pairs if not any(pair.columns <= other.columns for other in (*wider, *lists))]
    found = sorted([*pairs, *wider, *lists], key=lambda candidate: -candidate.score)
    two_mode = next((pair for pair in pairs[:3] if pair.shared < 0.02), None)
    return found + (list(_sides(two_mode, columns)) if two_mode and not lists else [])


def _pairs(sample: Sample, titles: tuple[str, ...]) -> Iterator[Candidate]:
    columns = sorted(sample.columns, key=lambda column: -column.naming)[:30]
    named = list(named_ends(list(titles)) or ())
    columns = [column for column in sample.columns if column in columns or column.index in named]
    first = [column for column in columns if column.naming > 0.5][:2]
    first = first if len(first) == 2 else [column for column in columns if not column.untitled][:2]
    shares = {pair: _shared(*pair, sample.whole) for pair in combinations(columns, 2)}
    sizes = {pair: len(np.union1d(pair[0].stock, pair[1].stock)) for pair in shares}
    richest = max(
        (sizes[pair] for pair, share in shares.items() if share * pair[0].naming * pair[1].naming > 0.3), default=1
    )
    for (one, other), share in shares.items():
        both = (one.codes >= 0) & (other.codes >= 0)
        loops = np.mean(one.codes[both] == other.codes[both]) if both.any() else 1
        fit = one.naming * other.naming * (1 - loops) ** 3 * (0.7 if loops else 1) * both.mean()
        hint = _FIRST * ([one, other] == first) + _PAIRED * bool(
            stem(one.title) and stem(one.title) == stem(other.title)
        )
        score = fit * (share * min(sizes[one, other] / richest, 1) ** 0.5 + hint)
        # Where small numbers leave little to go by, custom puts the ends first.
        score *= 1.5 if [one, other] == first and (not titles or (one.numeric and other.index == one.index + 1)) else 1
        is_named = {one.index, other.index} == {*named} and (
            simplified(titles[named[0]]).startswith("source")
            or not (one.timelike and other.timelike)
            or len(columns) < 4
        )
        source, target = named if is_named else (one.index, other.index)
        yield Candidate(source, (target,), score=score + _NAMED * is_named, shared=share, named=is_named)


def _with_lists(pair: Candidate, columns: dict[int, Profile]) -> Candidate:
    """The target's cells are lists if their parts are more often sources than they are themselves."""
    source, target = columns[pair.source or 0], columns[pair.others[0]]
    if source.list_mark == target.list_mark or not target.list_mark:
        return pair
    whole, parts = (pc.mean(pc.is_in(cells, source.cells)).as_py() or 0 for cells in (target.cells, target.parts))
    if parts < whole + 0.1:
        return pair
    return replace(pair, split=target.list_mark, shared=parts, score=max(pair.score, parts * source.naming))


def _shared(one: Profile, other: Profile, whole: bool) -> float:
    """The Jaccard index of their stocks, without what they share only in one row. A sample's is scaled up."""
    apart = one.codes != other.codes
    overlap = len(np.intersect1d(one.stock, other.stock, assume_unique=True))
    common = overlap and len(np.intersect1d(one.codes[apart & (one.codes >= 0)], other.codes[apart]))
    union = max(len(one.stock) + len(other.stock) - common, 1)
    repeats = 1 if whole else max(1 - union / (2 * len(one.codes)), 1e-3)
    # A few bosses among many staff are one stock too, but a few small numbers are among any ids.
    within = 0 if one.numeric or other.numeric else 0.6 * common / max(min(len(one.stock), len(other.stock)), 1)
    return min(max(common / union / repeats, within), 1)


def _outranks(pair: Candidate, other: Candidate, columns: dict[int, Profile]) -> bool:
    """Whether the other pair only describes this one's nodes: their class, or a second id."""
    if other.named or pair.columns & other.columns or min(pair.shared, other.shared) < 0.1:
        return False
    own, theirs = (np.concatenate([columns[index].codes for index in sorted(item.columns)]) for item in (pair, other))
    both = (own >= 0) & (theirs >= 0)
    own, theirs = own[both].astype(np.int64), theirs[both]
    counts = [len(np.unique(codes)) for codes in (own, theirs, own * (theirs.max(initial=0) + 1) + theirs)]
    if counts[2] - counts[0] > 0.02 * (len(own) - counts[0]) or counts[0] == len(own):
        return False
    if counts[2] > counts[1] * 1.02:
        return pair.named or pair.score > 0.3 * other.score

    def merit(item: Candidate) -> tuple[object, ...]:
        ends = [columns[index] for index in item.columns]
        return item.named, len(np.union1d(ends[0].stock, ends[1].stock)), not ends[0].numeric, -min(item.columns)

    return merit(pair) > merit(other)


def _nominations(columns: list[Profile]) -> Iterator[Candidate]:
    """A row for each node, which names others in several columns, or in a list."""
    for source in [column for column in columns if len(column.stock) > 0.9 * len(column.codes) and not column.dated][
        :4
    ]:
        known = source.cells.filter(source.codes >= 0)
        kin = defaultdict(list)
        for column in columns:
            apart = column.codes[(column.codes >= 0) & (column.codes != source.codes)]
            if column is source or 2 * len(apart) <= np.count_nonzero(column.codes >= 0):
                continue
            share = float(np.isin(apart, source.stock).mean())
            if column.list_mark and not source.list_mark:
                listed = pc.mean(pc.is_in(column.parts, known)).as_py() or 0
                if listed > share + 0.1:
                    yield Candidate(source.index, (column.index,), column.list_mark, score=listed * 1.3, shared=listed)
                    continue
            if share >= 0.5 and not (column.numeric and (source.untitled or not stem(column.title))):
                kin[stem(column.title) if column.numeric else ""].append((column.index, share))
        for group in kin.values():
            # Row numbers hold all small ids, and so seem to be named by any two ends.
            sure = (
                not source.numbers_rows or len(group) > 2 or re.search("friend|choice|nominat|alter", next(iter(kin)))
            )
            if len(group) > 1 and sure:
                share = float(np.mean([share for _, share in group]))
                yield Candidate(source.index, tuple(index for index, _ in group), score=share * 1.3, shared=share)


def _lists(columns: list[Profile]) -> Iterator[Candidate]:
    """Values that share a cell, or a row of several columns such as 'Author 1' to 'Author 5'."""
    for column in columns:
        if column.list_mark and len(parts := column.parts) > 3:
            repeats = 1 - len(pc.unique(parts)) / len(parts)
            lengths = {cell.count(column.list_mark) for cell in column.examples}
            is_names = pc.mean(pc.count_substring(parts, " ")).as_py() < _MOST_WORDS_IN_A_NAME
            title = column.title.casefold()
            hint = 0.15 if _TERMS_TITLE.search(title) else 0.3 * bool(_LINKED_TITLE.search(title))
            # 'Doe, J.' is one name.
            if (is_names and repeats > 0.02 and (len(lengths) > 1 or column.list_mark != ",")) or hint:
                yield Candidate(None, (column.index,), column.list_mark, score=0.15 + hint + 0.1 * repeats)
    families = defaultdict(list)
    for column in columns:
        if column.naming == 1 and stem(column.title) and not column.untitled:
            families[stem(column.title)].append(column)
    for family in families.values():
        if len(family) > 2 and min(_shared(family[0], other, True) for other in family[1:3]) > 0.1:
            yield Candidate(None, tuple(column.index for column in family), score=1.2)


def _sides(pair: Candidate, columns: dict[int, Profile]) -> Iterator[Candidate]:
    """Either side of a two-mode network: first the one that looks like people, or else the larger."""
    sides = sorted(
        permutations(columns[index] for index in pair.columns),
        key=lambda side: (not _LINKED_TITLE.search(side[0].title.casefold()), -len(side[0].stock)),
    )
    linked = replace(pair, source=None, score=0.0, named=False)
    for kept, key in sides:
        if not key.unique:
            yield replace(
                linked, others=(kept.index,), key=key.index, named=bool(_LINKED_TITLE.search(kept.title.casefold()))
            )


def lists_items(sample: Sample, best: Candidate) -> bool:
    """Whether each row has a name of its own that no other mentions, under an id title or beside a fraction."""
    first, second = ([column for column in sample.columns if not column.untitled] * 2)[:2]
    if best.named or best.source is None or len(first.codes) < 5 or not first.unique:
        return False
    if best.score > 0.3 or (best.shared > 0.1 and first.index in best.columns):
        return False
    return simplified(first.title) in ID_WORDS or second.naming < 0.1
