import pytest
from dash import Dash, html

from app.hosting.setup import configure
from app.storage import database, routes
from tests.support.services import Postgres


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Starts an app that has only the saved runs, with the given settings, and gives a client."""
    monkeypatch.setattr(database, "_REST_SECONDS", 0)

    def make(**settings):
        defaults = {"DATABASE_URL": "", "TRUSTPOOL_DATA_DIR": str(tmp_path / "data")}
        for name, value in (defaults | settings).items():
            monkeypatch.setenv(name, value)
        app = Dash(__name__)
        app.layout = html.Div()
        routes.register(app)
        configure(app)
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
