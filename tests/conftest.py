"""Fixtures for the whole suite: the app, a server for it, and a browser that tolerates no error."""

import os
import signal
import tempfile
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect

from tests.support.chromium import chromium
from tests.support.processes import missing

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

AXE = Path(__file__).parent.parent / "node_modules" / "axe-core" / "axe.min.js"


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and so would the programs that tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # Tests must never touch the runs that a developer has saved.
    folder = tempfile.TemporaryDirectory(prefix="trustpool-tests-")
    config.add_cleanup(folder.cleanup)
    os.environ["DATABASE_URL"] = f"sqlite:///{folder.name}/saved.db"


@pytest.fixture(scope="session")
def dash_app():
    from app.dashboard import create_app

    return create_app()


@pytest.fixture
def client(dash_app):
    return dash_app.server.test_client()


@pytest.fixture(scope="session")
def site(dash_app):
    """The base URL of a running dashboard."""
    from waitress import create_server

    from simcore.engine.machine import compile_engine

    compile_engine()
    server = create_server(dash_app.server, host="127.0.0.1", port=0, threads=8)
    threading.Thread(target=server.run, daemon=True).start()
    return f"http://127.0.0.1:{server.effective_port}"


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=20_000)
    with chromium() as launched:
        yield launched


@pytest.fixture
def open_page(browser):
    """Opens pages, each in a browser of its own; takes Playwright's context options.

    A console error or an outside request fails the test, unless it contains one of the strings
    that the test adds to `page.expected_errors`.
    """
    pages = []

    def watch(page):
        page.errors, page.expected_errors = [], []
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("console", lambda line: line.type == "error" and page.errors.append(line.text))
        inside = ("http://127.0.0.1", "data:", "blob:", "file:")
        page.on("request", lambda r: r.url.startswith(inside) or page.errors.append(r.url))
        pages.append(page)

    def opener(**options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        context.on("page", watch)
        return context.new_page()

    yield opener
    errors = [
        error
        for page in pages
        for error in page.errors
        if not any(expected in error for expected in page.expected_errors)
    ]
    for page in pages:
        page.context.close()
    assert errors == []


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture
def axe():
    """`axe(page)` lists the serious and critical accessibility faults on the page."""
    if not AXE.exists():
        missing("axe-core (run `npm ci`)")

    def faults(page):
        page.evaluate(AXE.read_text(encoding="utf-8"))
        return [
            (fault["id"], node["html"][:200], node["failureSummary"][:300])
            for fault in page.evaluate("axe.run()")["violations"]
            for node in fault["nodes"]
            if fault["impact"] in ("serious", "critical")
        ]

    return faults
