"""The page against a full deployment, with each of its parts failing in turn."""

import re
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.playback import play_for, press
from harness.processes import ROOT, wait_until
from harness.services import Nginx, Postgres, Redis
from tests.player.steps import LONG_RUN, assert_shows_the_run, play_past_the_buffer
from tests.tabs import Tabs

pytestmark = pytest.mark.slow
PREFIX = "/trustpool"


def manuals_location(upstream):
    manual = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    return re.search("```nginx\n(.*?)```", manual, re.S)[1].replace(
        "http://127.0.0.1:8000", upstream
    )


@pytest.fixture(scope="module")
def host(tmp_path_factory, browser):
    folder = tmp_path_factory.mktemp("host")
    with ExitStack() as stack:
        redis, postgres = stack.enter_context(Redis(folder)), stack.enter_context(Postgres())
        settings = {"TRUSTPOOL_PREFIX": PREFIX, "TRUSTPOOL_PROXIES": "1"}
        server = Gunicorn(folder, REDIS_URL=redis.url, DATABASE_URL=postgres.url, **settings)
        stack.enter_context(server)
        nginx = stack.enter_context(Nginx(folder, manuals_location(server.url)))
        yield SimpleNamespace(url=nginx.url + PREFIX, redis=redis, postgres=postgres, server=server)


@pytest.fixture(scope="module")
def tabs(browser, host):
    """Keeps this host's tabs between tests, in place of the usual site's."""
    lender = Tabs(browser, host.url)
    yield lender
    lender.close()


@pytest.fixture
def playing(host, page):
    """A page that is playing, and must still be playing the same run when the test ends."""
    page.goto(host.url + LONG_RUN)
    press(page, "Play")
    play_for(page, 1)
    yield page
    with page.expect_response(lambda reply: reply.url.endswith("/api/chunk") and reply.ok):
        play_past_the_buffer(page)
    assert_shows_the_run(page, LONG_RUN)


@pytest.mark.parametrize("strip", ["", "/"], ids=["prefix kept", "prefix stripped"])
def test_every_page_stays_under_the_prefix(host, page, tmp_path, strip):
    with Nginx(tmp_path, manuals_location(host.server.url + strip)) as nginx:
        base, asked = nginx.url + PREFIX, []
        page.listen("request", lambda request: asked.append(request.url))
        saved = fetch(f"{base}/api/saved", {"address": LONG_RUN, "note": "é" * 2_000}).json()
        page.goto(f"{base}/r/{saved['id']}")
        expect(page.locator("[property='og:url']")).to_have_attribute(
            "content", f"{base}/r/{saved['id']}"
        )
        press(page, "Play")
        play_for(page, 100)
        assert_shows_the_run(page, LONG_RUN)
        for name in ("Compare", "Experiments", "Paper", "Learn"):
            page.get_by_role("link", name=name, exact=True).click()
            expect(page.locator("#page > .loading")).to_have_count(0)
            links = page.locator("a[href^='/']").evaluate_all("all => all.map(link => link.href)")
            asked += [page.url, *links]
        page.close()
    assert [url for url in asked if url.startswith("http") and not url.startswith(base)] == []


def test_a_worker_is_killed(host, playing):
    playing.expected_errors.append("502")
    for worker in host.server.workers():
        worker.kill()
        play_for(playing, 500)
    wait_until(lambda: host.server.log.count("SIGKILL") == 2, "both to be replaced")


def test_the_server_restarts(host, playing):
    playing.expected_errors.append("502")
    host.server.stop()
    try:
        expect(playing.get_by_text("The server cannot be reached")).to_be_visible()
    finally:
        host.server.start()
    expect(playing.get_by_text("The server cannot be reached")).to_be_hidden()


def test_redis_stops(host, playing):
    host.redis.stop()
    play_past_the_buffer(playing)
    assert "Redis is not working, so results are cached in a folder" in host.server.log
    host.redis.start()


def test_postgres_stops(host, playing, open_page):
    saved = f"{host.url}/r/{fetch(f'{host.url}/api/saved', {'address': LONG_RUN}).json()['id']}"
    host.postgres.stop()
    try:
        assert fetch(f"{host.url}/api/saved", {"address": LONG_RUN}).status == 503
        visitor = open_page()
        visitor.expected_errors.append("503")
        assert visitor.goto(saved).status == 503
        expect(visitor.get_by_text("its database is down")).to_be_visible()
        with playing.expect_response(lambda reply: reply.url.endswith("/api/chunk") and reply.ok):
            pass
    finally:
        host.postgres.start()
    wait_until(lambda: fetch(saved).status == 200, "the saved run")
