"""Which of the master's settings matter to a lane, and what a change of master does to them."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from simcore.masters import PAPER, available_masters
from simcore.reputation import available_rules
from simcore.scenario import Master, Scenario
from simcore.scenario.handing import handing_to

MECHANISM = "master.mechanism"


def keys_read(*lanes: Scenario) -> set[str]:
    """The dotted keys that any of their masters reads, those that events bring in included."""
    return {f"master.{key}" for lane in lanes for kind in lane.mechanisms for key in kind.reads}


def ignored_keys(*lanes: Scenario) -> set[str]:
    """The master's other keys."""
    return {f"master.{key}" for key in Master.parameters()} - keys_read(*lanes)


def resets(scenario: Scenario, keys: Collection[str]) -> dict[str, Any]:
    """The settings that would put those of the master's keys back to their defaults."""
    return {
        f"master.{key}": Master.default(key)
        for key, value in scenario.master
        if f"master.{key}" in keys and value != Master.default(key)
    }


def without_ignored(scenario: Scenario, before: Scenario | None = None) -> Scenario:
    """With defaults for the keys that it ignores, or for those of them that mattered `before`."""
    keys = ignored_keys(scenario) & keys_read(before) if before else ignored_keys(scenario)
    settings = resets(scenario, keys)
    return scenario.with_settings(settings) if settings else scenario


def another(lanes: Sequence[Scenario], copied: Scenario, mechanism: str) -> Mapping[str, Any]:
    """The settings for a new lane: under that master, or else under something that no lane has."""
    masters = [lane.master for lane in lanes]
    if not mechanism and not copied.master.kind.has_reputation:
        named = {master.mechanism for master in masters}
        mechanism = next(name for name in available_masters() if name not in named)
    settings = handing_to(copied, mechanism or PAPER)
    if settings[MECHANISM] == PAPER:
        used = {master.reputation for master in masters if master.kind.has_reputation}
        settings["master.reputation"] = next(name for name in available_rules() if name not in used)
    return settings


def carried_over(lanes: Sequence[Scenario]) -> list[dict[str, Any]]:
    """For each lane, what outlasts a change of preset: a rival, and whatever is being compared."""
    masters = [lane.master for lane in lanes]

    def is_carried(master: Master, key: str) -> bool:
        values = {getattr(other, key) for other in masters if key in other.kind.reads}
        # Beside a rival, the rule is what tells the paper's lane apart.
        tells_apart = key == "reputation" and not all(one.kind.has_reputation for one in masters)
        is_own = key in ("mechanism", "max_asked", *(own.name for own in master.kind.keys))
        return len(values) > 1 or tells_apart or (is_own and master.mechanism != PAPER)

    return [
        {f"master.{key}": getattr(one, key) for key in one.kind.reads if is_carried(one, key)}
        for one in masters
    ]
