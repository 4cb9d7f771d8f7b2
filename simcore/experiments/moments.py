"""The round at which to open one of a batch's runs, to see why a measure is what it is."""

import numpy as np

from simcore.engine.state import UNANSWERED, WRONG
from simcore.experiments.batch import SLICE_EFFORT
from simcore.experiments.relevance import UNTIL
from simcore.experiments.results import Results
from simcore.scenario.effort import planning_effort, run_effort
from simcore.simulation import Simulation

# What each measure counts: an outcome, or else audits.
_COUNTED = {
    "audits_to_converge": None,
    "audits": None,
    "wrong_before": WRONG,
    "wrong_after": WRONG,
    "wrong": WRONG,
    "unanswered_after": UNANSWERED,
    "unanswered": UNANSWERED,
}
_SETTING_UP = 5_000  # a simulation, in the units of `SLICE_EFFORT`


class Moments:
    """Finds the round in which a run's measure reached its final value.

    A batch keeps only totals, so the run is played again. That must never hold a page up: once
    its allowance is spent, it gives the last round that the measure covers, which shows the same
    total.
    """

    def __init__(self, results: Results) -> None:
        self._settings = results.settings
        # Results that are still filling in are shown many times over.
        self._allowance = 10 * SLICE_EFFORT if results.complete else SLICE_EFFORT // 2
        self._found: dict[tuple[int, int, str], int] = {}

    def round_of(self, setting: int, run: np.void, measure: str) -> int:
        """For one of a setting's rows. It is 0 for a count of something that never happened."""
        key = (setting, int(run["seed"]), measure)
        if key not in self._found:
            self._found[key] = self._find(setting, run, measure)
        return self._found[key]

    def _find(self, setting: int, run: np.void, measure: str) -> int:
        scenario = self._settings[setting].scenario
        is_cut = measure in UNTIL and run["converged"]
        end = int(run["rounds_to_converge"]) if is_cut else scenario.rounds
        if measure not in _COUNTED:
            return end
        if not run[measure]:
            return 0
        effort = _SETTING_UP + planning_effort(scenario) + run_effort(scenario)
        if effort > self._allowance:
            return end
        self._allowance -= effort
        latest, outcome = end, _COUNTED[measure]
        for part in Simulation(scenario.model_copy(update={"seed": int(run["seed"])})).stream(end):
            counted = part.round[part.audited if outcome is None else part.outcome_code == outcome]
            latest = int(counted[-1]) if counted.size else latest
        return latest
