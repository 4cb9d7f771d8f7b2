"""The database: SQLite in the data folder, or whatever DATABASE_URL names."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from app.hosting.limits import RefusalError
from app.hosting.settings import settings
from app.storage.deadlines import LateError, keep_deadlines, transaction_until
from app.storage.turns import NoTurnError, Turns

SQLITE_FILE = "saved-runs.sqlite3"
_MIGRATIONS = Path(__file__).with_name("migrations")
_MIGRATION_LOCK = 0x7472757374706F6F  # "trustpoo": any number that is ours alone
_WAIT_SECONDS = 5  # for a turn, and then again for the whole transaction
_START_SECONDS = 20  # a migration may be slow, and no visitor waits for it yet
_SQLITE_AT_ONCE = 4  # more would only poll for its one lock, which keeps no order
_REST_SECONDS = 1.0
_alembic_lock = threading.Lock()  # Alembic keeps its context in a global
_log = logging.getLogger(__name__)


class DatabaseDownError(RefusalError):
    """Saving and saved runs do not work just now."""

    status = 503

    def __init__(self, reason: str = "its database is down") -> None:
        self.reason = reason
        super().__init__(
            f"This server cannot save runs or open saved ones just now, because {reason}. "
            "Everything else works, and so do links made with Share."
        )


class Database:
    """Connects and migrates on first use, so it may come up after the server does."""

    def __init__(self, address: str, folder: Path) -> None:
        self._address, self._folder = address, folder
        self._engine: sa.Engine | None = None
        self._making_engine = threading.Lock()
        self._migrated = False
        self._resting_until = 0.0
        self._turns = Turns(_SQLITE_AT_ONCE if self.is_local_file else _connections_each() or 1)

    @property
    def is_local_file(self) -> bool:
        """Whether saved runs last only as long as this machine's disk."""
        return not self._address or self._address.startswith("sqlite")

    def prepare(self, chore: Callable[[sa.Connection], None] = lambda _: None) -> None:
        """Migrate, do the chore, and keep no connection, which gunicorn could not fork."""
        with self._transaction(_START_SECONDS) as connection:
            engine = connection.engine
            chore(connection)
        engine.dispose()

    def transaction(self) -> AbstractContextManager[sa.Connection]:
        """A connection whose work is on disk once the block ends, or `DatabaseDownError`.

        Do nothing slow in the block, and open no second one inside it. If the error comes during
        the commit, the work may have been kept all the same.
        """
        return self._transaction(_WAIT_SECONDS)

    @contextmanager
    def _transaction(self, seconds: float) -> Iterator[sa.Connection]:
        self._refuse_while_resting()
        try:
            with self._turns.take(_WAIT_SECONDS, expect_stall=not self._migrated):
                self._refuse_while_resting()
                with self._noting_failure():
                    engine, until = self._own_engine(), time.monotonic() + seconds
                    if not self._migrated:
                        _migrate(engine, until)
                        self._migrated = True
                    with transaction_until(engine, until) as connection:
                        yield connection
        except NoTurnError:
            raise DatabaseDownError("its database is too slow to answer") from None

    def _refuse_while_resting(self) -> None:
        # After a failure, refuse at once for a moment rather than tie up every thread.
        if time.monotonic() < self._resting_until:
            raise DatabaseDownError

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, CommandError, LateError) as error:
            self._migrated = False  # it may come back empty
            self._resting_until = time.monotonic() + _REST_SECONDS
            _log.warning("The database failed: %s", getattr(error, "orig", error))
            if isinstance(error, CommandError):
                raise DatabaseDownError("a newer Trustpool has changed its database") from error
            raise DatabaseDownError from error

    def _own_engine(self) -> sa.Engine:
        with self._making_engine:
            self._engine = self._engine or keep_deadlines(self._make_engine())
            return self._engine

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
        return sa.create_engine(url, poolclass=sa.NullPool)
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise ValueError(url.get_backend_name())
    # With more processes than connections, each connects only for as long as it needs to.
    kept = _connections_each()
    return sa.create_engine(
        url.set(drivername="postgresql+psycopg"),
        **({"pool_size": kept, "max_overflow": 0} if kept else {"poolclass": sa.NullPool}),
        connect_args={
            "connect_timeout": _WAIT_SECONDS,
            "prepare_threshold": None,  # behind PgBouncer, each transaction may get another session
        },
    )


def _connections_each() -> int:
    chosen = settings()
    return chosen.database_connections // chosen.processes


def _migrate(engine: sa.Engine, until: float) -> None:
    if not _alembic_lock.acquire(timeout=max(until - time.monotonic(), 0)):
        raise LateError
    try:
        with transaction_until(engine, until) as connection:
            _upgrade(connection)
    finally:
        _alembic_lock.release()


def _upgrade(connection: sa.Connection) -> None:
    # Of processes that start together, one migrates; the rest wait, then find nothing to do.
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
