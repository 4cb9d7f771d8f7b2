"""`/learn`: the lessons and the glossary; `/learn/NAME`: one lesson beside the player."""

from dataclasses import asdict, fields
from typing import Any

from dash import Dash, html
from dash.development.base_component import Component

from app.hosting.settings import url
from app.learn import challenge
from app.learn.course import find_lesson
from app.links import View
from app.links.link import Link
from app.links.misspellings import LESSON_KEYS, refuse_misspellings
from app.player.playable import checked, run_address
from simcore.glossary import glossary
from simcore.lessons import Lesson, Step, load_lessons


def opening(link: Link) -> dict[str, Any]:
    """The lesson that the address names, or else the list of them."""
    return _lesson(link) if link.item else _contents()


def layout(link: Link) -> Component:
    """The lesson's challenge, if it has one. Scripts build all the rest."""
    return challenge.form(find_lesson(link.item), dict(link.params)) if link.item else html.Div()


def register(dash_app: Dash) -> None:
    """Add the page's callbacks."""
    challenge.register(dash_app)


def _contents() -> dict[str, Any]:
    lessons, problems = load_lessons()
    return {
        "script": "learn/contents.js",
        "lessons": list(map(_listed, lessons)),
        "problems": list(map(str, problems)),
        "glossary": list(map(asdict, glossary())),
    }


def _lesson(link: Link) -> dict[str, Any]:
    refuse_misspellings(link.params, LESSON_KEYS)
    lessons = load_lessons()[0]
    lesson, step = find_lesson(link.item, lessons), dict(link.params).get("step")
    later = lessons[lessons.index(lesson) + 1 :]
    numbers = [str(number) for number in range(1, len(lesson.steps) + 1)]
    return {
        "script": "learn/lesson.js",
        "title": lesson.title,
        "steps": list(map(_step, lesson.steps)),
        "first": numbers.index(step) if step in numbers else 0,
        "next": _listed(later[0]) if later else None,
        "endsIn": lesson.ends_in,
        "hasChallenge": bool(lesson.challenge or lesson.cheat),
    }


def _step(step: Step) -> dict[str, Any]:
    told = {field.name: getattr(step, field.name) for field in fields(step)}
    address = run_address(checked(View(step.lanes)))
    return told | {"address": address, "lanes": [lane.name for lane in step.lanes]}


def _listed(lesson: Lesson) -> dict[str, str]:
    return {"title": lesson.title, "summary": lesson.summary, "url": url(f"/learn/{lesson.slug}")}
