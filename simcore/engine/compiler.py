"""How the engine's functions are compiled, and where the machine code is kept."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from simcore.folders import cache_folder

_F = TypeVar("_F", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent.parent
_SOURCES = ("engine/*.py", "reputation/*.py", "scenario/schema.py")
# Python owns every array, so reference counting (_nrt) would only cost time.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_config_lock = threading.Lock()


@cache
def source_digest() -> str:
    """Changes whenever the compiled code could."""
    digest = hashlib.sha256(numba.__version__.encode())
    for file in sorted(file for pattern in _SOURCES for file in _PACKAGE.glob(pattern)):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


@cache
def code_folder() -> Path | None:
    """Named for all the sources: Numba itself would miss a change in a called function's file."""
    return cache_folder(f"engine-{source_digest()}")


@contextmanager
def kept_on_disk() -> Iterator[bool]:
    """Point Numba's cache at our folder. Yields whether there is one."""
    with _config_lock:
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(code_folder() or "")
        try:
            yield code_folder() is not None
        finally:
            numba.config.CACHE_DIR = theirs


def entry_point(function: _F) -> _F:
    """Compile a function that Python calls."""
    with kept_on_disk() as keep:
        return cast(_F, numba.njit(cache=keep, **_OPTIONS)(function))


def inlined(function: _F) -> _F:
    """Compile a function into each of its callers."""
    return cast(_F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def called(function: _F) -> _F:
    """Compile a function that is too rarely needed to be worth inlining."""
    return cast(_F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
