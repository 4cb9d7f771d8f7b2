"""The measures that runs are compared by. Less is better in each."""

from typing import NamedTuple

import numpy as np

from simcore.engine.state import Array
from simcore.errors import InputError, quote, suggest


class Measure(NamedTuple):
    """A field of the summary, with its title and how a sentence counts it."""

    title: str
    unit: str


CHARTED = {
    "rounds_to_converge": Measure("Rounds until convergence", "rounds until convergence"),
    "audits_to_converge": Measure("Audits until convergence", "audits until convergence"),
    "wrong_before": Measure("Wrong until convergence", "wrong results until convergence"),
    "wrong_after": Measure("Wrong after convergence", "wrong results after convergence"),
    "unanswered_after": Measure(
        "Unanswered after convergence", "unanswered tasks after convergence"
    ),
    "cost": Measure("Cost", "cost"),
}
MEASURES = CHARTED | {
    "audits": Measure("Audits in all", "audits in all"),
    "wrong": Measure("Wrong in all", "wrong results in all"),
    "unanswered": Measure("Unanswered in all", "unanswered tasks in all"),
}


def find_measure(name: str) -> Measure:
    """The measure of that name."""
    if name not in MEASURES:
        raise InputError(f"{quote(name)} is not a measure. {suggest(name, MEASURES)}", "measure")
    return MEASURES[name]


def values_of(rows: Array, measure: str) -> Array:
    """A measure of each row. A run that never converged has NaN for its rounds."""
    values: Array = rows[measure].astype(float)
    if measure == "rounds_to_converge":
        values[~rows["converged"]] = np.nan
    return values
