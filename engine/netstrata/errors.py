"""The ways in which work stops early."""


class InputError(ValueError):
    """A file, network or setting cannot be used. The message is written for the analyst."""


class TooLargeError(InputError):
    """A method would not fit in memory for the whole network, but might for a part of it."""


class SchedulerError(InputError):
    """A Dask cluster cannot do the work, which this machine still could."""


class Cancelled(Exception):
    """The user asked for the work to stop."""


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Word a count for a message: '1 edge', '1,200 edges'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
