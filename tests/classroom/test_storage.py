"""Classes in each kind of database, shared by processes that may be killed."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPException
from pathlib import Path

import pytest
from alembic import command

from app.classroom import expiry, rooms
from app.storage import database, saved_runs
from harness.gunicorn import Gunicorn
from harness.processes import wait_until
from tests.classroom.players import Lecturer, Phone, over_http

pytestmark = pytest.mark.slow
FIXTURES = Path(__file__).parents[1] / "storage" / "fixtures"


def load(file, fixture):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript((FIXTURES / fixture).read_text("utf-8"))
    return f"sqlite:///{file}"


def test_a_database_of_the_first_schema_gains_classes_and_keeps_its_runs(
    post, monkeypatch, database_url
):
    monkeypatch.setenv("DATABASE_URL", database_url)
    with monkeypatch.context() as first_release:
        upgrade = command.upgrade
        first_release.setattr(command, "upgrade", lambda config, _: upgrade(config, "0001"))
        receipt = saved_runs.save(saved_runs.SavedRun("/?preset=s1", "Before", "", ""))
        assert post("new", {"token": "t" * 22})[0] == 503
    database._database.cache_clear()
    assert Lecturer(post, phones=2).play("wc").view()["round"] == 1
    assert saved_runs.find(receipt.id).title == "Before"


def test_a_class_stored_under_the_second_schema_shows_the_same_game(post, monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", load(tmp_path / "old.db", "classes-0002.sql"))
    monkeypatch.setattr(expiry, "KEPT_DAYS", 100_000)
    monkeypatch.setattr(expiry, "CODE_KEPT_DAYS", 100_000)
    found = []
    for letter in "abcd":
        phone = Phone(post, "BCDGHJ")
        phone.token = letter * 22
        view = phone.view()
        found.append((view["nickname"], view["round"], view["score"], view["move"]))
    assert found == [
        ("Polar Hare", 12, 51.0, "cheat"),
        ("Grand Falcon", 12, 7.0, None),
        ("Bright Swan", 12, 5.0, None),
        ("Agile Newt", 12, 36.0, None),
    ]


def test_a_restored_backup_is_noticed(post, monkeypatch, tmp_path):
    file = tmp_path / "live.db"
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{file}")
    lecturer = Lecturer(post, phones=1).play("w")
    backup = file.read_bytes()
    lecturer.play("c", "c")
    file.write_bytes(backup)
    assert rooms.room_of(lecturer.code).read().played == ("w",)


def test_a_class_waits_for_its_database_and_carries_on(post, monkeypatch, postgres, wait):
    monkeypatch.setenv("DATABASE_URL", postgres.url)
    monkeypatch.setattr(database, "_REST_SECONDS", 0)
    lecturer = Lecturer(post, phones=1).play("w")
    postgres.stop()
    status, reply = lecturer.phones[0].attempt("move", move="cheat", round=2)
    assert (status, reply["error"]) == (
        503,
        "This server cannot run classes just now, because its database is down.",
    )
    postgres.start()
    assert lecturer.view()["answered"] == 0
    assert lecturer.play("c").view()["round"] == 2


def test_two_processes_share_a_class_and_a_kill_loses_no_acknowledged_move(tmp_path, database_url):
    with Gunicorn(tmp_path, DATABASE_URL=database_url) as server, ThreadPoolExecutor(8) as pool:
        wait_until(lambda: len(server.workers()) == 2, "both workers")
        lecturer = Lecturer(over_http(server.url))
        phones = list(pool.map(lambda _: lecturer.let_in(), range(60)))
        nicknames = [player["nickname"] for player in lecturer.press("start")["players"]]
        assert len(set(nicknames)) == 60
        presses = pool.map(lambda _: lecturer.press("play", round=1), range(8))
        assert {view["round"] for view in presses} == {1}

        acknowledged, enough = {}, threading.Event()

        def move(phone):
            choice = ("work", "cheat")[phones.index(phone) % 2]
            with suppress(OSError, HTTPException):
                acknowledged[phone.move(choice, 2)["nickname"]] = choice
                if len(acknowledged) >= 20:
                    enough.set()

        moving = pool.map(move, phones)
        assert enough.wait(60)
        server.kill()
        list(moving)
        server.start()
        views = list(pool.map(Phone.view, phones))
        assert acknowledged.items() <= {(one["nickname"], one["move"]) for one in views}
        assert lecturer.press("play", round=2)["round"] == 2
    assert not any(screen.token in server.log for screen in (lecturer, *phones))
