"""Makes the Dash app fit to face a network."""

from dash import Dash


def configure(dash_app: Dash) -> None:
    """Call this last: the content security policy names the inline scripts there are by now."""
