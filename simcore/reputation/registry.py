"""What a truthfulness rule is given, what it returns, and the table of known rules."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from simcore.errors import InputError
from simcore.plugins import check_name, note_defined


class TrackRecord(NamedTuple):
    """What the master knows of one worker's honesty."""

    audited: int  # replies that were audited
    correct: int  # audited replies that were honest
    streak: int  # correct audits since it was last caught
    unbroken_streak: int  # correct audits since it was last caught or silent
    missed: int  # rounds in which it was chosen and did not reply
    recent_correct: float  # correct audits, faded by `forgetting` at each later audit
    recent_caught: float  # failed audits, faded likewise


class RuleSettings(NamedTuple):
    """The master's settings that a rule may use."""

    epsilon: float
    streak_threshold: int
    forgetting: float


class Ratio(NamedTuple):
    """A truthfulness of top / bottom × ε^power, in parts so that equal reputations tie exactly.

    `top` is the numerator, `bottom` the denominator, and `power` a whole number.
    """

    top: float
    bottom: float
    power: float


Truthfulness = Callable[[TrackRecord, RuleSettings], float | tuple[float, float] | Ratio]
_F = TypeVar("_F", bound=Truthfulness)


@dataclass(frozen=True)
class Rule:
    """A named way to turn a track record into a truthfulness between 0 and 1."""

    name: str
    title: str
    description: str
    formula: str
    truthfulness: Truthfulness

    @property
    def label(self) -> str:
        """Its name where masters may be named too, since BOINC is also one of those."""
        return f"{self.title} rule" if self.title.endswith("BOINC") else self.title


RULES: dict[str, Rule] = {}


def rule(name: str, *, title: str = "", formula: str = "") -> Callable[[_F], _F]:
    """A decorator that makes `function(worker, master)` a reputation rule of that name.

    The function is given a `TrackRecord` and the `RuleSettings`, and returns a truthfulness from 0
    to 1. Explanations fill a worker's numbers into `formula`, as in `{correct} + 1`.
    """
    check_name(name, "rule")
    inputs = TrackRecord._fields + RuleSettings._fields
    try:
        formula.format(**dict.fromkeys(inputs, ""))
    except (LookupError, ValueError, AttributeError) as error:
        raise InputError(f"the formula of {name!r} may only name {', '.join(inputs)}.") from error

    def register(function: _F) -> _F:
        known = RULES.get(name)
        # Running a notebook cell again replaces its rule; another module may not.
        if known and known.truthfulness.__module__ != function.__module__:
            raise InputError(f"there is already a reputation rule named {name!r}.")
        description = (inspect.getdoc(function) or "").partition("\n")[0]
        RULES[name] = Rule(name, title or name.capitalize(), description, formula, function)
        note_defined(name, function)
        return function

    return register
