"""The part of a page that `js/experiments/study.js` fills: progress, actions and results."""

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from app.browser import in_browser


def study_frame(address: str, store: str) -> list[Component]:
    """Plays the study whose address is in that store, and again whenever it changes."""
    return [dcc.Store(id=store, data=address), html.Div(id="study", className="study")]


def play_on_change(dash_app: Dash, store: str) -> None:
    """Connect the store to the script."""
    # Dash calls back on a new page only if there is an output there; this one is never set.
    unused = Output(store, "clear_data")
    in_browser(dash_app, "experiments/study.js:play", unused, Input(store, "data"))
