"""Guided lessons: TOML files whose every number is checked against the engine."""

from simcore.lessons.challenge import Score, score_challenge
from simcore.lessons.cheat import CheatScore, score_cheat
from simcore.lessons.checking import check_lesson
from simcore.lessons.lesson import Challenge, Cheat, Lesson, Step
from simcore.lessons.loading import load_lessons

__all__ = [
    "Challenge",
    "Cheat",
    "CheatScore",
    "Lesson",
    "Score",
    "Step",
    "check_lesson",
    "load_lessons",
    "score_challenge",
    "score_cheat",
]
