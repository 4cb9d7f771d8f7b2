"""`/join`: a student's phone."""

from dash import Dash, html
from dash.development.base_component import Component

from app.links.link import Link


def layout(link: Link) -> Component:
    """Dash has no part in this page."""
    return html.Div()


def register(dash_app: Dash) -> None:
    """Add the page's routes."""
