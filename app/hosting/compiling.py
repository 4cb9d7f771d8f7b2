"""Gets a rival master ready when a visitor first needs it.

The compiler never frees what it takes, so a server has a child process compile to disk, and then
only loads the result. A user's master cannot be kept on disk, and is compiled as the server starts.
"""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic

from app.hosting.limits import COMPILE_WAIT_SECONDS, BusyError
from app.hosting.precompile import HANDOVER
from simcore.engine.compiler import code_folder
from simcore.engine.machine import ROSTERS, code_needed, compile_engine, is_compiled
from simcore.errors import InputError
from simcore.masters import BUILT_IN, PAPER, available_masters
from simcore.scenario import Scenario

AT_START = (PAPER, ROSTERS)  # all that a class needs until its debrief
_LONGEST_COMPILING = 600  # seconds, after which the child is taken to be stuck
_log = logging.getLogger(__name__)

_serving = threading.Event()
_lock = threading.Lock()
_finished: dict[str, threading.Event] = {}  # by cast; see `precompile`


def compile_elsewhere(casts: Iterable[str] = AT_START) -> None:
    """Have another process compile to disk whichever of those casts are not there yet."""
    with _one_compiler():
        if missing := [one for one in casts if one == HANDOVER or not is_compiled([one])]:
            # If it fails, so will we, aloud.
            with suppress(OSError, subprocess.TimeoutExpired):
                command = [sys.executable, "-m", "app.hosting.precompile", *missing]
                subprocess.run(
                    command, stderr=subprocess.DEVNULL, timeout=_LONGEST_COMPILING, check=False
                )


def prepare_masters() -> None:
    """Compile users' masters as a server starts. A broken one is reported, and stops nothing."""
    own = [name for name in available_masters() if name not in BUILT_IN]
    if own:
        compile_elsewhere([BUILT_IN[1]])  # for the rivals' round, which theirs share
    for name in own:
        try:
            compile_engine([name])
        except InputError as error:
            _log.warning("Runs under the master %r will be refused: %s", name, error)
    _serving.set()


def await_masters(scenarios: Iterable[Scenario], seconds: float | None = None) -> None:
    """Wait until these can be played without compiling. May raise `BusyError`.

    All who need a master wait for the same child, which goes on if they give up.
    """
    casts = set()
    for scenario in scenarios if _serving.is_set() else ():
        names = {mechanism.name for mechanism in scenario.mechanisms}
        casts |= code_needed([scenario]) & {*BUILT_IN, ROSTERS} - {PAPER}
        if PAPER in names and len(names) > 1:
            casts.add(HANDOVER)
    deadline = monotonic() + (COMPILE_WAIT_SECONDS if seconds is None else seconds)
    if not all(finished.wait(deadline - monotonic()) for finished in _begun(casts)):
        raise BusyError("The server is compiling a master for its first run. Try again soon.")


def _begun(casts: set[str]) -> list[threading.Event]:
    with _lock:
        new = sorted(casts - _finished.keys())
        _finished.update({cast: threading.Event() for cast in new})
        # What is on disk already must not wait behind a child that is compiling something else.
        for cast in new:
            if cast != HANDOVER and is_compiled([cast]):
                _finished[cast].set()
        if missing := [cast for cast in new if not _finished[cast].is_set()]:
            threading.Thread(target=_compile, args=[missing], daemon=True).start()
        return [_finished[cast] for cast in casts]


def _compile(casts: list[str]) -> None:
    try:
        compile_elsewhere(casts)
    finally:
        for cast in casts:
            _finished[cast].set()


@contextmanager
def _one_compiler() -> Iterator[None]:
    """Among all of a host's processes, since a small host has memory for only one."""
    with ExitStack() as held:
        if sys.platform != "win32" and (folder := code_folder()):
            import fcntl

            with suppress(OSError):
                fcntl.flock(held.enter_context((folder / "compiling").open("w")), fcntl.LOCK_EX)
        yield
