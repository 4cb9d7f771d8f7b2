"""What a student's work on a lesson is marked against."""

import hashlib
import json

from simcore.lessons.cheat import plain_plan
from simcore.lessons.lesson import Lesson, Step
from simcore.scenario.keys import spell


def questions_in(lesson: Lesson) -> dict[int, Step]:
    """The steps that ask for a prediction, by their numbers from 1."""
    return {number: step for number, step in enumerate(lesson.steps, 1) if step.question}


def starting_entry(lesson: Lesson) -> dict[str, str]:
    """Each key that its challenge lets a student set, with the value that it starts at."""
    if lesson.challenge:
        master = lesson.challenge.scenario.master
        return {key: spell(getattr(master, key)) for key in lesson.challenge.keys}
    plan = plain_plan(lesson.cheat) if lesson.cheat else {}
    return {key: spell(value) for key, value in plan.items()}


def version_of(lesson: Lesson) -> str:
    """Six characters that change with its questions, choices, answers or starting entry.

    Lines that were handed in carry it, so how it is made must never change.
    """
    asked = [[step.question, step.choices, step.answer] for step in questions_in(lesson).values()]
    told = json.dumps([asked, starting_entry(lesson)], sort_keys=True)
    return hashlib.sha256(told.encode()).hexdigest()[:6]
