import math
import time
from types import SimpleNamespace

import pytest

from app.classroom import expiry, outages, progress, rooms, routes
from app.classroom.outages import Outages
from tests.classroom.players import through


@pytest.fixture
def wait(monkeypatch):
    """The classroom's clock stands still, and `wait(seconds)` moves it on. So does a sleep."""
    now = [time.time()]

    def move_on(seconds):
        now[0] += seconds

    clock = SimpleNamespace(time=lambda: now[0], monotonic=lambda: now[0], sleep=move_on)
    for module in (rooms, routes, expiry, progress, outages):
        monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(expiry, "_deleted_at", -math.inf)
    return move_on


@pytest.fixture
def restart(monkeypatch):
    """`restart()` has this process forget all that it knew of any class."""

    def forget():
        rooms._rooms.clear()
        monkeypatch.setattr(rooms, "outages", Outages())

    return forget


@pytest.fixture
def post(client):
    return through(client)
