"""Plays a user's code on a thread of its own, and gives up on it if a round never ends.

Counting a loop's turns catches nearly every such round. This is for the rest, such as a sleep.
Whoever waits here can also be stopped by Ctrl-C, which compiled code never notices.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from weakref import WeakKeyDictionary

from simcore.engine.units import BrokenCodeError, Unit

PATIENCE_SECONDS = 10.0
_SECONDS_A_WORKER = 1e-4  # more, since a round may look at the whole pool
_LOOKS = 20  # counted, so that a laptop's sleep is not taken for a round's
_LOWEST_PRIORITY = 19
# For each unit, the sets of units with which it has been stuck. None of those is tried again.
_stuck: WeakKeyDictionary[Unit, set[frozenset[str]]] = WeakKeyDictionary()


def watched(
    play: Callable[[], object], progress: Callable[[], object], units: Sequence[Unit], workers: int
) -> None:
    """Call `play`, for as long as `progress` keeps changing. `units` are the users' in the run."""
    together = frozenset(unit.name for unit in units)
    seconds = PATIENCE_SECONDS + _SECONDS_A_WORKER * workers
    if any(known <= together for unit in units for known in _stuck.get(unit, ())):
        raise _never_ended(units)
    done: Future[object] = Future()
    thread = threading.Thread(target=_settle, args=(done, play), daemon=True, name="trustpool-own")
    thread.start()
    try:
        seen, idle = None, 0
        while not wait([done], seconds / _LOOKS).done:
            now = progress()
            seen, idle = now, (idle + 1 if now == seen else 0)
            if idle == _LOOKS:
                _stuck.setdefault(units[0], set()).add(together)
                raise _never_ended(units)
    except BaseException:
        _abandon(thread)
        raise
    done.result()


def _settle(done: Future[object], play: Callable[[], object]) -> None:
    try:
        done.set_result(play())
    except BaseException as error:
        done.set_exception(error)


def _abandon(thread: threading.Thread) -> None:
    """Python's code can be ended. Compiled code goes on, but only with time that is spare."""
    if not (thread.is_alive() and thread.ident and thread.native_id):
        return
    ident, ending = ctypes.c_ulong(thread.ident), ctypes.py_object(SystemExit)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, ending)
    if sys.platform == "linux":  # where a thread has a priority of its own
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, thread.native_id, _LOWEST_PRIORITY)


def _never_ended(units: Sequence[Unit]) -> BrokenCodeError:
    owners = [*dict.fromkeys(unit.owner for unit in units if unit.owner)]
    return BrokenCodeError(
        f"{' or '.join(map(str, owners))} did not finish a round in {PATIENCE_SECONDS:g} s, and is "
        "not played again until it is loaded anew. To see where it is stuck, run it with "
        "--no-compile and press Ctrl-C."
    ).blaming(owners)
