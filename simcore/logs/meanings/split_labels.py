"""A log's labels split into their parts, beside the counts by which such cells are judged."""

from collections.abc import Callable, Hashable
from functools import cache
from typing import NamedTuple

import numpy as np

from simcore.logs.column import Codes
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import Cell, split_cell
from simcore.logs.meanings.marking import Marking

CHOICES = (" or ", "/")  # between right answers, but never between ticked boxes
_MOST_JUDGED = 10_000  # pairs of a truth and an answer


class Pair(NamedTuple):
    """A truth, an answer, and how many rows have both."""

    truth: int
    answer: int
    rows: int


class Cells:
    """A log's labels, each split when it is first needed."""

    def __init__(self, marking: Marking, spaces: bool) -> None:
        self.marking, self.spaces = marking, spaces
        self.of, self.choices = cache(self._split), cache(self._choices)

    def is_label(self, text: str) -> bool:
        """Whether the text is an answer or a truth all by itself."""
        return text in self.marking.codes

    def pairs(self, truths: Codes | None = None) -> list[Pair]:
        """An even sample of the log's pairs of a truth and an answer."""
        crossed = self.marking.crossed(truths)
        step = len(crossed.counts) // _MOST_JUDGED + 1
        return list(map(Pair, *(column[::step].tolist() for column in crossed)))

    def merge(self, key: Callable[[Cell], Hashable]) -> None:
        """Make one label of the cells that have the same key."""
        first: dict[Hashable, str] = {}
        names = {}
        for code in self.marking.in_use():
            label, cell = self.marking.labels[code], self._split(code)
            name = label if label == plain_label(label) else "|".join(cell.parts)
            names[code] = first.setdefault(key(cell), name if cell.parts[1:] else cell.parts[0])
        self.marking.rename(names)

    def _split(self, code: int) -> Cell:
        label = self.marking.labels[code]
        cell = split_cell(label)
        if not cell.sign and " " in label:
            words = tuple(label.split())
            if self.spaces or all(map(self.is_label, words)):
                return Cell(" ", words)
        return cell

    def _choices(self, code: int) -> tuple[Cell, set[frozenset[str]]]:
        """A truth as a choice of right answers. Each line of it may be a set of ticked boxes."""
        cell = self.of(code)
        cell = cell if cell.sign else split_cell(self.marking.labels[code], CHOICES)
        choices = {frozenset([part]) for part in cell.parts}
        return cell, choices | {split_cell(part).boxes for part in cell.parts}


def commonest_answers(tasks: Codes, answers: Codes, task_count: int) -> Codes:
    """Each task's most given answer, or the blank."""
    size = int(answers.max(initial=0)) + 1
    votes, counts = np.unique(tasks.astype(np.int64) * size + answers, return_counts=True)
    votes = votes[np.argsort(-counts, kind="stable")]
    voted, first = np.unique(votes // size, return_index=True)
    commonest = np.zeros(task_count, np.int32)
    commonest[voted] = votes[first] % size
    return commonest


def rows_of(pairs: list[Pair]) -> int:
    """How many answers these pairs stand for."""
    return sum(pair.rows for pair in pairs)
