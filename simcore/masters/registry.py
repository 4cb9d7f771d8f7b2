"""What a master declares, and the table of known masters."""

import inspect
import keyword
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeVar

from simcore.errors import InputError, quote
from simcore.masters.task import Seen, Task
from simcore.plugins import check_name, find_loaded, load_configured, note_defined

MOST_KEPT = 8
_SHARED_KEYS = ("select", "streak_threshold")  # the paper's, which a rival may read too
# fmt: off
_PAPERS_KEYS = (
    *_SHARED_KEYS, "reputation", "selection", "p_audit", "p_audit_min", "learning_rate",
    "tolerance", "epsilon", "forgetting",
)
_AUDIT_KEYS = ("penalty", "audit_cost")
# A key that is also a group's or the scenario's could not be told from a slip of the pen.
_TAKEN_KEYS = (
    *_PAPERS_KEYS, *_AUDIT_KEYS, "mechanism", "max_asked", "reward", "kind",
    "version", "name", "description", "seed", "rounds", "master", "workers", "events", "log",
    "consensus", "coverage",
    "type", "count", "availability", "p_cheat", "aspiration", "task_cost", "wake_streak",
    "attack_length", "rest_length", "colludes", "spell",
)
# fmt: on

Play = Callable[[Task, Any, Any], int]
_F = TypeVar("_F", bound=Play)


@dataclass(frozen=True)
class Key:
    """A setting of one master, which a scenario gives as `master.NAME`.

    It is a number from `low` to `high`, and a whole one if `default` is an `int`.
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
    """A number that a master keeps for each worker. A stranger has `start`.

    The page draws a master's first one as bars. It does not show one that has no `label`.
    """

    name: str
    label: str = ""
    _: KW_ONLY
    help: str = ""
    start: float = 0


@dataclass(frozen=True)
class Mechanism:
    """A master, with all that `master` was told of it. `play` is None for the paper's alone."""

    name: str
    title: str
    description: str
    source: str
    play: Play | None
    keys: tuple[Key, ...] = ()
    shares: tuple[str, ...] = _PAPERS_KEYS
    keeps: tuple[Kept, ...] = ()
    audits: bool = True
    audit_rate: str = ""
    explain: Callable[[Seen], list[str]] | None = None
    picks: str = ""

    @property
    def is_rival(self) -> bool:
        """Whether it is any master but the paper's."""
        return self.play is not None

    @property
    def reads(self) -> tuple[str, ...]:
        """Every key of `[master]` that can change its run."""
        return (
            "mechanism",
            *self.shares,
            *(key.name for key in self.keys),
            *(["max_asked"] if self.is_rival else []),
            "reward",
            *(_AUDIT_KEYS if self.audits else ()),
        )


MASTERS: dict[str, Mechanism] = {}


def master(
    name: str,
    *,
    title: str = "",
    source: str = "",
    keys: Sequence[Key] = (),
    shares: Sequence[str] = (),
    keeps: Sequence[Kept] = (),
    audits: bool = False,
    audit_rate: str = "",
    explain: Callable[[Seen], list[str]] | None = None,
    picks: str = "",
) -> Callable[[_F], _F]:
    """A decorator that makes `function(task, workers, settings)` a master of that name.

    The function plays one `Task`, and returns the answer that it accepts, or `NO_ANSWER`.
    `workers[k]` has worker k's numbers from `keeps`, to read and to change. `settings` has the
    master's own `keys`, the prices, `max_asked`, and those of the paper's `select` and
    `streak_threshold` that it `shares`.

    A master that ever audits says so with `audits`. If it audits by chance, `audit_rate` names the
    key that holds the chance. `explain` turns a `Seen` round into sentences. In a class, `picks`
    tells a student who was not asked what it takes to be asked.
    """
    check_name(name, "master")

    def register(function: _F) -> _F:
        known = MASTERS.get(name)
        # Running a notebook cell again replaces its master; another module may not.
        if known and getattr(known.play, "__module__", None) != function.__module__:
            raise InputError(f"there is already a master named {name!r}.")
        description = " ".join((inspect.getdoc(function) or "").partition("\n\n")[0].split())
        shown = title or name.capitalize()
        declared = (tuple(keys), tuple(shares), tuple(keeps), bool(audits), audit_rate, explain)
        new = Mechanism(name, shown, description, source, function, *declared, picks=str(picks))
        if fault := _fault_in_keys(new) or _fault_in_keeps(new):
            raise InputError(f"the master {name!r} {fault}.")
        MASTERS[name] = new
        note_defined(function.__module__, name)
        return function

    return register


def available_masters() -> Mapping[str, Mechanism]:
    """Every master by name: built in, installed, or named in TRUSTPOOL_RULES."""
    load_configured()
    return MASTERS


def find_master(name: str) -> Mechanism:
    """The master of that name, or an error that says how to get it."""
    return find_loaded(name, available_masters(), "master")


def _fault_in_keys(new: Mechanism) -> str:
    if not all(isinstance(key, Key) for key in new.keys):
        return "must list its keys as Key(name, default)"
    if fault := _fault_in_names([key.name for key in new.keys]):
        return fault
    others = {key.name: key for one in MASTERS.values() if one.name != new.name for key in one.keys}
    for key in new.keys:
        if key.name in _TAKEN_KEYS or others.get(key.name, key) != key:
            return f"has a key {key.name!r}, which already means something else in a scenario"
        if not all(map(_is_number, (key.low, key.default, key.high))):
            return f"must give numbers for the default, low and high of {key.name!r}"
        if not key.low <= key.default <= key.high:
            return f"has a default for {key.name!r} that is not from {key.low} to {key.high}"
    if not set(new.shares) <= set(_SHARED_KEYS):
        return f"can share only a list of the keys {' and '.join(_SHARED_KEYS)}"
    chances = [key.name for key in new.keys if key.low >= 0 and key.high <= 1]
    if new.audit_rate and not (new.audits and new.audit_rate in chances):
        return "needs audits=True, and a key of its own from 0 to 1, to have an audit_rate"
    return ""


def _fault_in_keeps(new: Mechanism) -> str:
    if not all(isinstance(kept, Kept) and _is_number(kept.start) for kept in new.keeps):
        return "must list what it keeps as Kept(name, label), each with a number to start from"
    if len(new.keeps) > MOST_KEPT:
        return f"keeps {len(new.keeps)} numbers for each worker; the limit is {MOST_KEPT}"
    return _fault_in_names([kept.name for kept in new.keeps])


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
