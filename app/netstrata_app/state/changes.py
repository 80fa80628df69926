"""Names for the parts of the state, by which views say what they follow."""

from enum import Flag, auto


class Change(Flag):
    """What part of the state has changed."""

    NETWORK = auto()
    RESULTS = auto()
    RESULT = auto()
    LEVEL = auto()
    SELECTION = auto()
    POSITIONS = auto()
    PROJECTION = auto()
    AXIS = auto()
    ZOOM = auto()
    CHAIN = auto()
    NAMES = auto()
    COLUMNS = auto()
    VERDICT = auto()
    STEPS = auto()
    PREVIEW = auto()
    DISPLAY = auto()
    THEME = auto()


NOTHING = Change(0)
EVERYTHING = ~NOTHING
COLOURS = Change.NETWORK | Change.RESULT | Change.LEVEL | Change.NAMES | Change.THEME
"""All that changes how a node's community is drawn or named."""
