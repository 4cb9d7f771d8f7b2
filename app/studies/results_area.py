"""The part of a page that `assets/studies/study.js` fills: progress, actions and results."""

from dash import Dash, dcc, html
from dash.development.base_component import Component

from app.widgets.callbacks import when_shown


def results_area(address: str, store: str) -> list[Component]:
    """Plays the study whose address is in that store, and again whenever it changes."""
    return [dcc.Store(id=store, data=address), html.Div(id="study", className="study")]


def play_on_change(dash_app: Dash, store: str) -> None:
    """Connect the store to the script."""
    when_shown(dash_app, "studies/study.js:play", store)
