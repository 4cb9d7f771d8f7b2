"""Ctrl-C ends a command quietly, wherever it lands. This module loads before any slow one."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

INTERRUPTED = 130
# An exception raised in an import or in the compiler is often printed, swallowed or disguised.
_FRAGILE = ("importlib._bootstrap", "_frozen_importlib", "llvmlite.", "numba.")
_tidying: list[Callable[[], None]] = []
_is_expected = threading.Event()


@contextmanager
def quiet_ctrl_c(until_exit: bool) -> Iterator[None]:
    """The first Ctrl-C lets the command wind up, where that is safe. A second ends it at once."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # Ctrl-C is someone else's, or is ignored, as in a shell's background job.
        return
    report = sys.unraisablehook

    def leave_if_swallowed(lost: "sys.UnraisableHookArgs") -> None:
        if lost.exc_type is KeyboardInterrupt:  # raised in a finalizer, so it stopped nothing
            _leave()
        report(lost)

    sys.unraisablehook = leave_if_swallowed
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, _leave if until_exit else signal.default_int_handler)
        sys.unraisablehook = report


@contextmanager
def tidying(tidy: Callable[[], None]) -> Iterator[None]:
    """Call `tidy` if Ctrl-C ends the process at once, which runs no `finally`."""
    _tidying.append(tidy)
    try:
        yield
    finally:
        _tidying.remove(tidy)


@contextmanager
def until_ctrl_c() -> Iterator[None]:
    """For work that only Ctrl-C ends. The status is then 0, even if the process must go at once."""
    _is_expected.set()
    try:
        yield
    finally:
        _is_expected.clear()


def _interrupt(_: int, frame: FrameType | None) -> None:
    signal.signal(signal.SIGINT, _leave)
    if _is_in(frame, _FRAGILE) or any(map(_compiles_the_engine, sys._current_frames().values())):
        _leave()
    raise KeyboardInterrupt


def _compiles_the_engine(frame: FrameType) -> bool:
    """Winding up would wait for that thread, though few runs have been played yet."""
    return _is_in(frame, "simcore.engine.compiled")


def _is_in(frame: FrameType | None, modules: str | tuple[str, ...]) -> bool:
    while frame and not str(frame.f_globals.get("__name__")).startswith(modules):
        frame = frame.f_back
    return frame is not None


def _leave(*_: object) -> None:
    try:
        while _tidying:
            _tidying.pop()()
    finally:
        os._exit(0 if _is_expected.is_set() else INTERRUPTED)
