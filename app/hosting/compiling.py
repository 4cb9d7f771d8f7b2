"""Has a server's engine compiled by a child process, while brief work is played in plain Python.

The compiler never frees what it takes, so the child writes to disk and the server only loads that.
"""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from app.hosting.limits import COMPILE_WAIT_SECONDS, BusyError, check_plain_work
from simcore.engine import linking
from simcore.engine.compiled.cache import code_folder
from simcore.engine.compiled.child import compiling_elsewhere
from simcore.engine.machine import prepare
from simcore.engine.program import every_unit
from simcore.engine.units import Unit
from simcore.scenario import Scenario, effort

BRIEF_SECONDS = 2.0  # of plain Python; longer work waits for the compiler
_LONGEST_COMPILING = 600  # seconds, after which the child is taken to be stuck
_MOST_FOR_A_CHILD = 10  # units, since it grows with each one
_FIRST_RETRY, _LAST_RETRY = 5.0, 600.0  # seconds
_LOOK_SECONDS = 0.2
_log = logging.getLogger(__name__)

_is_compiling = threading.Event()


def compile_now() -> bool:
    """Compile whatever is not on disk, and load it all. False if the child did not finish."""
    linking.leave_compiling_to_others()
    if linking.is_compiler_off():
        return True
    if code_folder():
        with _one_compiler():
            if (missing := _missing()) and (cause := _failure_of_child(missing)):
                _log.warning(
                    "The engine is not compiled yet, because the compiler %s. Brief runs play "
                    "in plain Python, and it will be tried again.",
                    cause,
                )
                return False
    # Only what no disk would keep is left to compile here.
    linking.compile_units(every_unit(), is_alone=True)
    return True


def compile_in_background() -> None:
    """As `compile_now`, again and again until that works."""
    linking.leave_compiling_to_others()
    _is_compiling.set()
    threading.Thread(target=_compile_until_done, daemon=True, name="trustpool-compiler").start()


def must_wait(scenarios: Sequence[Scenario], plain_seconds: float) -> bool:
    """Whether work on those, which takes that long in plain Python, is to wait for the child."""
    is_long = plain_seconds > BRIEF_SECONDS
    return is_long and _is_compiling.is_set() and not prepare(scenarios, plain_seconds)


def await_engine(scenarios: Sequence[Scenario], plain_seconds: float) -> None:
    """Wait for as long as it `must_wait`. May raise `BusyError`."""
    deadline = time.monotonic() + COMPILE_WAIT_SECONDS
    while must_wait(scenarios, plain_seconds):
        if time.monotonic() >= deadline:
            raise BusyError("The server is still compiling its engine. Try again soon.")
        time.sleep(_LOOK_SECONDS)


def await_runs(scenarios: Sequence[Scenario], runs: int = 1) -> None:
    """As `await_engine`, for runs that one request must finish. It refuses what would not."""
    await_engine(scenarios, runs * effort.plain_seconds(scenarios))
    check_plain_work(scenarios, runs)


def _compile_until_done() -> None:
    pause = _FIRST_RETRY
    try:
        while not compile_now():
            time.sleep(pause)
            pause = min(4 * pause, _LAST_RETRY)
    finally:
        _is_compiling.clear()


def _missing() -> list[Unit]:
    """Users' code is last, so that whatever it does to the compiler holds nothing else up."""
    units = sorted(every_unit(), key=lambda unit: unit.is_users)
    for unit in units:  # Code on disk may be damaged, or for another processor.
        linking.load_units([unit])
    return [one for one in units if not (linking.is_loaded([one]) or linking.refusal_of(one))]


def _failure_of_child(units: Sequence[Unit]) -> str:
    names = [unit.name for unit in units]
    try:
        for start in range(0, len(names), _MOST_FOR_A_CHILD):
            with compiling_elsewhere(names[start : start + _MOST_FOR_A_CHILD]) as child:
                if child.wait(_LONGEST_COMPILING) != 0:
                    return "was stopped"
    except subprocess.TimeoutExpired:
        return f"took over {_LONGEST_COMPILING} s"
    except OSError as error:
        return f"could not be started ({error.strerror})"
    return ""


@contextmanager
def _one_compiler() -> Iterator[None]:
    """Among all of a host's processes, since a small host has memory for only one."""
    with ExitStack() as held:
        if sys.platform != "win32" and (folder := code_folder()):
            import fcntl

            with suppress(OSError):
                fcntl.flock(held.enter_context((folder / "compiling").open("w")), fcntl.LOCK_EX)
        yield
