"""Writes a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netstrata.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write to. It replaces `path` only once it is complete and on disk."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            # A pipe or a device cannot be replaced, only written to.
            yield path
            return
        target = path.resolve()
        scratch = target.with_name(f".{uuid.uuid4().hex[:12]}.part")
        try:
            scratch.touch(exist_ok=False)
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None
