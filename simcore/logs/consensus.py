"""The workers' consensus, in place of the truths that a log lacks."""

import numpy as np

from simcore.logs.column import Codes
from simcore.logs.dawid_skene import dawid_skene


def fill_truths(
    given: Codes, tasks: Codes, workers: Codes, answers: Codes, notes: list[str]
) -> Codes:
    """Each task's truth, where 0 in `given` means none. What was done is added to `notes`."""
    lacking = given == 0
    count = int(lacking.sum())
    if not count:
        notes.append("Every task has a truth, so the consensus option changed nothing.")
        return given
    agreed = np.zeros_like(given)
    estimate = dawid_skene(tasks, workers, answers)
    agreed[: len(estimate)] = estimate
    truths = np.where(lacking, agreed, given)
    notes.append(
        f"Tasks with a given truth: {len(given) - count:,}. Tasks with the workers' consensus "
        f"(Dawid-Skene) in its place: {count:,}. A mistake that most workers share goes unseen."
    )
    sizes = np.bincount(tasks, minlength=len(given))
    backers = np.bincount(tasks[answers == truths[tasks]], minlength=len(given))
    if alone := np.count_nonzero(lacking & (sizes == 1)):
        notes.append(
            f"The consensus is weak on tasks with a single answer, which agrees with itself: "
            f"{alone:,} of {count:,}."
        )
    if split := np.count_nonzero(lacking & (2 * backers <= sizes)):
        notes.append(
            f"The consensus is weak on tasks where no more than half the answers agree with it: "
            f"{split:,} of {count:,}."
        )
    return truths
