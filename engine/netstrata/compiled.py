"""The one place that calls Numba."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered so that they vectorise, but infinities and NaN keep their meaning.
_VECTOR_MATH = {"reassoc", "contract", "arcp", "nsz"}
_lock = threading.RLock()


class _Kernel:
    """Defers importing Numba to the first call, which the window makes off its own thread."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options
        self._dispatcher: Any = None

    def __call__(self, *arguments: Any) -> Any:
        return self._compiled()(*arguments)

    @property
    def _numba_type_(self) -> Any:
        # Numba looks this attribute up when one kernel calls another.
        return self._compiled()._numba_type_

    def _compiled(self) -> Any:
        if self._dispatcher is None:
            with _lock:
                if self._dispatcher is None:
                    import numba

                    self._dispatcher = numba.njit(nogil=True, cache=True, error_model="numpy", **self._options)(
                        self._function
                    )
        return self._dispatcher


def kernel(function: Function) -> Function:
    """Compile a function on first use. It releases the GIL, and its code is cached on disk.

    The cache notices edits to the kernel's own file only, so kernels call only kernels of the same file.
    """
    return cast(Function, _Kernel(function, {}))


def vector_kernel(function: Function) -> Function:
    """A `kernel` whose floating-point sums may be reordered for speed."""
    return cast(Function, _Kernel(function, {"fastmath": _VECTOR_MATH}))
