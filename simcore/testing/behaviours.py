"""What any type of worker must do."""

import re
from typing import Any

import numpy as np

from simcore.explain import explain_round, explain_worker
from simcore.explain.behaviours import FAILED
from simcore.masters import BUILT_IN, PAPER
from simcore.scenario import Scenario
from simcore.simulation import Simulation
from simcore.testing.suite import (
    group,
    pool,
    require,
    require_repeatable,
    require_same_compiled,
    require_saved,
)
from simcore.workers import find_type

_THEIRS = range(6)  # the workers of the type that is checked, in two groups
_ROUNDS = 150


def plays_under_every_master(name: str) -> None:
    """It must play under every built-in master, among others and alone."""
    for mechanism in BUILT_IN:
        Simulation(_among_others(name, mechanism)).advance()
        Simulation(pool(group(name), mechanism=mechanism, select=1, log=_log(name, 1))).advance(50)


def plays_at_the_ends_of_its_keys(name: str) -> None:
    """It must play with each of its keys at its lowest and its highest, and those must be saved."""
    for key in find_type(name).keys:
        for value in (False, True) if isinstance(key.default, bool) else (key.low, key.high):
            scenario = _among_others(name).with_settings({f"workers.0.{key.name}": value})
            Simulation(scenario).advance()
            require(dict(scenario.workers[0])[key.name] == value, f"{key.name} was lost.")
            require_saved(scenario)


def keeps_real_numbers(name: str) -> None:
    """Its numbers must stay finite. The root or logarithm of a number below 0 is not."""
    simulation = Simulation(_among_others(name))
    simulation.advance()
    after = simulation.pool(list(_THEIRS))
    kind = find_type(name)
    for keeps, numbers in ((kind.keeps, after.own), (kind.group_keeps, after.of_group)):
        for kept in keeps:
            values = numbers[kept.name]
            require(np.isfinite(values).all(), f"{kept.name} became {values.tolist()}.")


def is_repeatable(name: str) -> None:
    """A seed must give one run, however that is played. Keep numbers only where you declare."""
    for mechanism in (PAPER, "gold"):
        require_repeatable(_among_others(name, mechanism))


def leaves_others_their_luck(name: str) -> None:
    """It must not change the luck of any other worker."""
    everyone = {"master.select": 12, "log": _log(name, 12)}
    theirs, usual = (
        Simulation(_among_others(one).with_settings(everyone)).run().answer[:, len(_THEIRS) :]
        for one in (name, "altruistic")
    )
    require(np.array_equal(theirs, usual), "Another worker's answer differed.")


def can_begin_in_mid_run(name: str) -> None:
    """An event must be able to give a worker this type, and change nothing before then."""
    usual = _among_others("altruistic").with_settings({"log": _log(name, 12)})
    event = {"round": 50, "workers": list(_THEIRS), "set": {"type": name}}
    changed = Simulation(usual.with_settings({"events": [event]}))
    require(list(changed.run(49)) == list(Simulation(usual).run(49)), "An earlier round differed.")
    changed.advance()
    require(set(changed.pool(list(_THEIRS)).type) == {name}, "The workers kept their old type.")


def is_explained(name: str) -> None:
    """Why? and the inspector must explain it, and keep it from the master's view."""
    for mechanism in (PAPER, "gold"):
        scenario = _among_others(name, mechanism)
        for number in (*range(1, 6), *range(10, _ROUNDS, 20)):
            words = (
                f"{explain_round(scenario, number)} {explain_worker(scenario, number, 0).traits}"
            )
            odd = re.search(rf"\b(nan|inf|None)\b|{FAILED}[^)]*", words)
            require(not odd, f"In round {number} it said {odd and odd[0]!r}.")
            blind = str(explain_round(scenario, number, masters_view=True))
            require(f"({name}" not in blind, f"In round {number} the master's view named it.")


def is_the_same_compiled(name: str) -> None:
    """It must give the very same run compiled as in plain Python."""
    for mechanism in (PAPER, "gold"):
        require_same_compiled(_among_others(name, mechanism))


def _among_others(name: str, mechanism: str = PAPER) -> Scenario:
    return pool(
        group(name, 4),
        group(name, 2, availability=0.7, colludes=False),
        group("altruistic", 4, availability=0.9),
        group("faulty", 2, p_cheat=0.3),
        log=_log(name, 12),
        rounds=_ROUNDS,
        mechanism=mechanism,
        penalty=0.5,
    )


def _log(name: str, size: int) -> dict[str, Any] | None:
    """For a type whose answers are in one."""
    answers = ([f"{one}:{(one + task) % 3 // 2}" for one in range(size)] for task in range(5))
    tasks = [" ".join(["0", *row]) for row in answers]
    return {"labels": ["work", "cheat"], "tasks": tasks} if find_type(name).is_logged else None


CHECKS = (
    plays_under_every_master,
    plays_at_the_ends_of_its_keys,
    keeps_real_numbers,
    is_repeatable,
    leaves_others_their_luck,
    can_begin_in_mid_run,
    is_explained,
    is_the_same_compiled,
)
