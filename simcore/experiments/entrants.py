"""The masters as they are set against one another: each rival, and the paper's under each rule."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from simcore.errors import InputError, quote, suggest
from simcore.masters import PAPER, available_masters
from simcore.reputation import available_rules, find_rule
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Master, Scenario
from simcore.scenario.handing import with_master

OURS = "confidence"
WHO = ("mechanism", "reputation")  # the keys that make an entrant


class Entrant(NamedTuple):
    """A rival, or the paper's master under one rule."""

    name: str  # such as `gold` or `paper:linear`
    title: str
    mechanism: str
    reputation: str

    @property
    def keys(self) -> dict[str, str]:
        """What makes it the master of a scenario."""
        return {key: getattr(self, key) for key in WHO}

    @property
    def settings(self) -> dict[str, str]:
        """Those of its keys that differ from the defaults, as `with_settings` takes them."""
        own = self.keys.items()
        return {f"master.{key}": value for key, value in own if value != Master.default(key)}

    def playing(self, pool: Scenario) -> Scenario:
        """That pool, which has been `levelled`, under this master."""
        # A pool that suits the paper's master suits any, and a large one is slow to check again.
        return pool.model_copy(update={"master": pool.master.model_copy(update=self.keys)})


def levelled(pool: Scenario, **settings: object) -> Scenario:
    """The pool, ready for any entrant. No event changes its master, nor those other settings."""
    return with_master(pool, **{key: Master.default(key) for key in WHO}, **settings)


def entrants_for(pools: Sequence[Scenario], rules: Iterable[str] = ()) -> tuple[Entrant, ...]:
    """Every rival, after the paper's master under its own rules, the pools' and those others."""
    # Whoever brings a rule of their own wants to know where it stands.
    masters = [master for pool in pools for _, master in pool.masters()]
    own = [master.reputation for master in masters if master.mechanism == PAPER]
    entrants: dict[str, Entrant] = {}
    for rule in dict.fromkeys([*PAPER_RULES, *own, *rules]):
        title = unique(f"Paper ({find_rule(rule).title})", entrants)
        entrants[title] = Entrant(f"{PAPER}:{rule}", title, PAPER, rule)
    for name, kind in available_masters().items():
        if not kind.has_reputation:
            title = unique(kind.title + (" (ours)" if name == OURS else ""), entrants)
            entrants[title] = Entrant(name, title, name, Master.default("reputation"))
    return tuple(entrants.values())


def every_entrant() -> dict[str, Entrant]:
    """By name, with the paper's master under every rule that is loaded."""
    return {one.name: one for one in entrants_for([], available_rules())}


def find_entrants(names: object, scenario: Scenario) -> tuple[Entrant, ...]:
    """By names such as `gold` or `paper:beta`, which commas may join.

    Plain `paper` has the scenario's rule.
    """
    known, found = every_entrant(), {}
    for typed in split_names(names):
        name = "-".join(typed.lower().replace("_", " ").split())
        name = f"{PAPER}:{scenario.master.reputation}" if name == PAPER else name
        if name not in known:
            raise InputError(f"{quote(typed)} is not a master. {suggest(name, known)}", "master")
        found[name] = known[name]
    if not found:
        raise InputError("none is chosen; choose at least one.", "master")
    return tuple(found.values())


def split_names(names: object) -> list[str]:
    """One name or a list of them, any of which may be several that commas join."""
    listed = [names] if isinstance(names, str) or not isinstance(names, Iterable) else names
    return list(filter(str.strip, re.split("[,;]", ",".join(map(str, listed)))))


def unique(title: str, taken: Iterable[str]) -> str:
    """The title, with a number if it is taken."""
    known = set(taken)
    numbered = (f"{title} ({number})" for number in range(2, len(known) + 2))
    return next(one for one in (title, *numbered) if one not in known)
