"""`/learn`: the lessons and the glossary; `/learn/NAME`: one lesson beside the player."""

from typing import Any

from dash import Dash, html
from dash.development.base_component import Component

from app.hosting.settings import url
from app.learn import challenge
from app.learn.course import find_lesson
from app.learn.opening import contents_opening, lesson_opening
from app.links.link import Link
from app.links.misspellings import LESSON_KEYS, refuse_misspellings
from simcore.lessons import load_lessons


def opening(link: Link) -> dict[str, Any]:
    """The lesson that the address names, or else the list of them.

    Our scripts need no `url`, `first` or `hasChallenge`, but `/api/opening` keeps its fields.
    """
    lessons, problems = load_lessons()
    if not link.item:
        contents = contents_opening(lessons, problems)
        return contents | {"lessons": list(map(_with_url, contents["lessons"]))}
    refuse_misspellings(link.params, LESSON_KEYS)
    lesson = lesson_opening(find_lesson(link.item, lessons), lessons)
    numbers = {str(index + 1): index for index in range(len(lesson["steps"]))}
    return lesson | {
        "next": lesson["next"] and _with_url(lesson["next"]),
        "first": numbers.get(dict(link.params).get("step", ""), 0),
        "hasChallenge": lesson["challenge"] is not None,
    }


def layout(_link: Link) -> Component:
    """Nothing, since scripts build the whole page."""
    return html.Div()


def register(dash_app: Dash) -> None:
    """Add the page's route."""
    challenge.register(dash_app.server)


def _with_url(listed: dict[str, str]) -> dict[str, str]:
    return listed | {"url": url(listed["address"])}
