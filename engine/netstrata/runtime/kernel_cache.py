"""Keeps compiled kernels in the user's cache folder, one checked file for each.

Numba's own cache lies beside the source, which may not be writable (and then hangs on Windows, numba#8755). It
also keeps an index, which breaks every later run once it is empty or names a module that has moved.
"""

import hashlib
import inspect
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from netstrata.runtime.cache_folder import cache_folder

_ENGINE = Path(__file__).parent.parent
SHIPPED = _ENGINE / "runtime" / "kernels"
"""A desktop bundle has here what was compiled as it was built."""
# Kernels of every file depend on the compiler's options, and on the fields of a graph.
_SHARED_SOURCES = (_ENGINE / "runtime" / "compiled.py", _ENGINE / "core" / "graph.py")


@cache
def _stamp(source: Path) -> bytes:
    versions = f"{sys.implementation.cache_tag} {numba.__version__} {np.__version__}".encode()
    return hashlib.sha256(versions + b"".join(path.read_bytes() for path in (source, *_SHARED_SOURCES))).digest()


class KernelCache(NullCache):
    """A file that is missing, damaged or cannot be written only costs the time to compile."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name, self._source = f"{function.__module__}.{function.__name__}", Path(inspect.getfile(function))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        own = self._path(signature, context.codegen())
        for path in (own, SHIPPED / own.name):
            with suppress(OSError):
                content = path.read_bytes()
                if content[:32] == hashlib.sha256(content[32:]).digest():
                    return CompileResult._rebuild(context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            return
        code = dumps(compiled._reduce())
        with suppress(OSError):
            path = self._path(signature, compiled.codegen)
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            scratch = path.with_suffix(f".{uuid.uuid4().hex}")
            try:
                scratch.write_bytes(hashlib.sha256(code).digest() + code)
                scratch.replace(path)
            finally:
                scratch.unlink(missing_ok=True)

    def _path(self, signature: Any, generator: Any) -> Path:
        key = _stamp(self._source) + f"{list(map(str, signature))} {generator.magic_tuple()}".encode()
        return cache_folder() / f"{self._name}-{hashlib.sha256(key).hexdigest()[:24]}"
