"""Turns a scenario into the engine's arrays."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np

from simcore.engine.luck import FIRST_TRAIT
from simcore.engine.ranking import new_ranking
from simcore.engine.rivals.desk import kept_count
from simcore.engine.roster import EVERY_TASK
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
from simcore.scenario import Master, Scenario
from simcore.scenario.answer_log import Answers
from simcore.scenario.rosters import drawn_coverage, has_rosters, skips_missing
from simcore.scenario.schema import SELECTIONS, span_ends

_NO_LOG = Answers(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0, np.int16))


def make_plan(scenario: Scenario) -> Plan:
    """All of the scenario but its seed, its length and its rivals' code. For this process only."""
    log = scenario.log.arrays if scenario.log else _NO_LOG
    coverage = drawn_coverage(scenario) if has_rosters(scenario) else np.zeros(0)
    ends = np.rint(coverage * EVERY_TASK).astype(np.int64).cumsum()
    shuffles = not scenario.log or scenario.log.order == "shuffled"
    masters, changes = _masters(scenario), _changes(scenario)
    return Plan(masters, changes, log, shuffles, skips_missing(scenario), ends)


def make_state(scenario: Scenario, plan: Plan) -> State:
    """Room for one run at a time."""
    size, team = scenario.pool_size, scenario.most_selected
    return State(
        pool=np.zeros(size, WORKER),
        ranking=new_ranking(size),
        team=np.zeros(team, np.uint32),
        answers=np.zeros(team, np.int64),
        payoffs=np.zeros(team),
        weights=np.zeros(int(plan.log.answers.max(initial=1)) + 1 + team),
        places=np.zeros(team, np.uint32),
        taken=np.zeros(size, np.bool_),
        task_order=np.zeros(len(plan.log.starts) - 1, np.int32),
        roster=np.zeros(len(plan.coverage), np.uint32),
        kept_team=np.zeros(team, np.uint32),
    )


def _masters(scenario: Scenario) -> Array:
    restarts = {event.round for event in scenario.events if "p_audit" in event.set}
    rows, mechanism = [], ""
    for row, (round_number, master) in enumerate(scenario.masters()):
        takes_over, mechanism = master.mechanism != mechanism, master.mechanism
        values = _settings(master) | {"round": round_number, "row": row, "takes_over": takes_over}
        if not (takes_over or round_number in restarts or master.kind.is_rival):
            values["p_audit"] = np.nan
        rows.append(tuple(values[name] for name in MASTER.names or ()))
    return np.array(rows, MASTER)


def _settings(master: Master) -> dict[str, Any]:
    kind, settings = master.kind, dict(vars(master))
    if kind.is_rival:
        # It has no floor to converge to. Its workers' truthfulness is only a count of its audits.
        rate = getattr(master, kind.audit_rate) if kind.audit_rate else 0.0
        settings |= {"p_audit": rate, "p_audit_min": -1.0, "reputation": "linear"}
    return settings | {
        "rule": rule_address(find_rule(settings["reputation"])),
        "selection": list(SELECTIONS).index(master.selection),
        # ε = 0.6 means 3/5, not the float nearest to it.
        "epsilon_error": float(Fraction(repr(master.epsilon)) - Fraction(master.epsilon)),
        "rival": 0,
        "kept_count": kept_count(kind),
        "audits": kind.audits,
        "keeps": bool(kind.keeps),
    }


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
