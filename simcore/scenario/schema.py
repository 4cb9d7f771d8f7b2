"""The master, a group of workers and an event: each parameter's range, default and help."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from simcore.declarations import Key
from simcore.errors import InputError, quote
from simcore.masters import PAPER, Mechanism, available_masters, find_master
from simcore.masters.registry import declared_keys, is_common
from simcore.reputation import available_rules, find_rule
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario.own_keys import OwnKeysTable, read_key
from simcore.scenario.parameter import Choice, Number, Parameter, Switch, Text
from simcore.scenario.table import Table, clean_key, clean_keys
from simcore.workers import WorkerType, available_types, find_type

MAX_WORKERS = 5_000_000
MAX_ROUNDS = 100_000_000
MAX_AMOUNT = 1_000_000_000
MAX_SEED = 2**53 - 1

Span = float | tuple[float, float]


# The engine numbers the selections in this order.
SELECTIONS = {"reputation": "By reputation", "random": "At random", "fixed": "A fixed team"}


def _titled(title: str, extension: bool) -> str:
    return f"{title} (extension)" if extension else title


def _rule_titles() -> dict[str, str]:
    rules = available_rules()
    return {name: _titled(rules[name].label, name not in PAPER_RULES) for name in rules}


def _master_titles() -> dict[str, str]:
    return {name: mechanism.title for name, mechanism in available_masters().items()}


def _type_titles() -> Mapping[str, str]:
    return _titles_of(tuple(available_types()))


@cache
def _titles_of(names: tuple[str, ...]) -> Mapping[str, str]:
    """Asked for once for each group, of which there may be 100,000."""
    return {name: _titled(name.capitalize(), find_type(name).extension) for name in names}


class Master(OwnKeysTable):
    """How the master chooses, audits and pays. A rival's own keys, such as `lead`, are here too."""

    _OWNER = "mechanism"
    _IS_SWAPPED = True  # as in the arena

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
    def own_keys(cls) -> dict[str, Key]:
        """`audit_error`, `stake` and the keys that the loaded masters declare, by name."""
        return declared_keys()

    @classmethod
    def _keys_of(cls, owner: str) -> tuple[Key, ...]:
        kind = available_masters().get(owner)
        return kind.keys if kind else ()

    def common(self, key: str) -> float:
        """Its `audit_error` or `stake`. That is 0 if a user's master has a key of that name."""
        given = self.model_extra or {}
        return float(given[key]) if key in given and is_common(key) else 0.0

    @property
    def kind(self) -> Mechanism:
        """The master that `mechanism` names, with its title, its keys and what it keeps."""
        return find_master(self.mechanism)

    def most_asked(self, pool_size: int) -> int:
        """The most workers that this master may ask about one task."""
        return self.select if self.kind.has_team else min(self.max_asked, pool_size)

    @model_validator(mode="after")
    def _starts_above_floor(self) -> Self:
        if self.p_audit < self.p_audit_min:
            raise InputError(
                f"{self.p_audit} is below p_audit_min; give a number from {self.p_audit_min} to 1.",
                "p_audit",
            )
        return self


class Group(OwnKeysTable):
    """Workers that are alike. A behaviour's own keys are here too."""

    _OWNER = "type"

    # fmt: off
    type: Annotated[str, Choice(
        label="Type", basic=True, options=_type_titles, explain_unknown=find_type,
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
    name: Annotated[str, Text(
        label="Name", longest=60,
        help="What labels and results call the group.",
    )] = ""
    p_cheat: Annotated[Span, Number(
        label="Cheating probability", symbol="p_C", spans=True,
        help="A rational worker's chance of cheating at the start; a faulty one's error rate.",
    )] = 0.5
    aspiration: Annotated[Span, Number(
        label="Aspiration", symbol="a", spans=True, low=-MAX_AMOUNT, high=MAX_AMOUNT,
        help="The profit a worker expects from a round.",
    )] = 0.1
    learning_rate: Annotated[Span, Number(
        label="Worker's learning rate", symbol="α_w", spans=True,
        help="How far one payoff moves the cheating probability.",
    )] = 0.1
    task_cost: Annotated[Span, Number(
        label="Cost of a task", symbol="WC_T", spans=True, high=MAX_AMOUNT,
        help="What honest work costs the worker. It comes out of its profit.",
    )] = 0.1
    wake_streak: Annotated[int, Number(
        label="Audits before it wakes", whole=True, high=65_535, extension=True,
        help="A sleeper starts to cheat once it has passed this many audits in a row. Where there "
        "are no audits, it counts the votes that it won together with others.",
    )] = 10
    attack_length: Annotated[int, Number(
        label="Length of an attack", whole=True, high=65_535, extension=True,
        help="Replies for which a woken sleeper cheats before it rests; 0 means for good.",
    )] = 0
    rest_length: Annotated[int, Number(
        label="Length of a rest", whole=True, high=65_535, extension=True,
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
    lifetime: Annotated[int, Number(
        label="Lifetime", whole=True, high=MAX_ROUNDS, extension=True,
        help="The mean rounds until a worker leaves and a stranger takes its place; 0 is for ever.",
    )] = 0
    returns_after: Annotated[int, Number(
        label="Rounds until it returns", whole=True, high=MAX_ROUNDS, extension=True,
        help="The rounds until a banned worker comes back under a new name; 0 is never.",
    )] = 0
    # fmt: on

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Each key, with its label, help and allowed values. Those of behaviours come last."""
        return _group_parameters(tuple(available_types().values()))

    @classmethod
    def own_keys(cls) -> dict[str, Key]:
        """The keys that the loaded behaviours declare, by name. A user's wins over ours."""
        return {key.name: key for kind in available_types().values() for key in kind.keys}

    @classmethod
    def _keys_of(cls, owner: str) -> tuple[Key, ...]:
        kind = available_types().get(owner)
        return kind.keys if kind else ()


@lru_cache(maxsize=1)
def _group_parameters(kinds: tuple[WorkerType, ...]) -> dict[str, Parameter]:
    parameters = super(Group, Group).parameters()
    return {
        key: replace(one, used_by=tuple(kind.name for kind in kinds if key in kind.reads))
        for key, one in parameters.items()
    } | {"task_cost": parameters["task_cost"]}  # It counts in every type's profit.


_FIXED = ("count", "name", "coverage", "lifetime", "returns_after")  # for the whole run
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
        return {key: read_key(parameters, key, value) for key, value in cleaned.items()}


def changeable(of_workers: bool) -> dict[str, Any]:
    """The parameters that an event may set."""
    table = Group if of_workers else Master
    return {key: parameter for key, parameter in table.parameters().items() if key not in _FIXED}


def span_ends(value: Span) -> tuple[float, float]:
    """The lowest and highest value that a worker can get."""
    return value if isinstance(value, tuple) else (value, value)
