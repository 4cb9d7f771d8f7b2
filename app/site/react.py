"""The one place where we call something private of Dash's. `tests/site/test_react.py` guards it."""

from dash import _dash_renderer

REACT_VERSION = "19.2.4"


def use_react_19() -> None:
    """Mantine needs React 19, and Dash serves 18 unless it is told otherwise.

    The public way, the REACT_VERSION variable, is read only as Dash is first imported. A program
    that imports Dash before Trustpool would get a blank page.
    """
    _dash_renderer._set_react_version(REACT_VERSION)
