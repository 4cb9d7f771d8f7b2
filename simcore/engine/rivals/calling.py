"""Compiles each rival on its own when it is first needed, and calls it by its address."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.extending import models, register_model

from simcore.engine.compiler import (
    OPTIONS,
    address_of,
    callback,
    compilable,
    compiler_says,
    lend_methods,
)
from simcore.engine.rivals.desk import kept_count, kept_type, settings_type, word_count
from simcore.engine.rivals.faults import RAISED, refuse
from simcore.engine.rivals.task import OpenTask
from simcore.errors import InputError
from simcore.masters import BUILT_IN, Mechanism
from simcore.plugins import draws_its_own_luck, helpers_of


class _TaskType(numba.types.NamedTuple):  # type: ignore[misc]
    """An `OpenTask` as a master sees it. On Numba's own type, every tuple would get its methods."""


register_model(_TaskType)(models.TupleModel)
lend_methods(OpenTask, _TaskType)


def master_address(mechanism: Mechanism, task: OpenTask) -> int:
    """Where the master's machine code is in this process. Any task will do, to show its type."""
    return address_of(mechanism, lambda: _compile(mechanism, task))


def _compile(mechanism: Mechanism, task: OpenTask) -> Any:
    assert mechanism.play
    signature = numba.float64(_TaskType(numba.typeof(task).types, OpenTask))
    if mechanism.name in BUILT_IN:
        return callback(adapter_of(mechanism), signature)
    if draws_its_own_luck(mechanism.play):
        raise InputError(
            f"the master {mechanism.name!r} draws random numbers of its own, so no seed could "
            "repeat its run. Use task.happens(chance) and task.anyone()."
        )
    try:
        return numba.cfunc(signature, **OPTIONS)(adapter_of(mechanism))
    except Exception as error:
        raise InputError(
            f"the master {mechanism.name!r} does not compile. It must take (task, workers, "
            "settings) and return an answer, using only those, arithmetic and the math module. "
            + _in_plain_words(compiler_says(error, mechanism.play))
        ) from error


def _in_plain_words(cause: str) -> str:
    if cause.startswith("'"):  # Numba names a record's missing field, and says no more.
        hint = " For the paper's select or streak_threshold, list it in `shares`."
        return f"It declares no key and keeps no number called {cause}{hint}"
    if "NRT required" in cause:
        return "It may not make a list, an array or text."
    if cause.endswith("function add>)."):  # the adapter's own sum, which is in no line of theirs
        return "It has no `return`, or what it returns is not a number."
    return cause


@cache
def adapter_of(mechanism: Mechanism) -> Callable[[OpenTask], float]:
    """The master's function, given its own records and kept from raising into the engine."""
    play = mechanism.play
    assert play
    for function in helpers_of(play):
        compilable(function)
    kept, settings = kept_type(mechanism), settings_type(mechanism)
    kept_size, settings_size = kept_count(mechanism), word_count(settings)

    def adapter(task: OpenTask) -> float:
        try:
            workers = task.desk.kept[: len(task.state.pool) * kept_size].view(kept)
            return play(task, workers, task.desk.lent[:settings_size].view(settings)[0]) + 0.0
        except Exception:
            refuse(task.run, RAISED, 0.0)
            return math.nan

    # Its file on disk and its symbol in memory both go by this name.
    adapter.__name__ = adapter.__qualname__ = f"play_{mechanism.name.replace('-', '_')}"
    return adapter
