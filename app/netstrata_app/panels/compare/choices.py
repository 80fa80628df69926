"""What can be compared, and what is at first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from netstrata.results.result import Level, Result
from netstrata_app.state.document import Document
from netstrata_app.state.groupings import Grouping
from netstrata_app.state.shown import Shown
from netstrata_app.widgets.wording import run_title

ON_SCREEN = "On screen"


def comparable(document: Document) -> dict[str, Callable[[], Grouping]]:
    """What can be compared: the clustering on screen, attributes, and every level of every run."""
    if document.shown is None:
        return {}

    def grouping(result: Result, level: Level) -> Grouping:
        shown = Shown(result, level)
        return Grouping.of_shown("", shown, replace(document, shown=shown).community_name)

    sources: dict[str, Callable[[], Grouping]] = {
        ON_SCREEN: partial(Grouping.of_shown, "", document.shown, document.community_name)
    }
    for title, column in {**document.network.columns, **document.computed_columns}.items():
        if title != document.network.label_title:
            sources[f"Attribute: {document.heading(title)}"] = partial(Grouping.of_values, title, column)
    for result in document.results:
        for level in dict.fromkeys([result.best_level, *result.all_levels]):
            sources[_title(document, result, level)] = partial(grouping, result, level)
    return sources


def _title(document: Document, result: Result, level: Level) -> str:
    place = f"level {level}" if isinstance(level, int) else level
    return f"{document.results.index(result) + 1}. {run_title(result)}, {place} ({result.clustering(level).count:,})"


def first_opposite(document: Document, titles: list[str]) -> str:
    """What to compare with at first: an attribute, else another run, else another level."""
    shown = document.shown
    if shown is None:
        return ""
    attributes = [title for title in titles if title.startswith("Attribute")]
    runs = [_title(document, run, run.best_level) for run in reversed(document.results) if run is not shown.result]
    other_level = 1 if shown.level == shown.result.best_level else shown.result.best_level
    return [*attributes, *runs, _title(document, shown.result, other_level)][0]
