from types import ModuleType

import pytest
from dash import html

from app.site.assembly import create_app, page_at
from app.site.pages import PAGES, Page
from simcore import InputError


def test_one_line_adds_a_page_everywhere(monkeypatch):
    module = ModuleType("new")
    module.layout = lambda link: html.P(link.item)
    module.register = lambda app: app.server.add_url_rule("/api/new", "new", lambda: "mine")
    monkeypatch.setitem(PAGES, "new", Page(module, "Brand", embeddable=True))
    client = create_app().server.test_client()
    embedded = client.get("/new/thing?embed=1")
    assert (embedded.status_code, embedded.headers.get("X-Frame-Options")) == (200, None)
    assert page_at("/new/thing").children == "thing"
    assert client.get("/api/new").text == "mine"
    assert '<a href="/new" id="to-brand">Brand</a>' in client.get("/").text
    monkeypatch.setenv("TRUSTPOOL_PREFIX", "/new")
    with pytest.raises(InputError, match="TRUSTPOOL_PREFIX"):
        create_app()


@pytest.mark.parametrize("prefix", ["/class", "/join", "/class/cs101"])
def test_a_prefix_that_is_older_than_the_classroom_still_works(monkeypatch, prefix):
    monkeypatch.setenv("TRUSTPOOL_PREFIX", prefix)
    client = create_app().server.test_client()
    for path, script in {"/": "live/page", "/class": "lecturer/screen", "/join": "phone"}.items():
        assert f"{script}.js" in client.get(prefix + path).text
