"""What any reputation rule must do."""

import math
import re

import numpy as np

from simcore.explain import explain_round, explain_worker
from simcore.glossary import glossary
from simcore.reputation import RuleSettings, find_rule
from simcore.scenario import Master
from simcore.simulation import Simulation
from simcore.testing.suite import (
    group,
    pool,
    require,
    require_repeatable,
    require_same_compiled,
    require_saved,
)

MIXED = group("altruistic", 2), group("faulty", 4, availability=0.8, p_cheat=[0, 0.6])


def gives_the_engine_its_value(name: str) -> None:
    """The engine must use the value, from 0 to 1, that the function gives."""
    scenario = pool(*MIXED, reputation=name, p_audit_min=0.4, epsilon=0.7, streak_threshold=3)
    master, simulation = scenario.master, Simulation(scenario)
    settings = RuleSettings(master.epsilon, master.streak_threshold, master.forgetting)
    for _ in range(60):
        everyone = simulation.pool()
        for worker, used in enumerate(everyone.truthfulness):
            try:
                given = find_rule(name).truthfulness(everyone.track_record(worker), settings)
            except ArithmeticError:  # In a run, that is an infinity which the rule may then cap.
                continue
            top, bottom, power = (*given, 0)[:3] if isinstance(given, tuple) else (given, 1, 0)
            value = top / bottom * master.epsilon**power
            is_used = 0 <= value <= 1 and math.isclose(used, value, rel_tol=1e-12)
            require(is_used, f"It gave {value}, and the engine used {used}.")
        simulation.step()


def prefers_the_honest(name: str) -> None:
    """After many audits, the honest must stand above the liars."""
    workers = group("altruistic", 2), group("malicious", 3)
    simulation = Simulation(pool(*workers, reputation=name, p_audit=1, p_audit_min=1))
    simulation.advance()
    values = simulation.pool().truthfulness
    honest, liar = values[:2].min(), values[2:].max()
    require(honest > liar, f"An honest worker had {honest:g}, and a liar {liar:g}.")


def ranks_the_team(name: str) -> None:
    """The team must always be the most reputable workers."""
    simulation = Simulation(pool(*MIXED, reputation=name, select=3, streak_threshold=3))
    for _ in range(100):
        rank = simulation.pool().rank
        team = [worker.id for worker in simulation.step().workers]
        is_best = rank[team].min() >= np.delete(rank, team).max()
        require(is_best, f"In round {simulation.round} a better worker was left out.")


def is_repeatable(name: str) -> None:
    """A seed must give one run, however that is played. Keep nothing between calls."""
    require_repeatable(pool(*MIXED, reputation=name, rounds=100))


def is_offered_saved_and_explained(name: str) -> None:
    """It must be offered in forms, saved in files and explained."""
    scenario, title = pool(*MIXED, reputation=name, p_audit=1), find_rule(name).title
    titles = Master.parameters()["reputation"].options()  # type: ignore[attr-defined]
    require(title in titles[name], "It is not offered under its title.")
    require_saved(scenario)
    require(f"{title} reputation" in [term.word for term in glossary()], "The glossary lacks it.")
    worked_out = explain_worker(scenario, 5, 0).reputation[1]
    require(f"by the {title} rule" in worked_out, "The inspector does not name it.")
    moves = re.search("truthfulness (went from|stayed at)", str(explain_round(scenario, 1)))
    require(moves, "Why? does not say what an audit did.")


def is_the_same_compiled(name: str) -> None:
    """It must give the very same run compiled as in plain Python."""
    require_same_compiled(pool(*MIXED, reputation=name, p_audit_min=0.4, epsilon=0.7))


CHECKS = (
    gives_the_engine_its_value,
    prefers_the_honest,
    ranks_the_team,
    is_repeatable,
    is_offered_saved_and_explained,
    is_the_same_compiled,
)
