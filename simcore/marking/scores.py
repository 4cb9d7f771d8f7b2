"""Entries for a challenge: scored again on the engine, and put in order."""

import math
from typing import NamedTuple

from simcore.errors import InputError, quote
from simcore.lessons import CheatScore, Lesson, Score, score_challenge, score_cheat
from simcore.lessons.version import starting_entry
from simcore.wording import joined


class Entry(NamedTuple):
    """The keys that a student changed in the challenge of the lesson with that slug."""

    lesson: str
    settings: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        return ", ".join(f"{key}={value}" for key, value in self.settings)


class Result(NamedTuple):
    """An entry's score, or the `refusal` that says why it has none.

    A master's `figures` are its cost and error, and a cartel's the share failed and its harm.
    """

    won: bool = False
    figures: tuple[float, ...] = ()
    refusal: str = ""


def result_of(score: Score | CheatScore) -> Result:
    """As much of a score as a ranking needs."""
    if isinstance(score, Score):
        return Result(score.won, (score.cost, score.error))
    return Result(score.won, (score.failed, score.share))


def figure_names(lesson: Lesson) -> tuple[str, ...]:
    """Those of a result's `figures` in that lesson."""
    if lesson.challenge:
        return "cost", "error"
    return ("failed", "harm") if lesson.cheat else ()


def unknown_keys(lesson: Lesson, entry: Entry) -> str:
    """A sentence on those that the lesson's challenge does not offer, or nothing."""
    offered = starting_entry(lesson)
    keys = [quote(key) for key, _ in entry.settings if key not in offered]
    return f"The challenge does not offer {joined(keys)}." if keys else ""


def score_entry(lesson: Lesson, entry: Entry) -> Result:
    """Play it on all the challenge's seeds."""
    try:
        if lesson.challenge:
            return result_of(score_challenge(lesson.challenge, dict(entry.settings)))
        assert lesson.cheat
        return result_of(score_cheat(lesson.cheat, dict(entry.settings)))
    except InputError as error:
        return Result(refusal=str(error))


def merit(lesson: Lesson, result: Result) -> tuple[float, ...]:
    """Lower is better. Masters that win go by cost, and the others by their worse miss."""
    if not lesson.challenge:
        return (-result.figures[0],)
    cost, error = result.figures
    miss = max(_times(cost, lesson.challenge.max_cost), _times(error, lesson.challenge.max_error))
    return (0, cost, error) if result.won else (1, miss, cost, error)


def _times(value: float, target: float) -> float:
    if target:
        return value / target
    return math.inf if value > 0 else 0
