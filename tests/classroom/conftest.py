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


@pytest.fixture(autouse=True)
def seed(monkeypatch):
    """The classes that this process opens have the seed 1, or after `seed(7)`, that one."""

    def choose(number):
        monkeypatch.setattr(rooms, "new_seed", lambda: number)

    choose(1)
    return choose
