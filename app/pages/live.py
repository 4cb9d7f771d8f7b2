"""`/`, `/compare` and `/r/ID`: runs played live. A single run is a comparison with one lane."""

from dataclasses import replace

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.browser import in_browser
from app.editor import callbacks as editor
from app.editor.panel import panel, preset_picker
from app.links import LinkError, View, unseal
from app.links.envelope import path_of
from app.playback import routes as playback
from app.playback.playable import open_view, run_address
from app.sharing import downloads, file_menu, share_dialog
from app.storage import routes as storage
from app.storage import saved_runs
from app.storage.database import DatabaseDownError
from app.storage.saved_runs import SavedRun, UnknownIdError


def layout(address: str) -> Component:
    """The player, with the preset picker above it and the editor beside it."""
    view, saved = _open(address)
    runs = run_address(view)
    start = {"address": runs, "speed": view.speed, "show": view.show, "embed": view.embed}
    start |= {"saved": saved is not None, "title": saved.title if saved else ""}
    start["mostUploadBytes"] = file_menu.MAX_UPLOAD_BYTES
    share = html.Button(
        [html.Span(className="icon share"), "Share"], id="share", className="button"
    )
    top = [
        preset_picker(view),
        html.P(id="blurb"),
        html.Div([file_menu.menu(), share], className="row"),
    ]
    return html.Div(
        [
            _heading(view, saved),
            html.Div(top, className="scenario-bar"),
            html.Div(html.P("Computing the run…", className="loading"), id="player"),
            panel(view),
            *share_dialog.dialog(),
            *file_menu.dialogs(),
            dcc.Store(id="run", data={"address": runs, "round": view.round}),
            dcc.Store(id="start", data=start),
            dcc.Store(id="shown"),  # Dash skips the first call of a callback that has no output
            dcc.Store(id="opened-address"),
            dcc.Store(id="player-address"),
        ],
        className="live",
    )


def register(dash_app: Dash) -> None:
    """Add the page's callbacks and routes."""
    in_browser(
        dash_app,
        "live.js:open",
        Output("shown", "data"),
        Input("run", "data"),
        State("start", "data"),
    )
    for part in (editor, share_dialog, file_menu, storage):
        part.register(dash_app)
    playback.register(dash_app.server)
    downloads.register(dash_app.server)


def _open(address: str) -> tuple[View, SavedRun | None]:
    first, _, run_id = path_of(address).strip("/").partition("/")
    if first != "r":
        return open_view(address), None
    try:
        saved = saved_runs.find(run_id)
    except UnknownIdError as error:
        raise LinkError("There is no such saved run", str(error)) from None
    except DatabaseDownError as error:
        raise LinkError("Saved runs cannot be opened just now", str(error)) from None
    return replace(open_view(saved.address), embed=("embed", "1") in unseal(address)), saved


def _heading(view: View, saved: SavedRun | None) -> Component:
    if saved is None:
        return html.H1("Simulate" if len(view.lanes) == 1 else "Compare", className="screen-reader")
    return html.Div([html.H1(saved.title), html.P(saved.note)], className="saved-run")
