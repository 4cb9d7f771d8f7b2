"""A lesson's challenge: a form for the student's entry, and its score over many seeds."""

from collections.abc import Mapping

from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.hosting.compiling import await_runs
from app.hosting.limits import check_playable, heavy
from app.hosting.sent import Sent
from app.learn.course import find_lesson
from app.learn.roles import role_in
from app.links import link_to
from app.widgets.callbacks import Reply, in_browser, on_server, when_shown
from app.widgets.fields import field
from simcore.errors import InputError
from simcore.lessons import Lesson

_ENTRY = {"entry": ALL}
_SCRIPT = "learn/entry.js"


def form(lesson: Lesson, params: Mapping[str, str]) -> Component:
    """The fields that the student may set, if any. The page's address keeps them."""
    if (role := role_in(lesson)) is None:
        return html.Div()
    fields = [
        field({"entry": name}, parameter, text, description=None)
        for name, (parameter, text) in role.fields(params).items()
    ]
    return html.Div(
        [
            html.H2("Your turn"),
            html.P(role.rules.text),
            html.Div(fields, className="fields"),
            html.Button(role.button, id="score-entry", className="button primary"),
            html.Div(id="score", role="status"),
            dcc.Store(id="challenge", data=lesson.slug),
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
    role, values = role_in(find_lesson(sent.text("lesson"))), sent.texts("values")
    if role is None or len(values) != len(names := role.fields({})):
        raise InputError("this lesson's challenge has changed; reload the page.")
    entry = dict(zip(names, values, strict=True))
    try:
        scenario = role.scenario(entry)
    except InputError as error:
        errors = role.errors(error)
        at_fields = [errors.pop(name, False) for name in names]
        return {"scored": {"values": values, "errors": [*errors.values()]}, "errors": at_fields}
    check_playable(scenario)
    await_runs([scenario], role.runs)
    with heavy():
        report = role.report(entry)
    scored = {"values": values, "errors": [], "address": link_to(scenario)}
    return {"scored": scored | report, "errors": [False] * len(values)}
