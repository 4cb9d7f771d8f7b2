"""Decides whether some work is done by compiled code or by plain Python. The results are the same.

Compiling takes seconds, and even loading Numba takes longer than a short run. So work is done in
plain Python until it has taken, or is about to take, long enough to repay that.
"""

import ctypes
import logging
import os
import threading
import time
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import numpy as np

from simcore.engine.bundles import words_of
from simcore.engine.compiled import cache
from simcore.engine.compiled.child import compiling_elsewhere
from simcore.engine.units import Unit
from simcore.engine.views import view_of

NO_COMPILE = "NUMBA_DISABLE_JIT"  # the variable that `--no-compile` sets
_REPAYS_LOADING, _REPAYS_COMPILING = 0.4, 2.0  # seconds of plain Python
_FEWEST_SHARED = 3  # units; fewer would not repay starting a second compiler
_UNIT = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_int64)
_log = logging.getLogger(__name__)

_lock = threading.RLock()
_addresses: dict[str, int] = {}  # by a unit's name, as are the next two
_refusals: dict[str, str] = {}  # why it cannot be compiled
_plain_seconds: dict[str, float] = defaultdict(float)
_is_left_to_others = threading.Event()
_forced: list[bool] = []


class PlainPythonWarning(RuntimeWarning):
    """Some code cannot be compiled, and so plays slowly."""


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def is_compiler_off() -> bool:
    """Whether the user asked for plain Python."""
    return os.environ.get(NO_COMPILE, "").strip() not in ("", "0")


def leave_compiling_to_others(is_left: bool = True) -> None:
    """Have this process only load what is on disk, since the compiler never frees its memory."""
    (_is_left_to_others.set if is_left else _is_left_to_others.clear)()


@contextmanager
def forcing(compiled: bool) -> Iterator[None]:
    """Play everything one way where that can be done, on every thread. It is for comparing them."""
    _forced.append(compiled)
    try:
        yield
    finally:
        _forced.pop()


def link(units: Sequence[Unit], seconds: float) -> list[int] | None:
    """Their addresses, or None if work that takes that long in plain Python is to be done so."""
    if not units or is_never_compiled(units):
        return None
    if missing := [unit for unit in units if unit.name not in _addresses]:
        seconds += np.inf if _forced else min(_plain_seconds[unit.name] for unit in missing)
        if seconds > _REPAYS_COMPILING and not _is_left_to_others.is_set():
            compile_units(missing)
        elif seconds > _REPAYS_LOADING or _addresses or _is_left_to_others.is_set():
            load_units(missing)
    return [_addresses[unit.name] for unit in units] if is_loaded(units) else None


def is_loaded(units: Iterable[Unit]) -> bool:
    """Whether this process has the machine code of them all."""
    return all(unit.name in _addresses for unit in units)


def is_never_compiled(units: Iterable[Unit]) -> bool:
    """Whether work with those units will be in plain Python, however long it is."""
    return _forced[-1:] == [False] or is_compiler_off() or any(map(refusal_of, units))


def may_never_compile() -> bool:
    """Whether `is_never_compiled` is true of anything so far. This is far quicker to find out."""
    return bool(_refusals) or is_never_compiled(())


def refusal_of(unit: Unit) -> str:
    """Why it cannot be compiled, if this process or an earlier one has found that out."""
    if unit.is_users and unit.name not in _addresses and unit.name not in _refusals:
        _refuse(unit, cache.read_refusal(unit.name_in_place))
    return _refusals.get(unit.name, "")


def load_units(units: Sequence[Unit]) -> None:
    """Load them if they are all on disk."""
    if all(cache.has_code(unit.name) for unit in units):
        with _compiler(units) as compiler:
            for unit in units if compiler else ():
                _keep(unit, _addresses.get(unit.name) or compiler.load(unit))


def compile_units(units: Sequence[Unit], is_alone: bool = False) -> None:
    """Load each of them, or else compile it. A second process helps, unless this `is_alone`."""
    with _compiler(units) as compiler:
        for unit in units if compiler else ():
            _keep(unit, _addresses.get(unit.name) or compiler.load(unit))
        missing = [one for one in units if one.name not in _addresses and not refusal_of(one)]
        if missing:
            what = "your code" if all(unit.is_users for unit in missing) else "the engine"
            _log.info("Compiling %s. This happens once; later starts skip it.", what)
        with _second_compiler([] if is_alone else missing):
            for unit in missing:
                try:
                    _keep(unit, compiler.load(unit) or compiler.build(unit))
                except compiler.RefusedError as error:
                    cache.write_refusal(unit.name_in_place, str(error))
                    _refuse(unit, str(error))


@contextmanager
def timing(units: Iterable[Unit]) -> Iterator[None]:
    """Count some work in plain Python towards compiling those units."""
    began = time.thread_time()
    try:
        yield
    finally:
        spent = time.thread_time() - began
        for unit in units:
            _plain_seconds[unit.name] += spent


def call_compiled(address: int, words: Sequence[int]) -> None:
    """Call a unit with a bundle's table. Other threads run meanwhile."""
    table = np.array(words, np.uint64)
    _UNIT(address)(table.ctypes.data, 0)


def run_unit(unit: Unit, bundle: Any, seconds: float) -> None:
    """Call a unit that calls no other, whichever way suits work that takes that long plainly."""
    if addresses := link([unit], seconds):
        call_compiled(addresses[0], words_of(bundle))
    else:
        with timing([unit]):
            unit.plain(view_of(bundle), 0)


@contextmanager
def _compiler(units: Sequence[Unit]) -> Iterator[Any]:
    """Its module, or None. If Numba is missing or has changed, the units stay in plain Python."""
    with _lock:
        try:
            from simcore.engine.compiled import compiler
        except Exception as error:
            _give_up(units, error)
            yield None
            return
        try:
            yield compiler
        except Warning:  # which the user has made an error
            raise
        except Exception as error:
            _give_up(units, error)


@contextmanager
def _second_compiler(units: Sequence[Unit]) -> Iterator[None]:
    """Numba uses one core. So a child compiles from the list's other end, until the two meet."""
    names = [unit.name for unit in reversed(units[1:]) if not unit.is_users]
    with ExitStack() as held:
        if len(names) >= _FEWEST_SHARED and core_count() > 1 and cache.code_folder():
            with suppress(OSError):
                child = held.enter_context(compiling_elsewhere())
                for name in names:
                    child.send(name)
        yield


def _keep(unit: Unit, address: int) -> None:
    if address:
        _addresses[unit.name] = address


def _refuse(unit: Unit, cause: str) -> None:
    if cause:
        _refusals[unit.name] = cause
        _warn(f"{unit.owner} cannot be compiled, so it plays slowly, in plain Python. {cause}")


def _give_up(units: Iterable[Unit], error: Exception) -> None:
    cause = f"{type(error).__name__}: {str(error).partition(chr(10))[0][:200]}"
    if cause not in _refusals.values():
        _warn(f"Numba cannot compile the engine, so runs are slow, in plain Python. {cause}")
    _refusals.update({unit.name: cause for unit in units if unit.name not in _addresses})


def _warn(message: str) -> None:
    warnings.warn(message, PlainPythonWarning, stacklevel=1)
