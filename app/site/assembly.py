"""Assembles the Dash app from its pages."""

from dash import Dash, Input, Output
from dash.development.base_component import Component
from flask import Response, request

from app.hosting.assets import ASSETS, asset_url, assets_path, stylesheets
from app.hosting.sent import Sent
from app.hosting.settings import url
from app.hosting.setup import configure
from app.links import LinkError
from app.links.link import Link
from app.player import routes as player
from app.site import frame, problem
from app.site.pages import PAGES
from app.site.react import use_react_19
from app.widgets.callbacks import Reply, on_server, patient_hooks, when_shown
from simcore.errors import InputError, quote


def create_app() -> Dash:
    """The dashboard, as a Dash app. Its Flask app, which any WSGI server can run, is `.server`."""
    use_react_19()
    dash_app = Dash(
        __name__,
        title="Trustpool",
        update_title=None,
        index_string=frame.document(),
        assets_folder=str(ASSETS),
        assets_url_path=assets_path(),
        include_assets_files=False,  # scripts are modules, imported when a page needs them
        external_stylesheets=list(map(asset_url, stylesheets())),
        requests_pathname_prefix=url("/"),
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,
        include_pages_meta=False,
        hooks=patient_hooks(),
    )
    configure(dash_app, PAGES, [name for name, page in PAGES.items() if page.embeddable])
    dash_app.layout = frame.layout()
    when_shown(dash_app, "site/frame.js:start", "frame")
    address, page = Input("address", "data"), Output("page", "children")
    on_server(dash_app, _open_page, {"address": address}, {"page": page})
    player.register(dash_app.server)
    for module in dict.fromkeys(page.module for page in PAGES.values()):
        module.register(dash_app)
    dash_app.server.after_request(_mark_unknown_page)
    return dash_app


def page_at(address: object) -> Component:
    """The Dash components of the page at an address, or of one that says why there is none."""
    try:
        link = Link.of(address)
        if link.page not in PAGES:
            raise LinkError("There is no such page", f"Nothing is at {quote(link.path)}.")
        return PAGES[link.page].module.layout(link)
    except InputError as error:
        return problem.layout(error)


def _open_page(sent: Sent) -> Reply:
    return {"page": page_at(sent.unchecked("address"))}


def _mark_unknown_page(response: Response) -> Response:
    """Dash answers every path with 200, which would pass a mistyped health check."""
    is_page = response.status_code == 200 and response.mimetype == "text/html"
    if is_page and Link(request.path).page not in PAGES:
        response.status_code = 404
    return response
