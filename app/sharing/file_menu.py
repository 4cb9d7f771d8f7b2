"""The File menu, and the dialogs that it opens."""

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app import log_upload
from app.browser import in_browser
from app.hosting.limits import MAX_REQUEST_BYTES
from app.sharing.downloads import DOWNLOADS
from app.sharing.share_dialog import modal

MAX_UPLOAD_BYTES = MAX_REQUEST_BYTES * 7 // 10  # base64 makes a file a third larger


def menu() -> Component:
    """The button and its menu."""
    items = [
        dmc.MenuItem("Open a scenario file…", id="open-upload"),
        dmc.MenuItem("Import an answer log…", id="open-log"),
        dmc.MenuItem("My saved runs…", id="open-saved"),
        dmc.MenuDivider(),
        dmc.MenuLabel("Download"),
        *(dmc.MenuItem(kind.title, id={"kind": name}) for name, kind in DOWNLOADS.items()),
    ]
    # The target's wrapper gets the menu's ARIA attributes, so it must be the button itself.
    as_button = {"component": "button", "type": "button", "mod": "menu-button"}
    label = html.Span(["File", html.Span(className="icon down")], className="button")
    target = dmc.MenuTarget(label, boxWrapperProps=as_button)
    component: Component = dmc.Menu([target, dmc.MenuDropdown(items)], position="bottom-end")
    return component


def dialogs() -> list[Component]:
    """The dialogs, closed."""
    choose = html.Button(
        "Choose a TOML or JSON file, or drop it here", className="button drop-zone"
    )
    upload = [
        dcc.Upload(choose, id="scenario-upload", max_size=MAX_UPLOAD_BYTES),
        html.P(f"Up to {MAX_UPLOAD_BYTES / 1e6:g} MB.", className="muted"),
        html.P(id="upload-error", className="error", role="alert"),
    ]
    return [
        modal("upload-dialog", "Open a scenario file", upload),
        modal("log-dialog", "Import an answer log", log_upload.panel(), size="xl"),
    ]


def register(dash_app: Dash) -> None:
    """Add the menu's callbacks."""
    later = {"prevent_initial_call": True}
    for dialog, trigger, opened in (
        ("upload-dialog", Input("open-upload", "n_clicks"), "true"),
        ("log-dialog", Input("open-log", "n_clicks"), "true"),
        ("log-dialog", Input("opened-address", "data"), "false"),
    ):
        output = Output(dialog, "opened", allow_duplicate=True)
        dash_app.clientside_callback(f"() => {opened}", output, trigger, **later)
    in_browser(dash_app, "sharing.js:listSaved", Input("open-saved", "n_clicks"), **later)
    for name in DOWNLOADS:
        item = {"kind": name}
        wanted = (Input(item, "n_clicks"), State(item, "id"), State("edited-lane", "value"))
        in_browser(dash_app, "sharing.js:download", *wanted, **later)
    log_upload.register(dash_app)
