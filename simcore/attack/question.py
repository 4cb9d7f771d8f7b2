"""What is asked: the pool, the masters, what the attacker may do, and what it is after."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from simcore.attack.plans import Plan, Plans
from simcore.attack.ranges import (
    Ends,
    is_our_cartel,
    plans_of,
    read_ranges,
    unsearched_keys,
    without_new_names,
)
from simcore.errors import InputError, quote
from simcore.experiments.batch import read_number
from simcore.experiments.cautions import shared_cautions
from simcore.experiments.entrants import (
    WHO,
    Entrant,
    entrants_for,
    find_entrants,
    levelled,
    split_names,
)
from simcore.experiments.sweep import Setting
from simcore.scenario import Group, Scenario
from simcore.scenario.keys import spell
from simcore.scenario.model import MAX_ENTRIES, require_scenario
from simcore.scenario.own_keys import read_key
from simcore.scenario.parameter import Choice, Number, Text
from simcore.scenario.schema import MAX_WORKERS, span_ends
from simcore.scenario.table import clean_key
from simcore.wording import joined
from simcore.workers import WorkerType, find_type
from simcore.workers.cartel import CARTEL
from simcore.workers.logged import LOGGED_TYPES

USUAL_POOL = "honest"  # a preset
FAILED, PROFIT = "failed", "profit"
NEW_NAMES, AVAILABILITY = "new-names", "availability"
AIMS = {FAILED: "Make tasks fail", PROFIT: "Make a profit"}
DENIALS = {NEW_NAMES: "New names", AVAILABILITY: "Being always online"}
MEMBERS = Number(
    label="Most members",
    help="The most workers that the attacker may add to the pool. It may use fewer.",
    whole=True,
    low=1,
    high=MAX_WORKERS - 1,
)
RANGES = Text(
    label="Limits on its keys",
    help="Leave it empty to search them all in full, or give the like of earn=0..50, allies=1.",
    longest=1000,
)
_PARAMETERS = {
    "aim": Choice(label="Aim", help="What the attacker is after.", options=lambda: AIMS),
    "deny": Choice(label="Denied", help="What it may not do.", options=lambda: DENIALS),
}
_SHARES = (1, 2, 3, 6, 9, 13, 18, 27)  # of every 27 in the pool: the sizes on the chart


@dataclass(frozen=True)
class AttackQuestion:
    """`pool` has an empty last group for the attacker's workers, and suits any of `masters`."""

    pool: Scenario
    members: int
    masters: tuple[Entrant, ...]
    aim: str
    denied: tuple[str, ...]
    ranges: dict[str, Ends]  # as the user gave them
    notes: tuple[str, ...]  # what a reader should know of how the scenario was taken

    @classmethod
    def read(
        cls,
        scenario: Scenario | None = None,
        members: object = None,
        masters: Iterable[str] | str | None = None,
        aim: object = FAILED,
        deny: Iterable[str] | str = (),
        behaviour: object = CARTEL,
        ranges: Mapping[str, object] | None = None,
    ) -> "AttackQuestion":
        """From typed values. By default a tenth as many as the pool has attack every master."""
        given = Scenario.preset(USUAL_POOL) if scenario is None else require_scenario(scenario)
        entrants = entrants_for([given]) if masters is None else find_entrants(masters, given)
        kind = find_type(
            read_key({"behaviour": Group.parameters()["type"]}, "behaviour", behaviour)
        )
        denied = _read_denials(deny)
        if not isinstance(ranges, Mapping | None):
            message = f"{quote(ranges)} is not allowed; give the like of {{'earn': (0, 50)}}."
            raise InputError(message, "ranges")
        own = read_ranges(kind, ranges or {})
        unsearched = unsearched_keys(kind, given.rounds, own)
        group = {"type": kind.name, "count": 0} | (
            _presence(given) if AVAILABILITY in denied else {}
        )
        groups = (*given.workers, Group.from_dict(group))
        pool = levelled(given).model_copy(update={"workers": groups})
        cautions = shared_cautions([entrant.playing(pool) for entrant in entrants])
        notes = (*_notes(given, unsearched), *map(str, cautions))
        aim, most = read_key(_PARAMETERS, "aim", aim), _read_members(members, given)
        question = cls(pool, most, entrants, str(aim), denied, own, notes)
        question.plans(most)  # which refuses what cannot be denied
        return question

    @classmethod
    def of_options(
        cls, scenario: Scenario | None, options: Sequence[tuple[str, str]]
    ) -> "AttackQuestion":
        """From text under the names that links and commands share. A list may come in parts."""
        given = dict(options)
        masters, deny, ranges = (
            [text for key, text in options if key == name] for name in ("master", "deny", "range")
        )
        listed = read_key({"range": RANGES}, "range", ",".join(ranges))
        pairs = [part.partition("=") for part in split_names(listed)]
        for key, equals, _ in pairs:
            if not equals or [clean_key(one[0]) for one in pairs].count(clean_key(key)) > 1:
                hint = "give each key once, as in earn=0..50, allies=1"
                raise InputError(f"{quote(key.strip())} is not allowed; {hint}.", "range")
        return cls.read(
            scenario,
            given.get("members"),
            masters or None,
            given.get("aim", FAILED),
            deny,
            given.get("behaviour", CARTEL),
            {key: text for key, _, text in pairs},
        )

    @property
    def options(self) -> dict[str, str]:
        """What `of_options` reads."""
        ends = {key: dict.fromkeys(map(spell, pair)) for key, pair in self.ranges.items()}
        return {
            "members": str(self.members),
            "master": ",".join(one.name for one in self.masters),
            "aim": self.aim,
            "deny": ",".join(self.denied),
            "behaviour": self.kind.name,
            "range": ",".join(f"{key}={'..'.join(values)}" for key, values in ends.items()),
        }

    @cached_property
    def kind(self) -> WorkerType:
        """The behaviour whose keys are searched."""
        return find_type(self.pool.workers[-1].type)

    @property
    def is_cartel(self) -> bool:
        """Whether that is the built-in cartel."""
        return is_our_cartel(self.kind)

    @property
    def sizes(self) -> list[int]:
        """Those of the chart, which go up to that of the pool itself."""
        size = self.pool.pool_size
        sizes = {
            min(math.ceil(size * share / _SHARES[-1]), MAX_WORKERS - size) for share in _SHARES
        }
        return sorted({*sizes, self.members})

    def plans(self, members: int) -> Plans:
        """Those that are open to up to that many members."""
        own = without_new_names(self.kind, self.ranges) if NEW_NAMES in self.denied else self.ranges
        return plans_of(self.kind, self.pool.rounds, members, own)

    def setting(self, master: Entrant, plan: Mapping[str, Any]) -> Setting:
        """A plan against a master. Its values turn the `pool` into its scenario."""
        played, (*others, group) = master.playing(self.pool), self.pool.workers
        changes = {key: value for key, value in plan.items() if value != self._usual[key]}
        groups = (*others, group.model_copy(update=changes))
        values = {f"workers.{len(others)}.{key}": value for key, value in changes.items()}
        return Setting(master.settings | values, played.model_copy(update={"workers": groups}))

    def at_full_strength(self, members: int) -> list[Scenario]:
        """The pool with that many members, under each master."""
        return [self.setting(one, {"count": members}).scenario for one in self.masters]

    def keys_of(self, plan: Plan) -> dict[str, Any]:
        """All that a scenario's file needs for the group that follows that plan."""
        group = self.pool.workers[-1].model_dump(mode="json", exclude_defaults=True)
        return group | {"availability": group.get("availability", 1.0)} | plan

    def plan_of(self, keys: Mapping[str, Any]) -> Plan:
        """The other way round."""
        return {name: keys[name] for name in ("count", *self.kind.reads)}

    def among(self, masters: Iterable[Entrant]) -> "AttackQuestion":
        """The same question about those masters."""
        return replace(self, masters=tuple(masters))

    @cached_property
    def _usual(self) -> dict[str, Any]:
        return dict(self.pool.workers[-1])


def a_tenth_of(pool: Scenario) -> int:
    """The size of a small cartel."""
    return math.ceil(pool.pool_size / 10)


def _read_members(members: object, pool: Scenario) -> int:
    most = a_tenth_of(pool) if members is None else int(read_number(MEMBERS, members, "members"))
    if pool.pool_size + most > MAX_WORKERS:
        raise InputError(
            f"{most:,} members and the pool's {pool.pool_size:,} workers are more than the limit "
            f"of {MAX_WORKERS:,}.",
            "members",
        )
    if len(pool.workers) == MAX_ENTRIES["workers"]:
        raise InputError("has as many groups as it may, so the attacker's does not fit.", "workers")
    return most


def _read_denials(deny: object) -> tuple[str, ...]:
    names = {read_key(_PARAMETERS, "deny", name) for name in split_names(deny)}
    return tuple(name for name in DENIALS if name in names)


def _presence(pool: Scenario) -> dict[str, Any]:
    """How often the pool's workers are there for a task, as keys of a group."""
    log, counts = pool.log, [group.count for group in pool.workers]
    answering = len(np.unique(log.arrays.workers)) * len(log.tasks) if log else 0
    logged = len(log.arrays.workers) / answering if log and answering else 1
    ends = [
        np.multiply(span_ends(group.availability), group.coverage)
        * (logged if group.type in LOGGED_TYPES else 1)
        for group in pool.workers
    ]
    low, high = (float(f"{end:.3g}") for end in np.average(ends, axis=0, weights=counts))
    spell = max(pool.workers, key=lambda group: group.count).spell
    return {"availability": (low, high) if low < high else low, "spell": spell}


def _notes(pool: Scenario, unsearched: list[str]) -> list[str]:
    notes = []
    if any(key in event.set for event in pool.events for key in WHO):
        notes.append(
            "The scenario changes the master or its rule in mid-run. That is left out here, so "
            "that each master plays every round."
        )
    if unsearched:
        notes.append(
            f"There is no range to search for {joined(list(map(repr, unsearched)))}, so every plan "
            f"has the default there. To search it, give a range such as {unsearched[0]}=0..50."
        )
    return notes
