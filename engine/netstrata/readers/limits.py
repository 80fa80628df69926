"""Bounds on input, far above real use, so that a damaged or hostile file is refused quickly."""

from netstrata.errors import InputError
from netstrata.runtime.memory import free_memory

MOST_NODES = 200_000_000
MOST_EDGES = 1_000_000_000
LONGEST_FIELD = 100_000
DEEPEST_NESTING = 200
HEAVIEST = 1e100
MOST_UNPACKED_BYTES = 32 * 2**30

_BYTES_PER_NODE = 100
_BYTES_PER_EDGE = 80


def check_size(nodes: int, edges: int) -> None:
    """Refuse a network that is beyond the limits or would not fit in free memory."""
    if nodes > MOST_NODES or edges > MOST_EDGES:
        raise InputError(
            f"It has {nodes:,} nodes and {edges:,} edges; the limits are {MOST_NODES:,} and {MOST_EDGES:,}."
        )
    need, free = nodes * _BYTES_PER_NODE + edges * _BYTES_PER_EDGE, free_memory()
    if need > free:
        raise InputError(
            f"Its {nodes:,} nodes and {edges:,} edges need about {need / 1e9:.1f} GB of memory, "
            f"and {free / 1e9:.1f} GB is free."
        )


def most_bytes() -> int:
    """The largest file, once unpacked, that may be read: parsing takes several times its size."""
    return min(MOST_UNPACKED_BYTES, free_memory() // 4)
