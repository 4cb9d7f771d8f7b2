import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.links import read_view
from app.live.saving.outcome import outcome_of
from app.storage import classes
from app.storage.database import SQLITE_FILE, database
from app.storage.saved_runs import TABLE, delete, find

SAVE = {"address": "/?preset=s1"}
RELEASED = Path(__file__).with_name("fixtures") / "saved-runs-1.0.sql"
STARTER = """
from app.storage.saved_runs import SavedRun, save
print("ready", flush=True)
input()
print(save(SavedRun("/", "title", "", "")).id)
"""


def run_sql(file, script):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(script)


def test_the_migrations_build_the_tables_that_the_code_uses(saving_app, database_url):
    saving_app(DATABASE_URL=database_url)
    with database().transaction() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": "trustpool_schema"})
        assert compare_metadata(context, [TABLE.metadata, classes.METADATA]) == []


def test_processes_that_start_together_all_work(saving_app, database_url):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    environment = os.environ | {"DATABASE_URL": database_url}
    processes = [
        subprocess.Popen([sys.executable, "-c", STARTER], env=environment, **pipes)
        for _ in range(4)
    ]
    assert [process.stdout.readline() for process in processes] == ["ready\n"] * 4
    for process in processes:
        print(file=process.stdin, flush=True)
    ids = [process.communicate()[0].strip() for process in processes]
    saving_app(DATABASE_URL=database_url)
    assert [find(run_id).title for run_id in ids] == ["title"] * 4


def test_postgres_may_come_up_later_and_go_down_again(saving_app, postgres):
    postgres.stop()
    client = saving_app(DATABASE_URL=postgres.url)
    refused = client.post("/api/saved", json=SAVE)
    assert refused.status_code == 503
    assert "its database is down" in refused.json["error"]

    postgres.start()
    page = f"/r/{client.post('/api/saved', json=SAVE).json['id']}"
    postgres.stop()
    assert [client.get(path).status_code for path in (page, "/", "/healthz")] == [503, 200, 200]
    assert "react-entry-point" in client.get(page).text
    postgres.start()
    assert client.get(page).status_code == 200


@pytest.mark.parametrize(
    ("setting", "value", "says"),
    [
        ("TRUSTPOOL_DATA_DIR", f"{__file__}/data", "no folder that it may write to"),
        ("DATABASE_URL", "a-secret", "DATABASE_URL is not valid"),
        ("DATABASE_URL", "mysql://me:a-secret@127.0.0.1/db", "DATABASE_URL is not valid"),
        ("DATABASE_URL", "sqlite://", "DATABASE_URL is not valid"),
        ("DATABASE_URL", f"sqlite:///{__file__}/saved.db", "its database is down"),
    ],
)
def test_without_a_database_only_saving_fails(saving_app, caplog, setting, value, says):
    client = saving_app(**{setting: value})
    assert says in client.post("/api/saved", json=SAVE).json["error"]
    assert client.get("/").status_code == 200
    assert caplog.text and "a-secret" not in caplog.text


def test_a_database_from_a_newer_release_is_left_alone(saving_app, tmp_path):
    run_sql(
        tmp_path / "new.db",
        f"{RELEASED.read_text('utf-8')} UPDATE trustpool_schema SET version_num = '9';",
    )
    reply = saving_app(DATABASE_URL=f"sqlite:///{tmp_path}/new.db").post("/api/saved", json=SAVE)
    assert "a newer Trustpool" in reply.json["error"]


def test_a_disk_that_does_not_last_is_warned_of(saving_app, caplog):
    saving_app()
    assert not caplog.text
    saving_app(DYNO="web.1")
    assert "Heroku wipes at each restart" in caplog.text


def test_the_first_releases_database_opens_to_the_same_runs(saving_app, tmp_path):
    run_sql(tmp_path / SQLITE_FILE, RELEASED.read_text("utf-8"))
    saving_app(TRUSTPOOL_DATA_DIR=str(tmp_path))
    # The first release's outcomes left out unanswered tasks, an end above the floor, and which
    # of the two BOINCs it was.
    for run_id, title, gains in [
        ("lsG9IQUtFZuR39", "One run", []),
        ("qvA4LRY6cYBZtS", "Three rules", [" rule"]),
        (
            "jygT28U7hlNCVg",
            "My own pool, τ = 0.3",
            [", 2 unanswered tasks", ", but rose and ended above it"],
        ),
    ]:
        run = find(run_id)
        assert run.title == title
        outcome = outcome_of(read_view(run.address))
        for gain in gains:
            assert gain in outcome
            outcome = outcome.replace(gain, "")
        assert outcome == run.outcome
    delete("lsG9IQUtFZuR39", "Z76Vq953NQwzNf4RFbVWqQprhbruCRgb")
