"""Fixtures for the whole suite: the app, a server for it, and a browser that tolerates no error."""

import gc
import math
import os
import signal
import tempfile
import threading
from contextlib import closing
from pathlib import Path

import pytest
from dash import Dash, html
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect

from app.classroom import codes, outages, rooms
from app.classroom import routes as classroom_routes
from app.hosting.setup import configure
from app.live.saving import routes
from app.storage import database
from harness.chromium import chromium
from harness.processes import MissingError
from harness.services import Postgres
from simcore.engine.machine import compile_engine
from simcore.masters.registry import MASTERS, available_masters
from simcore.reputation.registry import RULES
from simcore.scenario import WORKER_TYPES
from tests.tabs import Tabs

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

AXE = Path(__file__).parent.parent / "node_modules" / "axe-core" / "axe.min.js"


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and so would the programs that tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # Tests must never touch the runs that a developer has saved.
    # In memory, the thousands of moves that they make need not each wait for a disk.
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    folder = tempfile.TemporaryDirectory(prefix="trustpool-tests-", dir=memory)
    config.add_cleanup(folder.cleanup)
    os.environ["DATABASE_URL"] = f"sqlite:///{folder.name}/saved.db"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        is_in_browser = item.get_closest_marker("browser") and not item.get_closest_marker("smoke")
        if is_in_browser or "postgres" in item.name or "postgres" in item.fixturenames:
            item.add_marker("slow")


def pytest_collection_finish():
    # The collector would go through all the libraries again and again, for a twentieth of the time.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Skip a test for want of a program. CI installs everything, so there it fails."""
    try:
        return (yield)
    except MissingError as error:
        if os.environ.get("CI") == "true":
            raise
        pytest.skip(str(error))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    return (yield from pytest_runtest_call())


@pytest.fixture(scope="session", autouse=True)
def compiled_engine():
    """Built-in code is compiled, as on most machines. A test's own plays in plain Python."""
    compile_engine()


@pytest.fixture(autouse=True)
def plugins_are_put_back():
    available_masters()
    before = [(table, dict(table)) for table in (MASTERS, RULES, WORKER_TYPES)]
    yield
    for table, entries in before:
        table.clear()
        table.update(entries)


@pytest.fixture(scope="session", autouse=True)
def undisturbed_classes():
    """A busy machine is no outage here, and the one address may open any number of classes.

    No thread keeps a pulse, since it would read a later test's false clock.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outages.Outages, "_keep_pulsing", lambda _: None)
        patch.setattr(outages, "STALL_SECONDS", math.inf)
        patch.setattr(classroom_routes, "CLASSES_A_MINUTE", 100_000)
        patch.setattr(codes, "CODES_A_MINUTE", 100_000)
        yield


@pytest.fixture(autouse=True)
def nothing_left_from_earlier_tests(request, monkeypatch):
    """Neither their outages nor their requests, which a quick machine packs into one minute."""
    monkeypatch.setattr(rooms, "outages", outages.Outages())
    if "dash_app" in request.fixturenames:
        for limiter in request.getfixturevalue("dash_app").server.extensions["limiter"]:
            limiter.reset()


@pytest.fixture(autouse=True)
def class_seed(monkeypatch):
    """The classes that this process opens have the seed 1, or after `class_seed(7)`, that."""

    def choose(number):
        monkeypatch.setattr(rooms, "new_seed", lambda: number)

    choose(1)
    return choose


@pytest.fixture(scope="session")
def dash_app():
    from app.site.assembly import create_app

    return create_app()


@pytest.fixture
def client(dash_app):
    return dash_app.server.test_client()


@pytest.fixture(scope="session")
def site(dash_app):
    """The base URL of a running dashboard."""
    from waitress import create_server

    server = create_server(dash_app.server, host="127.0.0.1", port=0, threads=8)
    threading.Thread(target=server.run, daemon=True).start()
    return f"http://127.0.0.1:{server.effective_port}"


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=20_000)
    with chromium(is_for_tests=True) as launched:
        yield launched


@pytest.fixture(scope="session")
def tabs(browser, site):
    with closing(Tabs(browser, site)) as lender:
        yield lender


@pytest.fixture
def open_page(tabs):
    """Opens pages that share no storage; takes Playwright's context options.

    A console error or an outside request fails the test, unless it contains one of the strings
    that the test adds to `page.expected_errors`.
    """
    lent = []

    def opener(**options):
        lent.append(tabs.lend(**options))
        return lent[-1].page

    yield opener
    errors = [error for tab in lent for error in tab.unexpected_errors()]
    for tab in reversed(lent):
        tabs.take_back(tab)
    assert errors == []


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture
def axe():
    """`axe(page)` lists the serious and critical accessibility faults on the page."""
    if not AXE.exists():
        raise MissingError("axe-core (run `npm ci`)")

    def faults(page):
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE.read_text(encoding="utf-8"))
        return [
            (fault["id"], node["html"][:200], node["failureSummary"][:300])
            for fault in page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
            for node in fault["nodes"]
            if fault["impact"] in ("serious", "critical")
        ]

    return faults


@pytest.fixture
def saving_app(monkeypatch, tmp_path):
    """Starts an app that has only the saved runs, with the given settings, and gives a client."""
    monkeypatch.setattr(database, "_REST_SECONDS", 0)

    def make(**settings):
        defaults = {"DATABASE_URL": "", "TRUSTPOOL_DATA_DIR": str(tmp_path / "data")}
        for name, value in (defaults | settings).items():
            monkeypatch.setenv(name, value)
        app = Dash(__name__)
        app.layout = html.Div()
        configure(app, pages=[], embeddable=[])
        routes.register(app)
        return app.server.test_client()

    return make


@pytest.fixture
def postgres():
    with Postgres() as service:
        yield service


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/saved.db"
    return request.getfixturevalue("postgres").url
