"""Numba compilation: on first use, cached on disk, and free of Python's global lock."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _law_fingerprint() -> str:
    source = Path(__file__).parent / "engines" / "fast" / "law.py"
    return hashlib.sha256(source.read_bytes()).hexdigest()[:8]


def compiled(function: Function) -> Function:
    # Numba checks only a function's own file for changes. Naming the cache after the law's source
    # keeps a kernel in another file from running an outdated copy of the law.
    function.__qualname__ += f"_{_law_fingerprint()}"
    try:
        return cast(Function, numba.njit(nogil=True, error_model="numpy", cache=True)(function))
    except RuntimeError:  # no folder can be written to
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """For a small function in a loop that has to vectorise."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
