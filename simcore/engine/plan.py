"""Turns a scenario into the engine's arrays."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np

from simcore.engine.luck import FIRST_TRAIT
from simcore.engine.ranking import new_ranking
from simcore.engine.rules import rule_address
from simcore.engine.state import (
    CHANGE,
    MASTER,
    SPAN_TRAITS,
    TYPE_CODES,
    UNCHANGED,
    WHOLE_TRAITS,
    WORKER,
    Array,
    Plan,
    State,
)
from simcore.reputation import find_rule
from simcore.scenario import Scenario
from simcore.scenario.answer_log import Answers
from simcore.scenario.schema import SELECTIONS, span_ends

_NO_LOG = Answers(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0, np.int16))


def make_plan(scenario: Scenario) -> Plan:
    """All of the scenario but its seed and length. Valid in this process only."""
    log = scenario.log.arrays if scenario.log else _NO_LOG
    return Plan(_masters(scenario), _changes(scenario), log)


def make_state(scenario: Scenario, plan: Plan) -> State:
    """Room for one run at a time."""
    size, team = scenario.pool_size, scenario.most_selected
    return State(
        pool=np.zeros(size, WORKER),
        ranking=new_ranking(size),
        team=np.zeros(team, np.uint32),
        answers=np.zeros(team, np.int64),
        payoffs=np.zeros(team),
        weights=np.zeros(int(plan.log.answers.max(initial=1)) + 1),
        places=np.zeros(team, np.uint32),
        taken=np.zeros(size, np.bool_),
        task_order=np.zeros(len(plan.log.starts) - 1, np.int32),
    )


def _masters(scenario: Scenario) -> Array:
    settings = dict(scenario.master)
    rows = [_master_row(0, settings)]
    events = (event for event in scenario.timeline() if event.workers is None)
    for round_number, together in groupby(events, lambda event: event.round):
        settings["p_audit"] = np.nan
        for event in together:
            settings |= event.set
        rows.append(_master_row(round_number, settings))
    return np.array(rows, MASTER)


def _master_row(round_number: int, settings: Mapping[str, Any]) -> tuple[Any, ...]:
    epsilon = settings["epsilon"]
    row = {
        **settings,
        "round": round_number,
        "rule": rule_address(find_rule(settings["reputation"])),
        "selection": list(SELECTIONS).index(settings["selection"]),
        # ε = 0.6 means 3/5, not the float nearest to it.
        "epsilon_error": float(Fraction(repr(epsilon)) - Fraction(epsilon)),
    }
    return tuple(row[name] for name in MASTER.names or ())


def _changes(scenario: Scenario) -> Array:
    rows, first = [], 0
    for group in scenario.workers:
        rows.append(_change_row(0, first, first + group.count, vars(group)))
        first += group.count
    for event in scenario.timeline():
        # Consecutive workers share a row.
        for _, run in groupby(enumerate(sorted(set(event.workers or ()))), lambda p: p[1] - p[0]):
            numbers = [number for _, number in run]
            rows.append(_change_row(event.round, numbers[0], numbers[-1] + 1, event.set))
    return np.array(rows, CHANGE)


def _change_row(
    round_number: int, first: int, last: int, traits: Mapping[str, Any]
) -> tuple[Any, ...]:
    spans = [
        (*span_ends(traits.get(trait, np.nan)), purpose)
        for purpose, trait in enumerate(SPAN_TRAITS, FIRST_TRAIT)
    ]
    wholes = [traits.get(trait, UNCHANGED) for trait in WHOLE_TRAITS]
    return (*spans, round_number, first, last, *(TYPE_CODES.get(one, one) for one in wholes))
