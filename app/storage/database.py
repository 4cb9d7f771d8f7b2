"""The database: SQLite in the data folder, or whatever DATABASE_URL names."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from app.hosting.limits import RefusalError
from app.hosting.settings import settings

SQLITE_FILE = "saved-runs.sqlite3"
_MIGRATIONS = Path(__file__).with_name("migrations")
_MIGRATION_LOCK = 0x7472757374706F6F  # "trustpoo": any number that is ours alone
_WAIT_SECONDS = 5
_REST_SECONDS = 1.0
_alembic_lock = threading.Lock()  # Alembic keeps its context in a global
_log = logging.getLogger(__name__)


class DatabaseDownError(RefusalError):
    """Saving and saved runs do not work just now."""

    status = 503

    def __init__(self, reason: str = "its database is down") -> None:
        super().__init__(
            f"This server cannot save runs or open saved ones just now, because {reason}. "
            "Everything else works, and so do links made with Share."
        )


class Database:
    """Connects and migrates on first use, so it may come up after the server does."""

    def __init__(self, address: str, folder: Path) -> None:
        self._address, self._folder = address, folder
        self._engine: sa.Engine | None = None
        self._migrated = False
        self._resting_until = 0.0

    @property
    def is_local_file(self) -> bool:
        """Whether saved runs last only as long as this machine's disk."""
        return not self._address or self._address.startswith("sqlite")

    def prepare(self) -> None:
        """Migrate now, and keep no connection: gunicorn forks next, and one cannot be shared."""
        with self.transaction() as connection:
            engine = connection.engine
        engine.dispose()

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """A connection whose work is on disk once the block ends, or `DatabaseDownError`."""
        # After a failure, refuse at once for a moment rather than tie up every thread.
        if time.monotonic() < self._resting_until:
            raise DatabaseDownError
        try:
            with self._ready_engine().begin() as connection:
                yield connection
        except (SQLAlchemyError, CommandError) as error:
            self._migrated = False  # it may come back empty
            self._resting_until = time.monotonic() + _REST_SECONDS
            _log.warning("The database failed: %s", getattr(error, "orig", error))
            if isinstance(error, CommandError):
                raise DatabaseDownError("a newer Trustpool has changed its database") from error
            raise DatabaseDownError from error

    def _ready_engine(self) -> sa.Engine:
        engine = self._engine = self._engine or self._make_engine()
        if not self._migrated:
            with engine.begin() as connection, _alembic_lock:
                _migrate(connection)
            self._migrated = True
        return engine

    def _make_engine(self) -> sa.Engine:
        try:
            return _engine_for(sa.make_url(self._address) if self._address else self._own_file())
        except OSError as error:
            _log.warning("Set TRUSTPOOL_DATA_DIR or DATABASE_URL to allow saving: %s", error)
            raise DatabaseDownError("it has no folder that it may write to") from error
        except ImportError as error:
            _log.warning("DATABASE_URL needs Trustpool's 'host' extra: %s", error)
            raise DatabaseDownError("its database driver is not installed") from error
        except (ArgumentError, ValueError) as error:
            _log.warning("DATABASE_URL must begin with postgres://, postgresql:// or sqlite:///.")
            raise DatabaseDownError("its DATABASE_URL is not valid") from error

    def _own_file(self) -> sa.URL:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return sa.URL.create("sqlite", database=str(self._folder / SQLITE_FILE))


def database() -> Database:
    """The database that the settings name."""
    chosen = settings()
    return _database(chosen.database_url, chosen.data_folder)


@cache
def _database(address: str, folder: Path) -> Database:
    return Database(address, folder)


def _engine_for(url: sa.URL) -> sa.Engine:
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        waits = {"timeout": 2 * _WAIT_SECONDS}
        return sa.create_engine(url, poolclass=sa.NullPool, connect_args=waits)
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise ValueError(url.get_backend_name())
    return sa.create_engine(
        url.set(drivername="postgresql+psycopg"),
        pool_size=4,  # the smallest hosted plans allow 20 connections
        max_overflow=0,
        pool_timeout=_WAIT_SECONDS,
        pool_pre_ping=True,
        connect_args={"connect_timeout": _WAIT_SECONDS, "tcp_user_timeout": 1000 * _WAIT_SECONDS},
    )


def _migrate(connection: sa.Connection) -> None:
    # Of processes that start together, one migrates; the rest wait, then find nothing to do.
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
