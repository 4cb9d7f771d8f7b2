"""Assembles the Dash app from its pages."""

from typing import Any

from dash import Dash, Input, Output
from dash.development.base_component import Component
from flask import Response, g, jsonify, request

from app.hosting.assets import ASSETS, assets_version
from app.hosting.bundle import MAIN
from app.hosting.headers import open_to_any_page
from app.hosting.limits import BusyError
from app.hosting.sent import Sent
from app.hosting.settings import url
from app.hosting.setup import configure
from app.links import LinkError
from app.links.link import Link
from app.player import routes as player
from app.site import frame, problem
from app.site.pages import PAGES, Page, reserved_names
from app.site.react import use_react_19
from app.widgets.callbacks import Reply, on_server, patient_hooks, when_shown
from simcore.errors import InputError, quote


class _Trustpool(Dash):
    """Dash, with a document that differs from page to page."""

    def interpolate_index(self, *_: str, **parts: str) -> str:
        query = request.query_string.decode(errors="replace")
        try:
            opening = _opening_at(request.path + (query and f"?{query}"))
        except BusyError:
            g.is_unopened, opening = True, {"askAgain": True}
        page = PAGES.get(Link(request.path).page)
        return frame.dash_document(parts, opening, page.bundle if page else MAIN)


def create_app() -> Dash:
    """The dashboard, as a Dash app. Its Flask app, which any WSGI server can run, is `.server`."""
    use_react_19()
    dash_app = _Trustpool(
        __name__,
        title="Trustpool",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_url_path=f"assets/{assets_version()}",
        include_assets_files=False,  # the page has them as one bundle
        requests_pathname_prefix=url("/"),
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,
        include_pages_meta=False,
        hooks=patient_hooks(),
    )
    embeddable = [name for name, page in PAGES.items() if page.embeddable]
    configure(dash_app, reserved_names(), embeddable, frame.inline_scripts())
    dash_app.layout = frame.layout()
    when_shown(dash_app, "site/frame.js:dashStarted", "frame")
    address, part = Input("address", "data"), Output("dash-part", "children")
    on_server(dash_app, _open_page, {"address": address}, {"part": part})
    server = dash_app.server
    server.add_url_rule("/api/opening", "opening", _opening, methods=["POST"])
    open_to_any_page(server, ["opening"])
    player.register(server)
    for module in dict.fromkeys(page.module for page in PAGES.values()):
        module.register(dash_app)
    server.after_request(_mark_unknown_page)
    return dash_app


def page_at(address: object) -> Component:
    """The Dash components of the page at an address, or of one that says why there is none."""
    try:
        link = Link.of(address)
        return _page_of(link).module.layout(link)
    except InputError as error:
        return problem.layout(error)


def _opening_at(address: object) -> dict[str, Any] | None:
    try:
        link = Link.of(address)
        opening = _page_of(link).opening
        return opening(link) if opening else None
    except BusyError:
        raise
    except InputError as error:
        g.is_unopened = True  # so that no preview reads the link again
        return problem.opening(error)


def _page_of(link: Link) -> Page:
    if link.page not in PAGES:
        raise LinkError("There is no such page", f"Nothing is at {quote(link.path)}.")
    return PAGES[link.page]


def _opening() -> Response:
    """For an address that no request for a page carried: one behind a #, or one gone back to."""
    return jsonify(_opening_at(Sent.body().unchecked("address")))


def _open_page(sent: Sent) -> Reply:
    return {"part": page_at(sent.unchecked("address"))}


def _mark_unknown_page(response: Response) -> Response:
    """Dash answers every path with 200, which would pass a mistyped health check."""
    is_page = response.status_code == 200 and response.mimetype == "text/html"
    if is_page and request.method != "OPTIONS" and Link(request.path).page not in PAGES:
        response.status_code = 404
    return response
