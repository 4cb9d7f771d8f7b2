"""Wires the editor up. The `run` store holds the runs' address, and the player follows it."""

from collections.abc import Callable
from typing import Any

from dash import ALL, Dash, Input, Output, State

from app.browser import in_browser
from app.editor import responses
from app.editor.responses import EVENT_FIELDS

_SETTINGS = {"setting": ALL}
_RUN = Output("run", "data", allow_duplicate=True)
_EDITED = (State("run", "data"), State("edited-lane", "value"))
# What a change to the scenario's shape answers with: see `responses._reshaped`.
_RESHAPED = (
    _RUN,
    Output("redraw-form", "data", allow_duplicate=True),
    Output("edited-lane", "value", allow_duplicate=True),
    Output("editor-error", "children", allow_duplicate=True),
)


def register(dash_app: Dash) -> None:
    """Add the editor's callbacks."""

    def on(function: Callable[..., Any], *dependencies: Any, at_once: bool = False) -> None:
        dash_app.callback(*dependencies, prevent_initial_call=not at_once)(function)

    on(
        responses.edit_settings,
        *(_RUN, Output(_SETTINGS, "error"), Output(_SETTINGS, "className")),
        Input(_SETTINGS, "value"),
        *(State(_SETTINGS, "id"), State(_SETTINGS, "disabled")),
        *(State("run", "data"), State("form-lane", "data")),
    )
    on(responses.act, *_RESHAPED, Input({"action": ALL, "index": ALL}, "n_clicks"), *_EDITED)
    on(responses.choose_preset, *_RESHAPED, Input("preset", "value"), *_EDITED)
    on(responses.open_address, *_RESHAPED, Input("opened-address", "data"))
    on(
        responses.open_file,
        *(*_RESHAPED, Output("scenario-upload", "contents"), Output("upload-error", "children")),
        Output("upload-dialog", "opened", allow_duplicate=True),
        Input("scenario-upload", "contents"),
        State("scenario-upload", "filename"),
    )
    on(
        responses.intervene,
        *(*_RESHAPED, *(Output(name, "error") for name in EVENT_FIELDS)),
        Input("intervene", "n_clicks"),
        *(*_EDITED, *(State(name, "value") for name in ("event-key", *EVENT_FIELDS))),
    )
    on(
        responses.redraw_form,
        Output("settings-form", "children"),
        *(Input("redraw-form", "data"), Input("edited-lane", "value")),
        State("run", "data"),
    )
    on(
        responses.describe,
        *(Output(name, "children") for name in ("blurb", "cautions", "events")),
        *(Output("edited-lane", "data"), Output("lane-picker", "hidden")),
        *(Input("run", "data"), Input("edited-lane", "value")),
        at_once=True,
    )
    on(
        responses.offer_values,
        *(Output("event-choice", prop) for prop in ("data", "value", "className")),
        *(Output("event-number", prop) for prop in ("value", "description", "className")),
        Output("event-workers", "className"),
        Input("event-key", "value"),
        at_once=True,
    )
    in_browser(
        dash_app,
        "live.js:followPlayer",
        *(_RUN, Output({"setting": "seed"}, "value"), Output({"setting": "rounds"}, "value")),
        Input("player-address", "data"),
        State("form-lane", "data"),
        prevent_initial_call=True,
    )
