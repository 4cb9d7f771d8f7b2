"""The requests of the debrief. Each reveals secrets, so each goes through `_finished`."""

from datetime import UTC, datetime
from typing import Any

from flask import Flask

from app.classroom.access import as_lecturer
from app.classroom.debrief_rules import rules_view
from app.classroom.debrief_view import debrief_view
from app.classroom.debrief_work import brief_work, long_work
from app.classroom.refusals import NotNowError
from app.classroom.results import conduct_of
from app.classroom.routes import add_route
from app.classroom.state import ClassState
from app.hosting.kept import kept
from app.hosting.sent import Sent
from simcore.classroom.learners import compare_with_learners
from simcore.classroom.moves_csv import moves_csv
from simcore.figures.classroom import cheating_figure
from simcore.figures.style import GRAPH_CONFIG

_BYTES_A_CHART = 50_000


def register(server: Flask) -> None:
    """Add the routes."""
    answers = {"debrief": _debrief, "learners": _learners, "rules": _rules, "csv": _csv}
    for name, answer in answers.items():
        add_route(server, name, answer)


def _debrief(sent: Sent) -> dict[str, Any]:
    state = _finished(sent)
    if not state.round:
        return {"rounds": 0}
    with brief_work(state):
        return debrief_view(conduct_of(state))


def _learners(sent: Sent) -> dict[str, Any]:
    state = _with_rounds(sent)

    def compare() -> dict[str, Any]:
        with long_work(state):
            found = compare_with_learners(conduct_of(state))
        if not found:
            return {"headline": "Nobody made a move, so there is no cheating to compare."}
        words = {"headline": found.headline, "trend": found.trend, "method": found.method}
        return words | {"figure": cheating_figure(found), "config": GRAPH_CONFIG}

    return kept(f"class {state.code} {state.seed} learners", compare, lambda _: _BYTES_A_CHART)


def _rules(sent: Sent) -> dict[str, Any]:
    return rules_view(_with_rounds(sent), sent.flag("rivals"))


def _csv(sent: Sent) -> dict[str, Any]:
    state = _with_rounds(sent)
    day = datetime.fromtimestamp(state.created_at, UTC).date()
    with long_work(state):
        text = "".join(moves_csv(conduct_of(state)))
    return {"name": f"trustpool-class-{day}-{state.code}-moves.csv", "text": text}


def _finished(sent: Sent) -> ClassState:
    room, state, _ = as_lecturer(sent)
    if state.phase != "finished":  # It may just have finished, at another process.
        state = room.read()
    if state.phase != "finished":
        raise NotNowError("The debrief shows everyone's moves, so it waits until the class ends.")
    return state


def _with_rounds(sent: Sent) -> ClassState:
    if not (state := _finished(sent)).round:
        raise NotNowError("This class finished before any round was played.")
    return state
