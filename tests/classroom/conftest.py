import pytest

from app.classroom import rooms, routes
from tests.classroom.players import through


@pytest.fixture(autouse=True)
def many_classes(monkeypatch):
    """The tests share one address, and open classes faster than any lecturers would."""
    monkeypatch.setattr(routes, "CLASSES_A_MINUTE", 100_000)


@pytest.fixture
def post(client):
    return through(client)


@pytest.fixture
def seed(monkeypatch):
    """`seed(7)` gives the classes that this process opens that seed."""
    return lambda number: monkeypatch.setattr(rooms, "new_seed", lambda: number)
