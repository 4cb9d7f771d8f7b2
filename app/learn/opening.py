"""The JSON that the scripts build the lessons from, on a server and in a published course."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields
from typing import Any

from app.learn.roles import Role, role_in
from app.links import View
from app.player.playable import checked, run_address
from simcore.errors import Problem
from simcore.glossary import glossary
from simcore.lessons import Lesson, Step
from simcore.lessons.version import starting_entry, version_of
from simcore.scenario.parameter import Choice, Number, Parameter, Switch

_FLOORS = {"p_audit": "p_audit_min"}  # a field that another one limits, if the form has both
_YES_OR_NO = {"true": "Yes", "false": "No"}


def contents_opening(lessons: Sequence[Lesson], problems: Iterable[Problem]) -> dict[str, Any]:
    """The list of lessons, and the glossary."""
    return {
        "script": "learn/contents.js",
        "lessons": list(map(_listed, lessons)),
        "problems": list(map(str, problems)),
        "glossary": list(map(asdict, glossary())),
    }


def lesson_opening(lesson: Lesson, course: Sequence[Lesson]) -> dict[str, Any]:
    """One of the course's lessons."""
    later, role = course[course.index(lesson) + 1 :], role_in(lesson)
    return {
        "script": "learn/lesson.js",
        "slug": lesson.slug,
        "version": version_of(lesson),
        "title": lesson.title,
        "steps": list(map(_step, lesson.steps)),
        "next": _listed(later[0]) if later else None,
        "endsIn": lesson.ends_in,
        "challenge": _challenge(role, starting_entry(lesson)) if role else None,
    }


def _listed(lesson: Lesson) -> dict[str, str]:
    return {"title": lesson.title, "summary": lesson.summary, "address": f"/learn/{lesson.slug}"}


def _step(step: Step) -> dict[str, Any]:
    told = {field.name: getattr(step, field.name) for field in fields(step)}
    address = run_address(checked(View(step.lanes)))
    return told | {"address": address, "lanes": [lane.name for lane in step.lanes]}


def _challenge(role: Role, start: dict[str, str]) -> dict[str, Any]:
    form = [
        {"key": key, "start": start[key], "notBelow": _FLOORS.get(key)} | _field(parameter)
        for key, parameter in role.parameters().items()
    ]
    return {"text": role.rules.text, "button": role.button, "table": role.table, "fields": form}


def _field(parameter: Parameter) -> dict[str, Any]:
    words = {
        "label": parameter.label + (" (extension)" if parameter.extension else ""),
        "symbol": parameter.symbol,
        "help": parameter.help,
        "allowed": parameter.allowed,
    }
    if isinstance(parameter, Number):
        limits = ("low", "high", "whole", "exclusive")
        return words | {"kind": "number"} | {name: getattr(parameter, name) for name in limits}
    assert isinstance(parameter, Choice | Switch)
    titles = parameter.options() if isinstance(parameter, Choice) else _YES_OR_NO
    return words | {"kind": "choice", "choices": list(titles.items())}
