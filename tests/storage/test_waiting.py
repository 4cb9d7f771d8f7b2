"""A database that is frozen, locked or crowded holds nobody up for long."""

import socket
import sqlite3
import threading
import time
from concurrent.futures import Future, wait
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa

from app.hosting.limits import THREADS
from app.storage import database as module
from app.storage.database import Database, DatabaseDownError
from harness.processes import wait_until
from harness.services import Postgres

pytestmark = pytest.mark.slow
SAVE = {"address": "/?preset=s1"}
SHORT = 0.3
PATIENCE = 3


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as service:
        yield service


@pytest.fixture
def connect(monkeypatch, postgres, tmp_path):
    """Makes what one process of a server has, and closes its connections afterwards."""
    monkeypatch.setattr(module, "_REST_SECONDS", 0)
    engines = []

    def make():
        database = Database(f"{postgres.url}?application_name={tmp_path.name}", tmp_path)
        with database.transaction() as connection:
            engines.append(connection.engine)
        return database

    yield make
    for engine in engines:
        engine.dispose()


@pytest.fixture
def admin(postgres):
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        yield connection


@pytest.fixture
def sessions(admin, tmp_path):
    """The process IDs of this test's sessions in PostgreSQL."""
    query = "SELECT pid FROM pg_stat_activity WHERE application_name = %s"
    return lambda: [pid for (pid,) in admin.execute(query, [tmp_path.name])]


def start(function, *arguments, **options):
    """Call it in a thread that nothing joins, so that a hang fails the test and no more."""
    outcome = Future()

    def call():
        try:
            outcome.set_result(function(*arguments, **options))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return outcome


def ask(database, query="SELECT 1"):
    with database.transaction() as connection:
        return connection.scalar(sa.text(query))


def is_refused(outcome):
    return isinstance(outcome.exception(PATIENCE), DatabaseDownError)


def test_a_frozen_postgres_gives_503_and_then_recovers(saving_app, postgres, monkeypatch, caplog):
    client = saving_app(DATABASE_URL=postgres.url)
    page = f"/r/{client.post('/api/saved', json=SAVE).json['id']}"
    with monkeypatch.context() as patch, postgres.frozen():
        patch.setattr(module, "_WAIT_SECONDS", SHORT)
        # The first has a connection from the pool, and the second must make a new one.
        assert start(client.post, "/api/saved", json=SAVE).result(PATIENCE).status_code == 503
        assert start(client.get, page).result(PATIENCE).status_code == 503
    assert "did not answer in time" in caplog.text
    assert client.get(page).status_code == 200
    assert client.post("/api/saved", json=SAVE).status_code == 200


@pytest.mark.parametrize("step", ["query", "commit", "rollback"])
def test_postgres_may_freeze_in_a_transaction(connect, postgres, monkeypatch, step):
    database, begun, frozen = connect(), threading.Event(), threading.Event()

    def work():
        with database.transaction() as connection:
            connection.execute(sa.text("SELECT 1"))
            begun.set()
            frozen.wait()
            if step == "query":
                connection.execute(sa.text("SELECT 1"))
            if step == "rollback":
                raise KeyError

    with monkeypatch.context() as patch:
        patch.setattr(module, "_WAIT_SECONDS", SHORT)
        outcome = start(work)
        assert begun.wait(PATIENCE)
    with postgres.frozen():
        frozen.set()
        assert is_refused(outcome)
    assert ask(database) == 1


def test_a_name_server_that_hangs_is_not_waited_for(monkeypatch, tmp_path):
    ended = threading.Event()

    def hang(*_, **__):
        ended.wait()
        raise socket.gaierror

    monkeypatch.setattr(socket, "getaddrinfo", hang)
    monkeypatch.setattr(module, "_WAIT_SECONDS", SHORT)
    try:
        assert is_refused(start(ask, Database("postgres://localhost/none", tmp_path)))
    finally:
        ended.set()


def test_a_lock_in_postgres_is_given_up_at_both_ends(connect, admin, monkeypatch):
    database = connect()
    with monkeypatch.context() as patch, admin.transaction():
        patch.setattr(module, "_WAIT_SECONDS", SHORT)
        admin.execute("LOCK saved_runs, trustpool_schema")
        for _ in ("in the query", "in the migration that follows a failure"):
            assert is_refused(start(ask, database, "SELECT count(*) FROM saved_runs"))
        waiting = "SELECT 1 FROM pg_locks WHERE NOT granted"
        wait_until(lambda: not admin.execute(waiting).fetchall(), "no waiters", PATIENCE)
    assert ask(database) == 1


@pytest.mark.parametrize("lock", ["BEGIN EXCLUSIVE", "BEGIN; SELECT * FROM saved_runs"])
def test_a_locked_sqlite_gives_503_and_then_recovers(saving_app, tmp_path, monkeypatch, lock):
    client = saving_app(DATABASE_URL=f"sqlite:///{tmp_path}/saved.db")
    assert client.post("/api/saved", json=SAVE).status_code == 200
    with monkeypatch.context() as patch, closing(sqlite3.connect(tmp_path / "saved.db")) as other:
        patch.setattr(module, "_WAIT_SECONDS", SHORT)
        other.executescript(lock)
        assert start(client.post, "/api/saved", json=SAVE).result(PATIENCE).status_code == 503
    assert client.post("/api/saved", json=SAVE).status_code == 200


def test_a_frozen_postgres_soon_gives_half_the_threads_back(connect, postgres):
    database = connect()
    with postgres.frozen():
        crowd = [start(ask, database) for _ in range(THREADS)]
        wait_until(lambda: sum(one.done() for one in crowd) >= THREADS // 2, "refusals", PATIENCE)
    assert not wait(crowd, 10).not_done
    assert sum(one.exception() is None for one in crowd) == THREADS // 2


def test_a_crowd_is_served_in_full_while_the_line_moves(connect):
    database = connect()
    crowd = [start(ask, database, "SELECT 1 FROM pg_sleep(0.06)") for _ in range(THREADS)]
    assert [one.result(10) for one in crowd] == [1] * THREADS


def test_a_deadline_that_was_met_cuts_nothing_later(connect, sessions, monkeypatch):
    database = connect()
    before = sessions()
    with monkeypatch.context() as patch:
        patch.setattr(module, "_WAIT_SECONDS", SHORT)
        ask(database)
    time.sleep(SHORT + 0.1)
    assert [ask(database, "SELECT pg_backend_pid()")] == before


def test_a_connection_that_died_in_the_pool_is_replaced_unnoticed(connect, admin, sessions):
    database = connect()
    admin.execute("SELECT pg_terminate_backend(%s, 3000)", sessions())
    assert ask(database) == 1


@pytest.mark.parametrize(("processes", "most"), [(3, 8), (3, 2)])
def test_processes_share_the_connections(connect, sessions, monkeypatch, processes, most):
    monkeypatch.setenv("WEB_CONCURRENCY", str(processes))
    if most != 8:
        monkeypatch.setenv("TRUSTPOOL_DATABASE_CONNECTIONS", str(most))
    databases = [connect() for _ in range(processes)]
    crowd = [start(ask, database, "SELECT 1 FROM pg_sleep(0.05)") for database in databases * 5]
    assert all(one.result(10) for one in crowd)
    wait_until(lambda: len(sessions()) <= most, "few enough connections", 1)


def test_nothing_is_left_in_a_session_that_pgbouncer_would_share(connect):
    database = connect()
    for _ in range(8):
        assert ask(database, "SELECT count(*) FROM pg_prepared_statements") == 0
    assert ask(database, "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'") == 0
    with database.transaction() as connection:
        assert connection.connection.driver_connection.info.options == ""
        connection.commit()
        assert connection.scalar(sa.text("SHOW statement_timeout")) == "0"
