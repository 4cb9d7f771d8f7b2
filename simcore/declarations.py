"""What a master or a behaviour declares: its keys, and the numbers that it keeps."""

import inspect
import keyword
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from simcore.errors import quote

MOST_KEPT = 8
# fmt: off
# A key that is also a group's or the scenario's could not be told from a slip of the pen.
_TAKEN_KEYS = (
    "version", "name", "description", "seed", "rounds", "master", "workers", "events", "log",
    "consensus",
    "mechanism", "select", "streak_threshold", "reputation", "selection", "p_audit", "p_audit_min",
    "learning_rate", "tolerance", "epsilon", "forgetting", "penalty", "audit_cost", "max_asked",
    "reward", "kind",
    "type", "count", "availability", "p_cheat", "aspiration", "task_cost", "wake_streak",
    "attack_length", "rest_length", "colludes", "spell", "coverage",
)
# fmt: on
_TAKEN_IN_A_GROUP = ("lifetime", "returns_after")  # A master may have keys of these names.


@dataclass(frozen=True)
class Key:
    """A setting of one master or behaviour, which a scenario gives in `[master]` or in a group.

    It is a number from `low` to `high`, and a whole one if `default` is an `int`. A behaviour's
    key is a switch if `default` is `True` or `False`.
    """

    name: str
    default: float
    _: KW_ONLY
    label: str = ""
    help: str = ""
    low: float = 0
    high: float = 1_000_000


@dataclass(frozen=True)
class Kept:
    """A number that a master or a behaviour keeps. It begins at `start`.

    Of those that a master keeps for each worker, the page draws the first as bars, and does not
    show one that has no `label`. Any other number goes by its name if it has no label. A class's
    phones call that first number the student's reputation, unless it counts `against` the worker.
    The page leaves out a behaviour's number that is `hidden`.
    """

    name: str
    label: str = ""
    _: KW_ONLY
    help: str = ""
    start: float = 0
    against: bool = False
    hidden: bool = False


def label_of(declared: Key | Kept) -> str:
    """Its label, or else its name as words."""
    return declared.label or declared.name.replace("_", " ").capitalize()


def first_paragraph(function: Callable[..., Any]) -> str:
    """Of its docstring, on one line."""
    return " ".join((inspect.getdoc(function) or "").partition("\n\n")[0].split())


def fault_in_keys(keys: Sequence[Key], others: Iterable[Key], in_a_group: bool = False) -> str:
    """What is wrong with them, to follow their owner's name. `others` share their table."""
    if not all(isinstance(key, Key) for key in keys):
        return "must list its keys as Key(name, default)"
    if fault := _fault_in_names([key.name for key in keys]):
        return fault
    known = {key.name: key for key in others}
    for key in keys:
        taken = f"has a key {key.name!r}, which already means something else in a scenario"
        if key.name in _TAKEN_KEYS or (in_a_group and key.name in _TAKEN_IN_A_GROUP):
            return taken
        if known.get(key.name, key) != key:
            return f"{taken}. Rename it, or declare it just as the other does: {known[key.name]}"
        is_switch = in_a_group and isinstance(key.default, bool)
        if not (is_switch or all(map(_is_number, (key.low, key.default, key.high)))):
            return f"must give numbers for the default, low and high of {key.name!r}"
        if is_switch and (key.low, key.high) != (Key.low, Key.high):
            return f"cannot give a low or a high for {key.name!r}, which is true or false"
        if not key.low <= key.default <= key.high:
            return f"has a default for {key.name!r} that is not from {key.low} to {key.high}"
    return ""


def fault_in_keeps(keeps: Sequence[Kept], for_whom: str) -> str:
    """What is wrong with them, to follow their owner's name."""
    if not all(isinstance(kept, Kept) and _is_number(kept.start) for kept in keeps):
        return "must list what it keeps as Kept(name, label), each with a number to start from"
    if len(keeps) > MOST_KEPT:
        return f"keeps {len(keeps)} numbers for {for_whom}; the limit is {MOST_KEPT}"
    return _fault_in_names([kept.name for kept in keeps])


def _fault_in_names(names: list[str]) -> str:
    for name in names:
        is_word = isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9_]{0,39}", name)
        if not is_word or keyword.iskeyword(name):
            return f"needs lower-case names that Python allows, such as my_key, not {quote(name)}"
        if names.count(name) > 1:
            return f"names {name!r} twice"
    return ""


def _is_number(value: object) -> bool:
    is_real = isinstance(value, int | float) and not isinstance(value, bool)
    return is_real and math.fabs(value) <= 2**53  # type: ignore[arg-type]
