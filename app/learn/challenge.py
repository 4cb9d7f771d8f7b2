"""The challenge: a form for the master's settings, and their score over many seeds."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.hosting.compiling import await_runs
from app.hosting.limits import check_playable, heavy
from app.hosting.sent import Sent
from app.learn.course import find_lesson
from app.links import link_to
from app.widgets.callbacks import Reply, in_browser, on_server, when_shown
from app.widgets.errors import in_labels
from app.widgets.fields import field
from simcore.errors import InputError
from simcore.lessons import Challenge, Score, score_challenge
from simcore.lessons.challenge import entry_for
from simcore.scenario import Master
from simcore.scenario.keys import spell

_ENTRY = {"entry": ALL}
_SCRIPT = "learn/entry.js"


def form(slug: str, challenge: Challenge, params: Mapping[str, str]) -> Component:
    """The fields that the student may set. The page's address keeps them, as `master.select=3`."""
    master, parameters = challenge.scenario.master, Master.parameters()
    fields = [
        field(
            {"entry": key},
            parameters[key],
            params.get(f"master.{key}", spell(getattr(master, key))),
            description=None,
        )
        for key in challenge.keys
    ]
    return html.Div(
        [
            html.H2("Your turn"),
            html.P(challenge.text),
            html.Div(fields, className="fields"),
            html.Button("Score my master", id="score-entry", className="button primary"),
            html.Div(id="score", role="status"),
            dcc.Store(id="challenge", data=slug),
            dcc.Store(id="scored"),
        ],
        className="challenge",
    )


def register(dash_app: Dash) -> None:
    """Add the form's callbacks."""
    on_server(
        dash_app,
        _score,
        inputs={
            "clicks": Input("score-entry", "n_clicks"),
            "lesson": State("challenge", "data"),
            "values": State(_ENTRY, "value"),
        },
        outputs={"scored": Output("scored", "data"), "errors": Output(_ENTRY, "error")},
    )
    in_browser(dash_app, f"{_SCRIPT}:noteScored", Input("scored", "data"))
    in_browser(dash_app, f"{_SCRIPT}:noteTyped", Input(_ENTRY, "value"), State(_ENTRY, "id"))
    when_shown(dash_app, f"{_SCRIPT}:formShown", "challenge")


def _score(sent: Sent) -> Reply:
    challenge, values = find_lesson(sent.text("lesson")).challenge, sent.texts("values")
    if challenge is None or len(values) != len(challenge.keys):
        raise InputError("this lesson's challenge has changed; reload the page.")
    settings = dict(zip(challenge.keys, values, strict=True))
    try:
        entry = entry_for(challenge, settings)
    except InputError as error:
        lanes = [challenge.scenario]
        errors = {problem.key: in_labels([problem], lanes=lanes) for problem in error.problems}
        at_fields = [errors.pop(f"master.{key}", False) for key in challenge.keys]
        return {"scored": {"values": values, "errors": [*errors.values()]}, "errors": at_fields}
    check_playable(entry)
    await_runs([entry], challenge.seeds)
    with heavy():
        score = score_challenge(challenge, settings)
    scored = {"values": values, "errors": [], "address": link_to(entry)}
    return {"scored": scored | _report(challenge, score), "errors": [False] * len(values)}


def _report(challenge: Challenge, score: Score) -> dict[str, Any]:
    cost = f"Cost a task: {score.cost:.3f}, against {challenge.max_cost:g}"
    error = f"Wrong or unanswered: {score.error:.3%}, against {100 * challenge.max_error:g}%"
    return {
        "verdict": "You beat both targets" if score.won else "Not yet",
        "targets": [
            {"text": cost, "isMet": score.cost_met},
            {"text": error, "isMet": score.error_met},
        ],
        "method": f"Means over {challenge.seeds} seeds, auditing {score.audits:.1%} of tasks.",
    }
