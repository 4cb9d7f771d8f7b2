"""The master, a group of workers and an event: each parameter's range, default and help."""

from collections.abc import Generator, Mapping
from functools import cache
from typing import Annotated, Any, NamedTuple, Self

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator

from simcore.errors import InputError, quote
from simcore.masters import PAPER, Mechanism, available_masters, find_master
from simcore.reputation import available_rules, find_rule
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario.own_keys import own_keys, parameter_for
from simcore.scenario.parameter import Choice, Number, Parameter, Switch
from simcore.scenario.table import Table, clean_key, clean_keys

MAX_WORKERS = 5_000_000
MAX_ROUNDS = 100_000_000
MAX_AMOUNT = 1_000_000_000
MAX_SEED = 2**53 - 1

Span = float | tuple[float, float]


class WorkerType(NamedTuple):
    """How a type of worker is described and drawn. `engine/workers.py` has its behaviour."""

    description: str
    extension: bool = False
    colour: str = "#868e96"
    glyph: str = "●"  # so that colour is never the only cue
    varies: bool = False  # whether it cheats other than always or never
    means_well: bool = False  # whether its wrong answers are mistakes, not lies
    is_logged: bool = False  # whether the scenario's log has its answers


# The engine numbers the types and selections in this order.
# fmt: off
WORKER_TYPES = {
    "altruistic": WorkerType("never cheats", colour="#1f8fd6", glyph="●"),
    "malicious": WorkerType("always cheats", colour="#d55e00", glyph="▲"),
    "rational": WorkerType(
        "cheats with a probability that it learns from its pay",
        colour="#d9a400", glyph="◆", varies=True,
    ),
    "faulty": WorkerType(
        "means well, but is wrong at a fixed rate",
        extension=True, colour="#7f8c3a", glyph="■", varies=True, means_well=True,
    ),
    "sleeper": WorkerType(
        "is honest until it has earned trust, then cheats",
        extension=True, colour="#cc79a7", glyph="◐", varies=True,
    ),
    "whitewasher": WorkerType(
        "cheats, and returns under a fresh identity once caught",
        extension=True, colour="#8570dc", glyph="▼",
    ),
    "recorded": WorkerType(
        "gives the answers it really gave in an imported log",
        extension=True, colour="#3aa6a0", glyph="○", means_well=True, is_logged=True,
    ),
    "student": WorkerType(
        "works or cheats as someone chose to in a class",
        extension=True, colour="#b0703c", glyph="★", is_logged=True,
    ),
}
# fmt: on
LOGGED_TYPES = tuple(name for name, kind in WORKER_TYPES.items() if kind.is_logged)
SELECTIONS = {"reputation": "By reputation", "random": "At random", "fixed": "A fixed team"}


def _titled(title: str, extension: bool) -> str:
    return f"{title} (extension)" if extension else title


def _rule_titles() -> dict[str, str]:
    rules = available_rules()
    return {name: _titled(rules[name].title, name not in PAPER_RULES) for name in rules}


def _master_titles() -> dict[str, str]:
    return {name: mechanism.title for name, mechanism in available_masters().items()}


@cache
def _type_titles() -> Mapping[str, str]:
    return {name: _titled(name.capitalize(), t.extension) for name, t in WORKER_TYPES.items()}


class Master(Table):
    """How the master chooses, audits and pays. A rival's own keys, such as `lead`, are here too."""

    # Those are declared in each master's file, and held as extras unless they have their defaults.
    model_config = ConfigDict(extra="allow")

    # fmt: off
    mechanism: Annotated[str, Choice(
        label="Master", basic=True, options=_master_titles, explain_unknown=find_master,
        help="Whose rules the master follows: the paper's, or a rival's.",
    )] = PAPER
    reputation: Annotated[str, Choice(
        label="Reputation type", basic=True, options=_rule_titles, explain_unknown=find_rule,
        help="How audits turn into a worker's truthfulness.",
    )] = "linear"
    selection: Annotated[str, Choice(
        label="Selection", options=lambda: SELECTIONS,
        help="Who gets the task. Random and fixed (the first round's workers) are baselines.",
    )] = "reputation"
    select: Annotated[int, Number(
        label="Workers chosen", symbol="n", basic=True, whole=True, low=1, high=MAX_WORKERS,
        help="How many workers get each task. A rival asks until that many have replied.",
    )] = 5
    p_audit: Annotated[float, Number(
        label="Audit probability", symbol="p_A", basic=True,
        help="The chance of an audit at the start.",
    )] = 0.5
    p_audit_min: Annotated[float, Number(
        label="Audit floor", symbol="p_A^min",
        help="The audit probability never falls below this.",
    )] = 0.01
    learning_rate: Annotated[float, Number(
        label="Master's learning rate", symbol="α_m",
        help="How far one audit moves the audit probability.",
    )] = 0.1
    tolerance: Annotated[float, Number(
        label="Tolerance", symbol="τ",
        help="Audits grow rarer while cheaters hold less than this share of the truthfulness.",
    )] = 0.5
    epsilon: Annotated[float, Number(
        label="Exponential's factor", symbol="ε", exclusive=True, used_by=("exponential",),
        help="Each lie caught multiplies truthfulness by this.",
    )] = 0.5
    streak_threshold: Annotated[int, Number(
        label="BOINC's streak", whole=True, low=1, high=MAX_ROUNDS,
        used_by=("boinc", "boinc-strict"),
        help="Checks to pass in a row before a worker is trusted at all.",
    )] = 10
    forgetting: Annotated[float, Number(
        label="Beta's memory", symbol="λ", extension=True, used_by=("beta",),
        help="The share of a worker's past audits still counted at its next one.",
    )] = 0.9
    reward: Annotated[float, Number(
        label="Reward", symbol="WB_Y", high=MAX_AMOUNT,
        help="Paid for an accepted answer.",
    )] = 1.0
    penalty: Annotated[float, Number(
        label="Penalty", symbol="WP_C", high=MAX_AMOUNT,
        help="Taken from a worker caught cheating.",
    )] = 0.0
    audit_cost: Annotated[float, Number(
        label="Cost of an audit", high=MAX_AMOUNT,
        help="What redoing one task costs the master.",
    )] = 20.0
    max_asked: Annotated[int, Number(
        label="Most workers asked", whole=True, low=1, high=MAX_WORKERS, extension=True,
        help="The most workers that a rival master asks about one task.",
    )] = 25
    # fmt: on

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Each key, with its label, help and allowed values. Those of loaded masters come last."""
        return super().parameters() | {name: parameter_for(key) for name, key in own_keys().items()}

    @classmethod
    def default(cls, key: str) -> Any:
        """The value of a key that is left out."""
        return super().default(key) if key in cls.model_fields else own_keys()[key].default

    @property
    def kind(self) -> Mechanism:
        """The master that `mechanism` names, with its title, its keys and what it keeps."""
        return find_master(self.mechanism)

    def most_asked(self, pool_size: int) -> int:
        """The most workers that this master may ask about one task."""
        return self.select if self.mechanism == PAPER else min(self.max_asked, pool_size)

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        given = self.model_extra or {}
        yield from vars(self).items()
        yield from ((name, given.get(name, key.default)) for name, key in own_keys().items())

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in (keys := own_keys()):
            return (self.model_extra or {}).get(name, keys[name].default)
        return super().__getattr__(name)  # type: ignore[misc]

    @classmethod
    def _cleaned(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        parameters = cls.parameters()
        if "mechanism" in data:  # A master that is not loaded explains why its keys are unknown.
            _read(parameters, "mechanism", data["mechanism"])
        cleaned = clean_keys(data, parameters)
        for name, key in own_keys().items():
            value = _read(parameters, name, cleaned.pop(name)) if name in cleaned else key.default
            if value != key.default:
                cleaned[name] = value
        return cleaned

    @model_validator(mode="after")
    def _starts_above_floor(self) -> Self:
        if self.p_audit < self.p_audit_min:
            raise InputError(
                f"{self.p_audit} is below p_audit_min; give a number from {self.p_audit_min} to 1.",
                "p_audit",
            )
        return self


class Group(Table):
    """Workers that are alike."""

    # fmt: off
    type: Annotated[str, Choice(
        label="Type", basic=True, options=_type_titles,
        help="How these workers decide whether to cheat.",
    )]
    count: Annotated[int, Number(
        label="Workers", basic=True, whole=True, high=MAX_WORKERS,
        help="How many workers the group has.",
    )] = 1
    availability: Annotated[Span, Number(
        label="Availability", symbol="d", basic=True, spans=True,
        help="The chance that a chosen worker replies.",
    )] = 1.0
    p_cheat: Annotated[Span, Number(
        label="Cheating probability", symbol="p_C", spans=True, used_by=("rational", "faulty"),
        help="A rational worker's chance of cheating at the start; a faulty one's error rate.",
    )] = 0.5
    aspiration: Annotated[Span, Number(
        label="Aspiration", symbol="a", spans=True, low=-MAX_AMOUNT, high=MAX_AMOUNT,
        used_by=("rational",),
        help="The profit a worker expects from a round.",
    )] = 0.1
    learning_rate: Annotated[Span, Number(
        label="Worker's learning rate", symbol="α_w", spans=True, used_by=("rational",),
        help="How far one payoff moves the cheating probability.",
    )] = 0.1
    task_cost: Annotated[Span, Number(
        label="Cost of a task", symbol="WC_T", spans=True, high=MAX_AMOUNT, used_by=("rational",),
        help="What honest work costs the worker.",
    )] = 0.1
    wake_streak: Annotated[int, Number(
        label="Audits before it wakes", whole=True, high=65_535, extension=True,
        used_by=("sleeper",),
        help="A sleeper starts to cheat once it has passed this many audits in a row. Where there "
        "are no audits, it counts the votes that it won together with others.",
    )] = 10
    attack_length: Annotated[int, Number(
        label="Length of an attack", whole=True, high=65_535, extension=True, used_by=("sleeper",),
        help="Replies for which a woken sleeper cheats before it rests; 0 means for good.",
    )] = 0
    rest_length: Annotated[int, Number(
        label="Length of a rest", whole=True, high=65_535, extension=True, used_by=("sleeper",),
        help="Honest replies between a sleeper's attacks.",
    )] = 20
    colludes: Annotated[bool, Switch(
        label="Wrong answers agree", extension=True,
        help="Whether these workers all give the same wrong answer, or each its own.",
    )] = True
    spell: Annotated[int, Number(
        label="Length of a spell", whole=True, low=1, high=MAX_ROUNDS, extension=True,
        help="The rounds for which a worker stays online or offline.",
    )] = 1
    coverage: Annotated[float, Number(
        label="Share of tasks", extension=True,
        help="The share of the tasks that are open to a worker. The master knows which they are, "
        "and chooses the worker for no others.",
    )] = 1.0
    # fmt: on


_FIXED = ("count", "coverage")  # for the whole run
_WORKER_ID = Number(label="Worker", help="A worker's number.", whole=True, high=MAX_WORKERS - 1)


class Event(Table):
    """A change to some workers, or to the master, that takes effect as its round begins."""

    # fmt: off
    round: Annotated[int, Number(
        label="Round", whole=True, low=1, high=MAX_ROUNDS,
        help="The first round to feel the change.",
    )]
    # fmt: on
    workers: Annotated[tuple[Annotated[int, _WORKER_ID], ...], Field(fail_fast=True)] | None = None
    set: dict[str, Any]

    @field_validator("workers")
    @classmethod
    def _names_someone(cls, workers: tuple[int, ...] | None) -> tuple[int, ...] | None:
        if workers == ():
            raise ValueError("is empty; name a worker, or leave it out to change the master.")
        return workers

    @field_validator("set", mode="before")
    @classmethod
    def _read_changes(cls, changes: object, info: ValidationInfo) -> dict[str, Any]:
        if "workers" not in info.data:  # already refused, so which keys apply is unknown
            return {}
        if not isinstance(changes, Mapping) or not changes:
            raise ValueError(f"{quote(changes)} is not allowed; give at least one key and value.")
        parameters = changeable(of_workers=info.data["workers"] is not None)
        theirs = changeable(of_workers=info.data["workers"] is None)
        for key in (key for key in map(clean_key, changes) if key not in parameters):
            if key in _FIXED:
                raise InputError("holds for the whole run; set it in the workers' group.", key)
            if key in theirs and info.data["workers"] is None:
                raise InputError("is a worker's key; add workers = [0], say, to the event.", key)
            if key in theirs:
                raise InputError("is the master's key; leave the event's workers out.", key)
        cleaned = clean_keys(changes, parameters)
        return {key: _read(parameters, key, value) for key, value in cleaned.items()}


def _read(parameters: Mapping[str, Parameter], key: str, value: object) -> Any:
    try:
        return parameters[key].read(value)
    except ValueError as error:
        raise InputError(str(error), key) from None


def changeable(of_workers: bool) -> dict[str, Any]:
    """The parameters that an event may set."""
    table = Group if of_workers else Master
    return {key: parameter for key, parameter in table.parameters().items() if key not in _FIXED}


def span_ends(value: Span) -> tuple[float, float]:
    """The lowest and highest value that a worker can get."""
    return value if isinstance(value, tuple) else (value, value)
