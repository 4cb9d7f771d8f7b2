"""The timer, and how long a class is kept."""

import math
import time
from types import SimpleNamespace

import pytest
import sqlalchemy as sa

from app.classroom import expiry, progress, rooms
from app.site.assembly import create_app
from app.storage.classes import CLASSES, ENTRIES
from app.storage.database import database
from tests.classroom.players import Lecturer, Phone

DAY = 86_400


@pytest.fixture
def wait(monkeypatch):
    """The classroom's clock stands still, and `wait(seconds)` moves it on."""
    now = [time.time()]
    clock = SimpleNamespace(time=lambda: now[0], monotonic=lambda: now[0])
    for module in (rooms, expiry, progress):
        monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(expiry, "_deleted_at", -math.inf)

    def move_on(seconds):
        now[0] += seconds

    return move_on


def test_the_timer_plays_each_round_once_whoever_asks(post, wait):
    lecturer = Lecturer(post, phones=1)
    (phone,) = lecturer.phones
    assert lecturer.press("timer", seconds=10)["secondsLeft"] is None
    wait(60)
    assert lecturer.press("start")["secondsLeft"] == 10
    wait(9)
    assert (phone.view()["round"], phone.view()["secondsLeft"]) == (0, 1)
    wait(1.5)
    assert (phone.view()["round"], lecturer.view()["secondsLeft"]) == (1, 10)
    wait(10.5)
    assert lecturer.press("play", round=2)["round"] == 2
    lecturer.press("timer", seconds=0)
    wait(11)
    assert lecturer.view()["round"] == 2


def test_a_move_after_the_time_is_late_even_if_it_is_the_first_to_ask(post, wait):
    lecturer = Lecturer(post, phones=1).play()
    lecturer.press("timer", seconds=5)
    wait(5.1)
    status, reply = lecturer.phones[0].attempt("move", move="work", round=1)
    assert status == 409 and "Too late" in reply["error"]
    assert (lecturer.view()["round"], lecturer.view()["answered"]) == (1, 0)


def test_after_an_outage_the_round_gets_its_time_again(post, wait):
    lecturer = Lecturer(post, phones=1).play()
    lecturer.press("timer", seconds=20)
    wait(300)
    view = lecturer.phones[0].move("work", 1)
    assert (view["round"], view["move"], view["secondsLeft"]) == (0, "work", 20)


def stored(code):
    with database().transaction() as connection:
        entries = connection.scalar(sa.select(sa.func.count()).where(ENTRIES.c.code == code))
        row = sa.select(CLASSES.c.token_hash, CLASSES.c.seed).where(CLASSES.c.code == code)
        return entries, connection.execute(row).first()


def test_a_class_is_deleted_after_a_week_and_its_code_after_a_month(
    post, wait, monkeypatch, database_url
):
    monkeypatch.setenv("DATABASE_URL", database_url)
    old = Lecturer(post, phones=1).play("w")
    wait(7 * DAY - 1)
    assert old.view()["round"] == 1
    newer = Lecturer(post, phones=1)
    wait(2)
    for screen, name in ((old, "screen"), (Phone(post, old.code), "join")):
        status, reply = screen.attempt(name)
        assert status == 410 and "has expired. A class is deleted 7 days after" in reply["error"]
    wait(3_600)
    assert len(newer.view()["players"]) == 1
    assert stored(old.code) == (0, (None, None))
    wait(23 * DAY)
    assert old.attempt("screen")[0] == 404
    assert stored(old.code) == (0, None)
    assert newer.attempt("screen")[0] == 410


def test_a_start_deletes_old_classes_that_nobody_asks_for(post, wait, monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/old.db")
    old = Lecturer(post, phones=1)
    wait(8 * DAY)
    create_app()
    assert stored(old.code) == (0, (None, None))
