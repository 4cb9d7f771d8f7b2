"""The page shown in place of one whose address cannot be opened."""

from dash import html
from dash.development.base_component import Component

from app.hosting.settings import url
from simcore.errors import InputError


def layout(error: InputError) -> Component:
    """Says what is wrong, rather than showing some other run."""
    return html.Div(
        [
            html.H1(getattr(error, "heading", "This link cannot be opened")),
            *(html.P(str(problem)) for problem in error.problems),
            html.A("Go to the simulator", href=url("/"), className="button primary"),
        ],
        className="problem card",
        role="alert",
    )
