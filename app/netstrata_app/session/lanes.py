"""The kinds of background work of which only the latest matters."""

from collections.abc import Hashable
from enum import Enum, auto

from netstrata_app.state.document import Steps


class Lane(Enum):
    """These are for the network on screen, and end when another takes its place."""

    OPEN = auto()
    VARIATION = auto()
    LAYOUT = auto()
    PROJECTION = auto()
    ZOOM = auto()
    CUT = auto()
    COLOURS = auto()
    COLUMNS = auto()
    REWIRING = auto()
    DENSITY = auto()
    LEADERS = auto()
    TERMS = auto()
    RECOVERY = auto()
    PREVIEW = auto()
    QUESTION = auto()
    """Work whose answer opens a dialog."""


PERIODS = "periods"
"""The lane of the runs for all periods, which go on whatever is on screen."""


def run_lane(steps: Steps) -> Hashable:
    """Runs have a lane for each network, so that one goes on while the user looks at another."""
    return "run", steps
