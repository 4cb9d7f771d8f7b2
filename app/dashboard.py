"""Assembles the Dash app from its pages."""

from types import ModuleType

from dash import Dash, Input, Output, _dash_renderer
from dash.development.base_component import Component
from flask import Response, request

from app import shell
from app.browser import ASSETS, assets_path, in_browser
from app.hosting.settings import url
from app.hosting.setup import configure
from app.links import LinkError
from app.links.envelope import path_of
from app.pages import experiments, learn, live, paper, problem
from simcore.errors import InputError, quote

_PAGES = {
    "": live,
    "compare": live,
    "r": live,
    "experiments": experiments,
    "paper": paper,
    "learn": learn,
}


def create_app() -> Dash:
    """The dashboard. Its Flask app is `.server`."""
    _dash_renderer._set_react_version("19.2.4")  # Mantine needs 19; Dash's default is 18
    dash_app = Dash(
        __name__,
        title="Trustpool",
        update_title=None,
        index_string=shell.document(),
        assets_folder=str(ASSETS),
        assets_url_path=assets_path(),
        assets_path_ignore=["js"],  # modules, imported when a page needs them
        requests_pathname_prefix=url("/"),
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,
        include_pages_meta=False,
    )
    dash_app.layout = shell.layout()
    in_browser(dash_app, "shell.js:start", Output("address", "data"), Input("page", "id"))
    dash_app.callback(
        Output("page", "children"), Input("address", "data"), prevent_initial_call=True
    )(page_at)
    for page in dict.fromkeys(_PAGES.values()):
        page.register(dash_app)
    dash_app.server.after_request(_mark_unknown_page)
    configure(dash_app)
    return dash_app


def page_at(address: object) -> Component:
    """The page at an address, or one that says why there is none."""
    try:
        if not isinstance(address, str):
            raise InputError(f"{quote(address)} is not an address.")
        page = _page_for(path_of(address))
        if page is None:
            raise LinkError("There is no such page", f"Nothing is at {quote(path_of(address))}.")
        layout: Component = page.layout(address)
    except InputError as error:
        return problem.layout(error)
    return layout


def _page_for(path: str) -> ModuleType | None:
    return _PAGES.get(path.strip("/").partition("/")[0])


def _mark_unknown_page(response: Response) -> Response:
    """Dash answers every path with 200, which would pass a mistyped health check."""
    is_page = response.status_code == 200 and response.mimetype == "text/html"
    if is_page and _page_for(request.path) is None:
        response.status_code = 404
    return response
