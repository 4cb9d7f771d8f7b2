import pytest
from dash import Dash, Input, Output, html

from app.hosting.limits import heavy
from app.hosting.proxy import public_url
from app.hosting.settings import url
from app.hosting.setup import configure
from app.site.pages import PAGES, reserved_names
from simcore.errors import InputError


@pytest.fixture
def small_app(tmp_path, monkeypatch):
    """Makes a client for an app of one callback, configured with the given settings."""

    def echo(text):
        if text == "bad":
            raise InputError("is bad.", "text")
        if text == "bug":
            raise KeyError("a secret")
        return text

    def work():
        with heavy():
            return "done"

    def make(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(name, value)
        (tmp_path / "style.css").write_text("p { color: red }\n" * 500)
        app = Dash(
            __name__,
            assets_folder=str(tmp_path),
            requests_pathname_prefix=url("/"),
            routes_pathname_prefix="/",
        )
        app.layout = html.Div([html.P(id="in"), html.P(id="out")])
        app.callback(Output("out", "children"), Input("in", "children"))(echo)
        app.clientside_callback("x => x", Output("out", "title"), Input("in", "title"))
        app.server.add_url_rule("/api/work", "work", work)
        app.server.add_url_rule("/api/where", "where", lambda: public_url("/compare"))
        configure(app, reserved_names(), [name for name, page in PAGES.items() if page.embeddable])
        return app.server.test_client()

    return make
