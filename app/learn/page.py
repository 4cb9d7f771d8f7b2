"""`/learn`: the lessons and the glossary; `/learn/NAME`: one lesson beside the player."""

from dataclasses import fields
from typing import Any

from dash import Dash, dcc, html
from dash.development.base_component import Component

from app.hosting.settings import url
from app.learn import challenge
from app.learn.course import find_lesson
from app.links import View
from app.links.link import Link
from app.player.playable import checked, run_address
from app.widgets.callbacks import when_shown
from app.widgets.fields import symbol_of
from simcore.glossary import glossary
from simcore.lessons import Lesson, Step, load_lessons


def layout(link: Link) -> Component:
    """The lesson that the address names, or else the list of them."""
    return _lesson_page(find_lesson(link.item), dict(link.params)) if link.item else _contents()


def register(dash_app: Dash) -> None:
    """Add the page's callbacks."""
    when_shown(dash_app, "learn/lesson.js:start", "lesson")
    challenge.register(dash_app)


def _contents() -> Component:
    lessons, problems = load_lessons()
    cards = [
        html.Li(html.A([html.H2(one.title), html.P(one.summary)], href=_url(one), className="card"))
        for one in lessons
    ]
    terms = [
        html.Tr(
            [
                html.Th(term.word, scope="row"),
                html.Td(symbol_of(term.symbol)),
                html.Td(term.meaning),
            ]
        )
        for term in glossary()
    ]
    headings = html.Tr([html.Th(text, scope="col") for text in ("Our word", "Symbol", "Meaning")])
    return html.Div(
        [
            html.H1("Learn the mechanism"),
            html.P(
                "A master hands tasks to strangers, some of whom cheat. How can it end up always "
                "right while hardly ever checking? In each lesson you predict, run, and see why.",
                className="lead",
            ),
            *(html.P(f"A lesson was left out. {bad}", className="caution") for bad in problems),
            html.Ol(cards, className="lessons"),
            html.H2("Glossary: our words and the paper's symbols"),
            html.Div(
                html.Table([html.Thead(headings), html.Tbody(terms)], className="plain"),
                className="card glossary",
            ),
        ],
        className="contents",
    )


def _lesson_page(lesson: Lesson, params: dict[str, str]) -> Component:
    lessons = load_lessons()[0]
    later = lessons[[one.slug for one in lessons].index(lesson.slug) + 1 :]
    numbers = [str(number) for number in range(1, len(lesson.steps) + 1)]
    data = {
        "title": lesson.title,
        "steps": [_step(step) for step in lesson.steps],
        "first": numbers.index(params["step"]) if params.get("step") in numbers else 0,
        "next": {"title": later[0].title, "url": _url(later[0])} if later else None,
    }
    guide = [
        html.A("All lessons", href=url("/learn")),
        html.H1(lesson.title),
        html.Div(id="lesson-step"),
        *([challenge.form(lesson.slug, lesson.challenge)] if lesson.challenge else []),
    ]
    return html.Div(
        [
            html.Section(guide, className="guide card"),
            html.Div(html.P("Computing the run…", className="loading"), id="player"),
            dcc.Store(id="lesson", data=data),
        ],
        className="lesson",
    )


def _step(step: Step) -> dict[str, Any]:
    told = {field.name: getattr(step, field.name) for field in fields(step)}
    address = run_address(checked(View(step.lanes)))
    return told | {"address": address, "lanes": [lane.name for lane in step.lanes]}


def _url(lesson: Lesson) -> str:
    return url(f"/learn/{lesson.slug}")
