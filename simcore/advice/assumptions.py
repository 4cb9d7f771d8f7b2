"""What a recommendation may owe to the way that the pool is modelled, and not to its settings."""

from collections.abc import Iterator
from typing import NamedTuple

from simcore.scenario import Scenario


class Assumption(NamedTuple):
    """Something that the pool takes for granted, and the same scenario without it."""

    reason: str
    otherwise: str
    scenario: Scenario


def assumptions(scenario: Scenario, audits: bool) -> Iterator[Assumption]:
    """Those to try a recommendation without."""
    if awake := _changed(scenario, "sleeper", "wake_streak", 0):
        reason = "its sleepers stay honest until they have earned a record"
        if scenario.master.kind.has_floor and not audits:
            reason = "a sleeper wakes only after it has passed audits, and this master never audits"
        yield Assumption(reason, "If they were awake from the start", awake)
    if not audits and (cheating := _changed(scenario, "rational", "p_cheat", 1)):
        reason = "its rational workers start out honest enough, and no audit would turn them back"
        yield Assumption(reason, "If they began by cheating", cheating)


def _changed(scenario: Scenario, kind: str, key: str, value: float) -> Scenario | None:
    groups = [n for n, group in enumerate(scenario.workers) if group.type == kind and group.count]
    return scenario.with_settings({f"workers.{n}.{key}": value for n in groups}) if groups else None
