"""How much memory there is to work with."""

from pathlib import Path

_CONTROL_GROUP = Path("/sys/fs/cgroup")


def free_memory() -> int:
    """Bytes that can be allocated without swapping, within a container's limit if there is one."""
    import psutil

    free = int(psutil.virtual_memory().available)
    try:
        return min(free, int((_CONTROL_GROUP / "memory.max").read_text()) - psutil.Process().memory_info().rss)
    except (OSError, ValueError):
        return free
