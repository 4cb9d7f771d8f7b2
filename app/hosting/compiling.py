"""Has a server's engine compiled by a child process, while brief work is played in plain Python.

The compiler never frees what it takes, so the child writes to disk and the server only loads that.
"""

import logging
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
from simcore.engine.program import every_unit, units_of
from simcore.engine.units import Unit
from simcore.scenario import Scenario, effort

BRIEF_SECONDS = 2.0  # of plain Python; longer work waits for the compiler
_LONGEST_COMPILING = 600  # seconds for a unit, after which the child is taken to be stuck
_MOST_FOR_A_CHILD = 10  # units, since it grows with each one
_FIRST_RETRY, _LAST_RETRY = 5.0, 600.0  # seconds
_LOOK_SECONDS = 0.2
_log = logging.getLogger(__name__)

_is_compiling = threading.Event()
_awaited: set[str] = set()  # the names of units that some visitor has had to wait for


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
    """Whether work on those, which takes that long in plain Python, is to wait for the child.

    If so, the child turns to what they need next.
    """
    is_long = plain_seconds > BRIEF_SECONDS
    if not (is_long and _is_compiling.is_set()) or prepare(scenarios, plain_seconds):
        return False
    _awaited.update({unit.name for units in units_of(scenarios) for unit in units})
    return True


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
    units = every_unit()
    for unit in units:  # Code on disk may be damaged, or for another processor.
        linking.load_units([unit])
    return [one for one in units if not (linking.is_loaded([one]) or linking.refusal_of(one))]


def _failure_of_child(units: Sequence[Unit]) -> str:
    left = list(units)
    try:
        while left:
            with compiling_elsewhere() as child:
                for _ in range(min(len(left), _MOST_FOR_A_CHILD)):
                    left.sort(key=_place_in_line)
                    child.send(left.pop(0).name)
                    deadline = time.monotonic() + _LONGEST_COMPILING
                    if not child.wait(_LONGEST_COMPILING):
                        is_stuck = time.monotonic() >= deadline
                        return f"took over {_LONGEST_COMPILING} s" if is_stuck else "was stopped"
    except OSError as error:
        return f"could not be started ({error.strerror})"
    return ""


def _place_in_line(unit: Unit) -> tuple[bool, bool]:
    """Users' code is last, so that whatever it does to the compiler holds nothing else up."""
    return unit.is_users, unit.name not in _awaited


@contextmanager
def _one_compiler() -> Iterator[None]:
    """Among all of a host's processes, since a small host has memory for only one."""
    with ExitStack() as held:
        if sys.platform != "win32" and (folder := code_folder()):
            import fcntl

            with suppress(OSError):
                fcntl.flock(held.enter_context((folder / "compiling").open("w")), fcntl.LOCK_EX)
        yield
