"""Classes that each schema stored show what their screens were told then."""

import gzip
import json
from base64 import b64decode
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command

from app.classroom import expiry, records
from app.storage import database
from simcore.classroom import settings
from tests.classroom.players import Screen, through
from tests.classroom.stored import shown

FIXTURES = Path(__file__).parents[1] / "storage" / "fixtures"
OTHER_CONSTANTS = {"STREAK": 1, "TRUST": 3, "AUDIT_FLOOR": 0.9, "MISTAKE_RATE": 1.0}


@pytest.fixture
def stored(monkeypatch):
    """`stored(schema, url)` fills a database of that schema, for a release with other constants."""
    for name in ("KEPT_DAYS", "CODE_KEPT_DAYS"):
        monkeypatch.setattr(expiry, name, 100_000)
    for name, value in OTHER_CONSTANTS.items():
        monkeypatch.setattr(settings, name, value)

    def load(schema, url):
        tables = json.loads(gzip.decompress((FIXTURES / f"classes-{schema}.json.gz").read_bytes()))
        monkeypatch.setenv("DATABASE_URL", url)
        with monkeypatch.context() as release:
            upgrade = command.upgrade
            release.setattr(command, "upgrade", lambda config, _: upgrade(config, schema))
            with database.database().transaction() as connection:
                for name in tables.keys() - {"trustpool_schema", "played"}:
                    insert(connection, name, tables[name])
        database._database.cache_clear()
        return tables

    return load


def insert(connection, name, rows):
    table = sa.Table(name, sa.MetaData(), autoload_with=connection)
    binary = [one.name for one in table.c if one.type.python_type is bytes]
    connection.execute(table.insert(), [x | {k: b64decode(x[k]) for k in binary} for x in rows])


def now_shown(client, played, phones):
    screens = [Screen(through(client), played["code"]) for _ in range(1 + phones)]
    for screen, token, name in zip(
        screens, played["tokens"], ["screen", *["seat"] * phones], strict=False
    ):
        screen.token, screen.view = token, lambda screen=screen, name=name: screen.ask(name)
    return json.loads(json.dumps(shown(screens[0], screens[1:])), object_hook=as_released)


def as_released(part):
    """The fixtures have no words for what a master has, which must agree with `isRival`."""
    if "isRival" in part:
        has = [part.pop(f"has{name}") for name in ("Floor", "Proofs", "Team", "Reputation")]
        assert has == [not part["isRival"]] * 4
    return part


def expect_whole(client, tables):
    for played in tables["played"]:
        then = played["moments"][-1]["shown"]
        assert now_shown(client, played, len(then["phones"])) == then


def test_classes_of_the_second_schema_show_the_same_and_are_never_played_again(
    stored, client, database_url, restart, monkeypatch
):
    tables = stored("0002", database_url)
    expect_whole(client, tables)
    restart()
    monkeypatch.delattr(records, "play_on")
    expect_whole(client, tables)


def test_classes_of_the_third_schema_show_the_same_unplayed(stored, client, tmp_path, monkeypatch):
    monkeypatch.delattr(records, "play_on")
    expect_whole(client, stored("0003", f"sqlite:///{tmp_path}/old.db"))


def test_round_by_round_a_class_is_told_what_the_release_told_it(stored, client, tmp_path, wait):
    tables = stored("0002", f"sqlite:///{tmp_path}/old.db")
    with database.database().transaction() as connection:
        connection.execute(sa.text("DELETE FROM class_entries"))
    for played in tables["played"]:
        entries, done = [one for one in tables["class_entries"] if one["code"] == played["code"]], 0
        entries.sort(key=lambda one: one["place"])
        for moment in played["moments"][:-1]:
            with database.database().transaction() as connection:
                insert(connection, "class_entries", entries[done : (done := moment["entries"])])
            wait(1)
            assert now_shown(client, played, len(moment["shown"]["phones"])) == moment["shown"]


def test_an_older_backup_can_be_restored_over_the_newer_tables(stored, client, tmp_path):
    url = f"sqlite:///{tmp_path}/old.db"
    tables = stored("0002", url)
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        connection.execute(sa.text("CREATE TABLE class_rounds (left_by_pg_restore TEXT)"))
    played = tables["played"][1]
    assert now_shown(client, played, 5) == played["moments"][-1]["shown"]
