"""How the search's kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from riverstow_worker.solver.search.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
Table = NDArray[Any]
Row = Any
"""One record of a table. A kernel gets it by reference, and reads its fields as attributes."""


def record(whole: str = "", real: str = "", **lists: tuple[type, int]) -> np.dtype[np.void]:
    """The type of a table's rows, from the names of its integers, its floats and its fixed lists."""
    fields: list[Any] = [(name, np.int64) for name in whole.split()]
    fields += [(name, np.float64) for name in real.split()]
    return np.dtype(fields + [(name, kind, (length,)) for name, (kind, length) in lists.items()], align=True)


# Kernels allocate nothing, so they can do without reference counting, which would dominate their time.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A step of the search, compiled into its callers."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A large step with several callers, which would take too long to compile into each."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. Its code is kept on disk."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def is_cached(function: Any) -> bool:
    """Whether an entry point is loaded already, or can be without compiling."""
    return bool(function.signatures or function._cache.has_code_for_this_processor())
