"""Finds workers with their own words for the labels, where no truth would give them away."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from simcore.errors import InputError
from simcore.logs.column import Codes
from simcore.logs.label_options import ask_for_pairs
from simcore.logs.meanings.marking import Counts, Marking, some_of

_MOST_LABELS = 60
_SUSPECT, _TELLING = 2, 5  # how often the givers of one label should have given the other
_LEAD, _CLEAR_LEAD = 0.1, 1.1  # The second is divided by the root of the number of answers.


def check_workers_match(marking: Marking) -> None:
    """Stop at two labels that go to the same tasks, but never come from the same worker."""
    said = marking.said()
    codes = np.argsort(-said, kind="stable")[: min(np.count_nonzero(said), _MOST_LABELS)]
    if len(codes) < 2:
        return
    place = np.full(len(said), -1)
    place[codes] = np.arange(len(codes))
    rows = place[marking.answers] >= 0
    workers, tasks = marking.workers[rows], marking.tasks[rows]
    answers = place[marking.answers[rows]]
    gives = np.zeros((len(codes), workers.max() + 1), bool)
    gives[answers, workers] = True
    missed = _missed(gives, np.bincount(workers), said[codes] / said.sum())
    is_truth = marking.true()[codes] > 0
    missed[np.outer(is_truth, is_truth)] = 0

    leads, clear = np.zeros_like(missed), np.zeros_like(missed, bool)
    for one in np.flatnonzero(missed.max(axis=1) >= _SUSPECT).tolist():
        lead, size = _leads(tasks, answers, gives[one][workers], one)
        leads[one] = lead * (missed[one] >= _SUSPECT)
        least = _CLEAR_LEAD / max(size, 1) ** 0.5
        clear[one] = (lead >= least) & (missed[one] >= _TELLING)
    # Each must point to the other. A worker who always gives one word points to nothing.
    leads = np.minimum(leads, leads.T)
    if (clear & (leads > _LEAD)).any():
        pairs = sorted((codes[one], codes[other]) for one, other in _pairs(leads, missed))
        ones, others = (list(dict.fromkeys(side)) for side in zip(*pairs, strict=True))
        raise InputError(
            f"{marking.name}: answers may be spelt in two ways, so that workers can never agree. "
            f"Some give {some_of(map(marking.quote, ones), len(ones))}, where others give "
            f"{some_of(map(marking.quote, others), len(others))}. "
            + ask_for_pairs([(marking.labels[one], marking.labels[other]) for one, other in pairs]),
            "same",
        )


def _missed(
    gives: NDArray[np.bool_], sizes: Counts, shares: NDArray[np.float64]
) -> NDArray[np.float64]:
    """For two labels that no worker mixes, how many answers would have mixed them by chance."""
    packed = np.packbits(gives, axis=1)
    apart = np.array([~(givers & packed).any(axis=1) for givers in packed])
    expected = np.outer([(sizes[givers] - 1).sum() for givers in gives], shares)
    return np.where(apart, expected + expected.T, 0.0)


def _leads(
    tasks: Codes, answers: Counts, camp: NDArray[np.bool_], label: int
) -> tuple[NDArray[np.float64], int]:
    """How much likelier each label is from others, where the camp gives `label` than where not."""
    outside = np.bincount(tasks[~camp], minlength=tasks.max() + 1)
    shares, sizes = [], []
    for rows in (answers == label, camp & (answers != label)):
        votes = np.bincount(tasks[rows], minlength=len(outside)) * (outside > 0)
        weights = (votes / np.maximum(outside, 1))[tasks[~camp]]
        sizes.append(int(votes.sum()))
        shares.append(np.bincount(answers[~camp], weights, answers.max() + 1) / max(sizes[-1], 1))
    return (shares[0] - shares[1]) * all(sizes), min(sizes)


def _pairs(leads: NDArray[np.float64], missed: NDArray[np.float64]) -> list[tuple[int, int]]:
    """Each label with the commonest that seems to mean the same. No worker mixes such a group."""
    groups = [{place} for place in range(len(leads))]
    for pair in np.argsort(-leads, axis=None, kind="stable")[: np.count_nonzero(leads > _LEAD)]:
        ones, others = (groups[place] for place in divmod(int(pair), len(leads)))
        if all(missed[two] for two in product(ones, others)):
            groups = [ones | others if group in (ones, others) else group for group in groups]
    return [(place, min(group)) for place, group in enumerate(groups) if place != min(group)]
