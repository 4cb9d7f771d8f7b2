"""What a scenario's students chose, whether or not they then got the task."""

import numpy as np

from simcore.engine.state import SILENT, TRUTH, Array
from simcore.explain.students import students_of
from simcore.scenario import Scenario


def share_who_cheated(scenario: Scenario) -> Array:
    """For each task of the log, among the students who moved. It is NaN if none did."""
    if not scenario.log:
        return np.zeros(0)
    log, size = scenario.log.arrays, len(scenario.log.tasks)
    tasks = np.repeat(np.arange(size), np.diff(log.starts))
    moved = np.isin(log.workers, students_of(scenario)) & (log.answers != SILENT)
    moves = np.bincount(tasks[moved], minlength=size)
    cheats = np.bincount(tasks[moved & (log.answers > TRUTH)], minlength=size)
    return shares(cheats, moves)


def shares(parts: Array, wholes: Array) -> Array:
    """Each part of its whole, or NaN where the whole is 0."""
    return np.asarray(np.divide(parts, wholes, out=np.full(len(parts), np.nan), where=wholes > 0))
