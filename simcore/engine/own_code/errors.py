"""Says what a user's code did wrong, and where."""

import re
import traceback
from collections.abc import Iterable
from pathlib import Path

from simcore.engine import faults
from simcore.engine.own_code import rewriting
from simcore.engine.state import Record
from simcore.engine.units import BrokenCodeError, Unit
from simcore.scenario.keys import spell

_LONGEST_CAUSE = 300
_ARGUMENTS = {
    "master": "It must take task, workers and settings, and memory too if it has `remembers`",
    "behaviour": "Each of its functions must take a turn or result, me, group and settings",
    "reputation rule": "It must take worker and master",
}


def error_of(unit: Unit, run: Record, cause: Exception | None) -> BrokenCodeError:
    """For a run that the unit has stopped. `cause` is what plain Python raised, if anything."""
    assert unit.owner
    when, value = f"round {run['round']} of seed {run['seed']}", float(run["refused_value"])
    if run["fault"] == faults.BAD_TRUTHFULNESS:
        text = f"{unit.owner} returned {value} by {when}; a truthfulness must be from 0 to 1."
    elif run["fault"] == faults.RAISED and cause:
        text = f"in {when}, {unit.owner} {_what_it_raised(unit, cause)}."
    else:
        text = f"in {when}, {unit.owner} {faults.FAULTS[run['fault']].format(spell(value))}."
    return BrokenCodeError(text).blaming([unit.owner])


def users_traceback(cause: BaseException, units: Iterable[Unit]) -> str:
    """As Python prints it, from the first line of a user's code, if any was running."""
    homes, start = {getattr(unit.function, "__module__", "") for unit in units}, cause.__traceback__
    while start and start.tb_frame.f_globals.get("__name__") not in homes:
        start = start.tb_next
    return "".join(traceback.format_exception(type(cause), cause, start)).rstrip() if start else ""


def _what_it_raised(unit: Unit, cause: Exception) -> str:
    home = getattr(unit.function, "__module__", None)
    frames = traceback.walk_tb(cause.__traceback__)
    lines = [(one.f_code, line) for one, line in frames if one.f_globals.get("__name__") == home]
    words = f"{type(cause).__name__}: {cause}"[:_LONGEST_CAUSE].rstrip(".: ")
    words = re.sub(r"'Open(Task|Turn|Result)' object", r"a \1", words)
    if not lines:  # It was raised as the function was called, or by what that returned.
        if "unsupported operand" in words or "can only concatenate" in words:
            return "ended without a `return`, or returned something that is not a number"
        hint = f". {_ARGUMENTS[unit.owner.kind]}" if unit.owner and "argument" in words else ""
        return f"raised an error: {words}{hint}"
    where = f"line {lines[-1][1]} of {Path(lines[-1][0].co_filename).name}"
    if isinstance(cause, rewriting.EndlessLoopError):
        return f"never left the loop in {where}, which took over {rewriting.MOST_TURNS:,} turns"
    return f"raised an error in {where}: {words}"
