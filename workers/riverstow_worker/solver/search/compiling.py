"""How the search's kernels are compiled and cached."""

import hashlib
import os
from collections.abc import Callable
from inspect import getfile
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Table = NDArray[Any]
Row = Any
"""One record of a table. A kernel gets it by reference, and reads its fields as attributes."""


def record(whole: str = "", real: str = "", **lists: tuple[type, int]) -> np.dtype[np.void]:
    """The type of a table's rows, from the names of its integers, its floats and its fixed lists."""
    fields: list[Any] = [(name, np.int64) for name in whole.split()]
    fields += [(name, np.float64) for name in real.split()]
    return np.dtype(fields + [(name, kind, (length,)) for name, (kind, length) in lists.items()], align=True)


def _is_compiled(source: bytes) -> bool:
    return b"@kernel" in source or b"record(" in source


def _cache_folder(function: Callable[..., Any]) -> str:
    """A folder for this exact source. Numba alone would miss a change to a kernel in another file."""
    files = [*Path(__file__).parent.glob("*.py"), *Path(getfile(function)).parent.glob("*.py")]
    sources = b"".join(source for source in map(Path.read_bytes, sorted(files)) if _is_compiled(source))
    home = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return str(Path(home, "riverstow", hashlib.sha256(sources).hexdigest()[:16]))


# Kernels allocate nothing, so they can do without reference counting, which would dominate their time.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A step of the search, compiled into its callers."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A large step with several callers, which would take too long to compile into each."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. Where no cache can be written, it is compiled at each start."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder(function)
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def is_cached(function: Any) -> bool:
    """Whether an entry point is loaded already, or can be without compiling."""
    return bool(function.signatures) or any(Path(function.stats.cache_path or os.devnull).glob("*.nbc"))
