"""The kinds of background work of which only the latest matters."""

from enum import Enum, auto


class Lane(Enum):
    OPEN = auto()
    CLUSTER = auto()
    LAYOUT = auto()
    PROJECTION = auto()
    ZOOM = auto()
    CUT = auto()
    COLOURS = auto()
    DENSITY = auto()
    QUESTION = auto()
    """Work whose answer opens a dialog."""
