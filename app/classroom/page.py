"""`/class`: the lecturer's screen."""

from typing import Any

from dash import Dash, html
from dash.development.base_component import Component

from app.classroom import debrief_routes, expiry, lobby_routes, routes, stage_routes
from app.classroom.settings_form import form
from app.links.link import Link
from simcore.classroom.settings import PRACTICE_BOTS


def opening(link: Link) -> dict[str, Any]:
    """What the screen needs before it has a class."""
    return {"script": "classroom/lecturer/screen.js", "form": form(), "practice": PRACTICE_BOTS}


def layout(link: Link) -> Component:
    """Scripts build the whole page."""
    return html.Div()


def register(dash_app: Dash) -> None:
    """Add the classroom's routes, and delete the classes that have expired."""
    expiry.delete_old_at_start()
    for module in (routes, lobby_routes, stage_routes, debrief_routes):
        module.register(dash_app.server)
