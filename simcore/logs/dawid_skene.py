"""Dawid and Skene's (1979) estimate of each task's label, from the workers' answers alone.

It starts from the vote, and then in turn estimates how each worker errs and weighs the answers
again. Its start, floor and stopping rule are crowd-kit's, so that an analyst gets the same labels.
Where a confusion matrix for each worker would be too large or too empty, it is the one-coin model.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simcore.logs.column import Codes

Numbers = NDArray[np.integer[Any]]
Chances = NDArray[np.float64]

MOST_LABELS = 50
_MOST_CELLS = 5_000_000  # answers times labels
_ANSWERS_A_LABEL = 2
_MOST_STEPS = 100
_EFFORT = 100_000_000  # cells, over all the steps
_TOLERANCE = 1e-5
_FLOOR = 1e-10


def dawid_skene(tasks: Numbers, workers: Numbers, answers: Numbers) -> Codes:
    """The likeliest label of each task from 0 to the highest, or −1 for one that has no answer.

    The arrays have an entry for each answer. Ties are broken by lot, the same way every time.
    """
    result = np.full(int(tasks.max(initial=-1)) + 1, -1, np.int32)
    if tasks.size:
        (answered, tasks), (labels, answers) = _in_use(tasks), _in_use(answers)
        model = _by_confusion if has_matrices(workers, answers) else _by_accuracy
        result[answered] = labels[model(tasks, _in_use(workers)[1], answers)]
    return result


def has_matrices(workers: Numbers, answers: Numbers) -> bool:
    """Whether each worker gets a confusion matrix, or only an accuracy.

    A matrix learns nothing from a worker's only answer, so where most workers give few, the full
    model would give every task the commonest label.
    """
    labels = np.count_nonzero(np.bincount(answers))
    if labels > MOST_LABELS or labels * len(answers) > _MOST_CELLS:
        return False
    answered = np.bincount(workers)
    return bool(2 * answered[answered >= _ANSWERS_A_LABEL * labels].sum() >= len(answers))


def _in_use(codes: Numbers) -> tuple[Numbers, Numbers]:
    """The codes that occur, and each entry's place among them."""
    used = np.bincount(codes) > 0
    return np.flatnonzero(used), (np.cumsum(used) - 1)[codes]


def _lots(shape: tuple[int, ...]) -> Chances:
    """Larger than a rounding error, and smaller than any difference that means something."""
    return np.random.default_rng(0).random(shape) * 1e-12


def _by_confusion(tasks: Numbers, workers: Numbers, answers: Numbers) -> Numbers:
    """The full model. Its arrays have a row for each true label."""
    labels, sizes = int(answers.max()) + 1, np.bincount(tasks)
    # Only what a worker has said has a cell in its matrix.
    cells, said = _in_use(workers * labels + answers)
    owners = cells // labels
    votes = np.bincount(answers * len(sizes) + tasks, minlength=labels * len(sizes))
    belief, before = votes.reshape(labels, -1) / sizes, -np.inf
    for step in range(min(_MOST_STEPS, _EFFORT // (labels * len(tasks)))):
        prior = np.log(belief.mean(axis=1).clip(_FLOOR))
        fit = prior @ belief @ sizes - np.sum(belief * np.log(belief.clip(_FLOOR)))
        scores = np.empty_like(belief)
        for label in range(labels):
            counts = np.bincount(said, belief[label].take(tasks)).clip(_FLOOR)
            confusion = np.log(counts / np.bincount(owners, counts).take(owners))
            fit += np.sum(counts * confusion)
            scores[label] = prior[label] + np.bincount(tasks, confusion.take(said))
        if step:
            if fit - before < _TOLERANCE * len(tasks):
                break
            before = fit
        belief = np.exp(scores - scores.max(axis=0))
        belief /= belief.sum(axis=0)
    likeliest: Numbers = (belief + _lots(belief.shape)).argmax(axis=0)
    return likeliest


def _by_accuracy(tasks: Numbers, workers: Numbers, answers: Numbers) -> Numbers:
    """The one-coin model, in which a task's label is one of those that it was given."""
    labels, sizes, answered = int(answers.max()) + 1, np.bincount(tasks), np.bincount(workers)
    options, said = np.unique(tasks * labels + answers, return_inverse=True)
    task_of = options // labels
    starts = np.searchsorted(task_of, np.arange(len(sizes)))
    belief = np.bincount(said) / sizes[task_of]
    for _ in range(max(1, min(_MOST_STEPS, _EFFORT // (5 * len(tasks))))):
        # One right and one wrong answer are added, so that nobody is taken for infallible.
        accuracy = (np.bincount(workers, belief.take(said)) + 1) / (answered + 2)
        weights = np.log(accuracy * max(labels - 1, 1) / (1 - accuracy))
        scores = np.bincount(said, weights.take(workers))
        odds = np.exp(scores - np.maximum.reduceat(scores, starts).take(task_of))
        belief, before = odds / np.bincount(task_of, odds).take(task_of), belief
        if np.abs(belief - before).mean() < _TOLERANCE:
            break
    belief += _lots(belief.shape)
    best = np.flatnonzero(belief == np.maximum.reduceat(belief, starts).take(task_of))
    return options[best[np.searchsorted(best, starts)]] % labels
