"""Scores a student's settings over many seeds."""

from collections.abc import Mapping
from dataclasses import dataclass

from simcore.engine.machine import Machine, new_runs
from simcore.errors import InputError, quote, suggest
from simcore.lessons.lesson import Challenge
from simcore.scenario import Scenario
from simcore.scenario.keys import clean_path
from simcore.scenario.schema import MAX_SEED


@dataclass(frozen=True)
class Score:
    """Means over all the challenge's seeds, in the units of its targets."""

    cost: float
    error: float
    audits: float  # the share of tasks audited
    cost_met: bool
    error_met: bool
    won: bool


def seeds_from(scenario: Scenario, count: int) -> list[int]:
    """The seeds that a batch of that many runs has."""
    return [(scenario.seed + run) % (MAX_SEED + 1) for run in range(count)]


def entry_for(challenge: Challenge, settings: Mapping[str, object]) -> Scenario:
    """The challenge's scenario with a student's settings, keyed `select` or `master.select`."""
    changes = {clean_path(key).removeprefix("master."): value for key, value in settings.items()}
    for key in changes.keys() - set(challenge.keys):
        raise InputError(f"{quote(key)} may not be set here. {suggest(key, challenge.keys)}")
    return challenge.scenario.with_settings({f"master.{k}": value for k, value in changes.items()})


def score_challenge(challenge: Challenge, settings: Mapping[str, object]) -> Score:
    """Play the challenge with these settings. The same settings always score the same."""
    scenario = entry_for(challenge, settings)
    runs = new_runs(seeds_from(scenario, challenge.seeds))
    Machine(scenario).play(runs, [scenario.rounds])
    tasks = challenge.seeds * scenario.rounds
    cost = float(runs["cost"].sum() / tasks)
    error = float((runs["wrong"] + runs["unanswered"]).sum() / tasks)
    cost_met, error_met = cost <= challenge.max_cost, error <= challenge.max_error
    audits = float(runs["audits"].sum() / tasks)
    return Score(cost, error, audits, cost_met, error_met, won=cost_met and error_met)
