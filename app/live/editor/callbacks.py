"""Wires the editor up.

The `run` store holds the runs' address, and the player follows it. Only one callback changes it.
Each request to that callback carries all the form's values, and every action that has not been
answered yet. Dash drops the reply to a request that a newer one has overtaken, so whichever reply
arrives holds all that the user has done.
"""

from dash import ALL, Dash, Input, Output, State

from app.live.editor import replies
from app.live.editor.what_if import EVENT_FIELDS
from app.widgets.callbacks import in_browser, on_server

_SETTINGS = {"setting": ALL}
_SCRIPT = "live/editor.js"


def register(dash_app: Dash) -> None:
    """Add the editor's callbacks."""
    run = State("run", "data")
    on_server(
        dash_app,
        replies.apply_edits,
        inputs={
            "edits": Input("edits", "data"),
            "run": run,
            "ids": State(_SETTINGS, "id"),
            "values": State(_SETTINGS, "value"),
            "locked": State(_SETTINGS, "disabled"),
        },
        outputs={
            "run": Output("run", "data"),
            "form": Output("settings-form", "children"),
            "field_errors": Output(_SETTINGS, "error"),
            "field_classes": Output(_SETTINGS, "className"),
            "group_titles": Output({"group-title": ALL}, "children"),
            "error": Output("editor-error", "children"),
            "preset": Output("preset", "value"),
            "lane": Output("edited-lane", "value"),
            "lanes": Output("edited-lane", "data"),
            "has_one_lane": Output("lane-picker", "hidden"),
            "blurb": Output("blurb", "children"),
            "cautions": Output("cautions", "children"),
            "events": Output("events", "children"),
            **{f"{name}_error": Output(f"event-{name}", "error") for name in EVENT_FIELDS},
        },
    )
    in_browser(dash_app, f"{_SCRIPT}:sendUnlessTyping", Input(_SETTINGS, "value"))
    in_browser(dash_app, f"{_SCRIPT}:choosePreset", Input("preset", "value"), run)
    in_browser(dash_app, f"{_SCRIPT}:chooseLane", Input("edited-lane", "value"), run)
    event = (State(f"event-{name}", "value") for name in ("key", *EVENT_FIELDS))
    in_browser(dash_app, f"{_SCRIPT}:intervene", Input("intervene", "n_clicks"), *event)
    offers = State("event-offers", "data")
    in_browser(dash_app, f"{_SCRIPT}:offerValues", Input("event-key", "value"), offers)
