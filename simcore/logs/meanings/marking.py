"""Answers beside their tasks' truths, and the counts from which their meaning is judged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simcore.errors import quote
from simcore.logs.column import Codes

Counts = NDArray[np.int64]

FEW_LABELS = 20
_ALWAYS_CATEGORIES = 5
_MOST_NAMED = 6


class Crossed(NamedTuple):
    """Each pair of a truth and an answer that occurs, and how often."""

    truths: Counts
    answers: Counts
    counts: Counts

    def shares(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """How often each answer is given under its pair's truth, and under all the others."""
        under = np.bincount(self.truths, self.counts)[self.truths]
        elsewhere = np.bincount(self.answers, self.counts)[self.answers] - self.counts
        return self.counts / under, elsewhere / np.maximum(self.counts.sum() - under, 1)


@dataclass
class Marking:
    """Answers and truths are places in `labels`, whose first is the blank."""

    name: str
    truth_name: str  # the file that holds the truths
    codes: dict[str, int]
    workers: Codes  # this and the next two: by row
    tasks: Codes
    answers: Codes
    truths: Codes  # by task
    notes: list[str] = field(default_factory=list)
    gaps: tuple[str, ...] = ()  # words for a blank that the layout has already taken out
    labels: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.labels = list(self.codes)

    def said(self) -> Counts:
        """How many answers give each label."""
        return self._tally(self.answers)

    def true(self) -> Counts:
        """How many tasks have each label for their truth."""
        return self._tally(self.truths)

    def in_use(self) -> list[int]:
        """The labels that occur: truths before answers, and the commonest first."""
        said, true = self.said(), self.true()
        used = np.flatnonzero(said + true)
        return [*used[np.lexsort((-said[used], -true[used]))].tolist()]

    def crossed(self, truths: Codes | None = None) -> Crossed:
        """The answers that are not blank, against the tasks' truths or these in their place."""
        true = (self.truths if truths is None else truths)[self.tasks]
        both = (true > 0) & (self.answers > 0)
        size = len(self.labels)
        pairs = true[both].astype(np.int64) * size + self.answers[both]
        found, counts = np.unique(pairs, return_counts=True)
        return Crossed(found // size, found % size, counts)

    def votes(self) -> Crossed:
        """As `crossed`, with tasks in the place of truths."""
        by_task = self.crossed(np.arange(1, len(self.truths) + 1, dtype=np.int32))
        return by_task._replace(truths=by_task.truths - 1)

    def has_categories(self) -> bool:
        """Whether the same answers come up in task after task, as free text and checksums don't."""
        said = self.said()
        if np.count_nonzero(said) <= _ALWAYS_CATEGORIES:
            return True
        recurs = np.bincount(self.votes().answers, minlength=len(said)) > 1
        return bool(2 * said[recurs].sum() >= said.sum())

    def rename(self, names: Mapping[int, str], answers: bool = True, truths: bool = True) -> None:
        """Give these labels other names, all at once, which may merge them with others."""
        if not names:
            return
        places = np.arange(len(self.labels), dtype=np.int32)
        for code, name in names.items():
            places[code] = self.codes.setdefault(name, len(self.labels))
            if places[code] == len(self.labels):
                self.labels.append(name)
        if answers:
            self.answers = places[self.answers]
        if truths:
            self.truths = places[self.truths]

    def quote(self, code: int | np.integer) -> str:
        """A label, for a message."""
        return quote(self.labels[code])

    def note(self, sentence: str) -> None:
        """Say what was assumed."""
        self.notes.append(f"{self.name}: {sentence}")

    def _tally(self, codes: Codes) -> Counts:
        counts = np.bincount(codes, minlength=len(self.labels))
        counts[0] = 0
        return counts


def some_of(items: Iterable[str], total: int) -> str:
    """The first few of `total` items, and how many are left unsaid."""
    named = [item for item, _ in zip(items, range(_MOST_NAMED), strict=False)]
    return ", ".join(named) + (f" and {total - len(named):,} more" if total > len(named) else "")
