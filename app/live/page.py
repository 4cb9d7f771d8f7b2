"""`/`, `/compare` and `/r/ID`: runs played live. A single run is a comparison with one lane."""

from dataclasses import replace
from typing import Any

from dash import Dash, dcc, html
from dash.development.base_component import Component

from app.links import LinkError, View
from app.links.link import Link
from app.live.editor import callbacks as editor
from app.live.editor.panel import blurb, panel, preset_picker
from app.live.editor.replies import run_data
from app.live.saving import routes as saving
from app.live.sharing import downloads, file_menu, share_dialog
from app.player.playable import open_view
from app.storage import saved_runs
from app.storage.database import DatabaseDownError
from app.storage.saved_runs import SavedRun, UnknownIdError
from app.widgets.callbacks import when_shown


def layout(link: Link) -> Component:
    """The player, with the preset picker above it and the editor beside it."""
    view, saved = _open(link)
    start: dict[str, Any] = {
        "run": run_data(view, lane=None, start=view.round),
        "embed": view.embed,
    }
    start |= {"speed": view.speed, "show": view.show}
    start |= {"saved": saved is not None, "title": saved.title if saved else ""}
    start["mostUploadBytes"] = file_menu.MAX_UPLOAD_BYTES
    share = html.Button(
        [html.Span(className="icon share"), "Share"], id="share", className="button"
    )
    above = [
        preset_picker(view),
        html.P(blurb(view.lanes[0]), id="blurb"),
        html.Div([file_menu.menu(), share], className="row"),
    ]
    return html.Div(
        [
            _heading(view, saved),
            html.Div(above, className="scenario-bar"),
            html.Div(html.P("Computing the run…", className="loading"), id="player"),
            panel(view),
            *share_dialog.layout(),
            *file_menu.dialogs(),
            dcc.Store(id="start", data=start),
        ],
        className="live",
    )


def register(dash_app: Dash) -> None:
    """Add the page's callbacks and routes."""
    when_shown(dash_app, "live/page.js:start", "start")
    for part in (editor, share_dialog, file_menu, saving):
        part.register(dash_app)
    downloads.register(dash_app.server)


def _open(link: Link) -> tuple[View, SavedRun | None]:
    if link.page != "r":
        return open_view(link), None
    try:
        saved = saved_runs.find(link.item)
    except UnknownIdError as error:
        raise LinkError("There is no such saved run", str(error)) from None
    except DatabaseDownError as error:
        raise LinkError("Saved runs cannot be opened just now", str(error)) from None
    return replace(open_view(saved.address), embed=("embed", "1") in link.params), saved


def _heading(view: View, saved: SavedRun | None) -> Component:
    if saved is None:
        return html.H1("Simulate" if len(view.lanes) == 1 else "Compare", className="screen-reader")
    return html.Div([html.H1(saved.title), html.P(saved.note)], className="saved-run")
