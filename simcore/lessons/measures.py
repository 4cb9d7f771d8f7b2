"""What a lesson's facts can measure in a stretch of one run."""

import math
from collections.abc import Callable

import numpy as np

from simcore.engine.state import Array
from simcore.history import NOBODY
from simcore.scenario import Scenario
from simcore.simulation import Simulation


class Stretch:
    """Rounds `first` to `last`, and the workers of interest as they are at the end of them."""

    def __init__(
        self, scenario: Scenario, first: int, last: int, kind: str | None, worker: int | None
    ) -> None:
        simulation = Simulation(scenario)
        self.start = simulation.advance(first - 1)
        self.history = simulation.run(last - first + 1)
        self.end, self.pool = self.history.summary, simulation.pool()
        self.wanted = np.ones(len(self.pool), bool) if kind is None else self.pool.type == kind
        if worker is not None:
            self.wanted &= np.arange(len(self.pool)) == worker

    def count(self, happened: Array | bool = True) -> float:
        """How often it happened to a chosen worker of interest."""
        chosen = self.history.workers
        return float(np.sum(self.wanted[chosen] & (chosen != NOBODY) & happened))

    def ever_caught(self) -> float:
        """How many workers of interest have a failed audit on record."""
        records = self.pool.records[self.wanted]
        return float(np.sum(records["audited"] > records["correct"]))

    def mean(self, values: Array) -> float:
        """The mean over the workers of interest."""
        return float(values[self.wanted].mean()) if self.wanted.any() else math.nan


MEASURES: dict[str, Callable[[Stretch], float]] = {
    "audits": lambda run: run.end.audits - run.start.audits,
    "wrong": lambda run: run.end.wrong - run.start.wrong,
    "unanswered": lambda run: run.end.unanswered - run.start.unanswered,
    "cost": lambda run: run.end.cost - run.start.cost,
    "converged": lambda run: run.end.converged,
    # NaN if it never did, so that no mean can leave such a run out.
    "rounds-to-converge": lambda run: run.end.rounds_to_converge or math.nan,
    "audits-to-converge": lambda run: run.end.audits_to_converge,
    "p-audit": lambda run: run.history.p_audit[-1],
    "workers": lambda run: float(run.wanted.sum()),
    "caught": lambda run: run.ever_caught(),
    "chosen": lambda run: run.count(),
    "replies": lambda run: run.count(run.history.replied),
    "lies": lambda run: run.count(run.history.cheated),
    "p-cheat": lambda run: run.mean(run.pool.p_cheat),
    "responsiveness": lambda run: run.mean(run.pool.responsiveness),
    "truthfulness": lambda run: run.mean(run.pool.truthfulness),
}
