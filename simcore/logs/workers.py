"""Who a log's workers are: how often each gave the truth, and how sure that figure is."""

import math
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from simcore.experiments.tables import csv_text
from simcore.logs.answers import Log
from simcore.logs.terms import report_words, shortened

_Z = 1.959963984540054  # leaves 2.5% of a normal distribution on each side
_LONGEST_ID = 40
_CSV_PLACES = 6


class Worker(NamedTuple):
    """One worker of a log. `number` is its number in the replay, and `id` is the log's own.

    `correct` of its `answers` were the truth, or the consensus if that stands in for it. Their
    share is `accuracy`, with Wilson's 95% interval from `low` to `high`. These three are None for a
    worker that has only `blanks`, which do not count as answers.
    """

    number: int
    id: str
    answers: int
    blanks: int
    correct: int
    accuracy: float | None
    low: float | None
    high: float | None


class Workers:
    """The workers of a `Log`, the least accurate first. Among equals, more answers come first."""

    def __init__(self, log: Log) -> None:
        self._ids, self._say = log.worker_ids, report_words(log.consensus)
        answers, blanks, correct = (
            np.bincount(workers, minlength=len(self._ids))
            for workers in (log.workers, log.blank_workers, log.workers[~log.wrong])
        )
        self._counts = np.column_stack([answers, blanks, correct])
        self._order = np.lexsort((-answers, correct / np.maximum(answers, 1), answers == 0))

    def __len__(self) -> int:
        return len(self._ids)

    def worst(self, count: int | None = None) -> list[Worker]:
        """The first `count` workers, or all of them."""
        return list(map(self._worker, self._order[:count].tolist()))

    def table(self, count: int | None = None) -> tuple[list[str], list[list[str]]]:
        """The headings, and a row of text for each of the first `count` workers."""
        headings = [
            "Worker",
            self._say("Accuracy %"),
            "95% interval",
            "Answers",
            "Blanks",
            "Number",
        ]
        return headings, [
            [
                shortened(one.id, _LONGEST_ID),
                _percent(one.accuracy),
                f"{_percent(one.low)} to {_percent(one.high)}" if one.answers else "–",
                f"{one.answers:,}",
                f"{one.blanks:,}",
                str(one.number),
            ]
            for one in self.worst(count)
        ]

    def note(self, count: int | None = None) -> str:
        """How to read `table(count)`, and whether it leaves anyone out."""
        said = []
        if count is not None and count < len(self):
            said.append(f"These are only the first {count:,} of {len(self):,} workers.")
        said.append(
            f"The {self._say('lowest accuracy')} comes first, even if it rests on one answer, so "
            "read it with its interval. The number is the worker's in the replay."
        )
        misses = self._counts[:, 0] - self._counts[:, 2]
        if len(self) > 1 and (most := misses.max()) and np.count_nonzero(misses == most) == 1:
            one = self._worker(int(misses.argmax()))
            said.append(
                f"Worker “{shortened(one.id, _LONGEST_ID)}” gave the most "
                f"{self._say('wrong answers')}: {most:,} of its {one.answers:,}."
            )
        return " ".join(said)

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """CSV with a line for every worker. It is also written to `path`, if given."""
        hits, skill = self._say("correct"), self._say("accuracy")
        shares = skill, f"{skill}_low", f"{skill}_high"
        text = csv_text(
            [
                {"worker": one.id, "number": one.number, "answers": one.answers}
                | {"blanks": one.blanks, hits: one.correct}
                | {
                    name: share and round(share, _CSV_PLACES)
                    for name, share in zip(shares, (one.accuracy, one.low, one.high), strict=True)
                }
                for one in self.worst()
            ]
        )
        if path is not None:
            Path(path).write_text(text, encoding="utf-8", newline="\n")
        return text

    def _worker(self, number: int) -> Worker:
        answers, blanks, correct = self._counts[number].tolist()
        shares = (correct / answers, *_wilson(correct, answers)) if answers else (None, None, None)
        return Worker(number, self._ids[number], answers, blanks, correct, *shares)


def _wilson(hits: int, tries: int) -> tuple[float, float]:
    middle, weight = hits + _Z**2 / 2, tries + _Z**2
    margin = _Z * math.sqrt(hits * (tries - hits) / tries + _Z**2 / 4)
    # At the ends, rounding would leave the interval a hair short of the share itself.
    low = (middle - margin) / weight if hits else 0.0
    return low, (middle + margin) / weight if hits < tries else 1.0


def _percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.1f}"
