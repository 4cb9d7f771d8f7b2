"""What an analyst would do in a master's place: buy some answers, and run Dawid-Skene on them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from simcore.engine.state import Array
from simcore.logs.answers import Log
from simcore.logs.dawid_skene import dawid_skene, has_matrices
from simcore.scenario import Scenario


def analyse(log: Log, scenario: Scenario, runs: int) -> dict[str, Array]:
    """A master's measures for one task, on each seed, at the scenario's `select` and `reward`.

    It takes as many tasks as the scenario has rounds, but none twice. Like a master, it pays for
    each answer that equals its result.
    """
    counts = np.zeros((4, runs))
    size = min(scenario.rounds, len(log.truths))
    for run, bought in enumerate(_purchases(log, scenario, runs)):
        asked, answers = log.tasks[bought], log.answers[bought]
        results = dawid_skene(asked, log.workers[bought], answers)
        answered = np.flatnonzero(results >= 0)
        wrong = np.count_nonzero(results[answered] != log.truths[answered])
        paid = np.count_nonzero(answers == results[asked])
        counts[:, run] = wrong, size - len(answered), len(bought), paid * scenario.master.reward
    rates = dict(zip(("wrong", "unanswered", "replies", "cost"), counts / size, strict=True))
    return rates | {"audits": np.zeros(runs)}


def keeps_matrices(log: Log, scenario: Scenario) -> bool:
    """Whether the first run's answers are enough for the full model."""
    bought = next(_purchases(log, scenario, 1))
    return has_matrices(log.workers[bought], log.answers[bought])


def _purchases(log: Log, scenario: Scenario, runs: int) -> Iterator[NDArray[np.intp]]:
    """Each run's answers, as places in the log."""
    count = len(log.truths)
    starts = np.searchsorted(log.tasks, np.arange(count + 1))
    for run in range(runs):
        luck = np.random.default_rng(scenario.seed + run)
        tasks = np.sort(luck.choice(count, min(scenario.rounds, count), replace=False))
        yield _draw(starts[tasks], starts[tasks + 1], scenario.master.select, luck)


def _draw(
    starts: NDArray[np.intp], ends: NDArray[np.intp], most: int, luck: np.random.Generator
) -> NDArray[np.intp]:
    """Up to `most` places from each range, at random."""
    sizes = ends - starts
    ranges = np.repeat(np.arange(len(sizes)), sizes)
    within = np.arange(len(ranges)) - (np.cumsum(sizes) - sizes)[ranges]
    shuffled = np.argsort(ranges + luck.random(len(ranges)) / 2)
    places: NDArray[np.intp] = (starts[ranges] + within)[shuffled[within < most]]
    return places
