"""Classes in the database: a row for each, and a list of entries that is only ever added to.

Times are seconds since 1970.
"""

from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

METADATA = sa.MetaData()
CLASSES = sa.Table(
    "classes",
    METADATA,
    sa.Column("code", sa.String(16), primary_key=True),
    sa.Column("token_hash", sa.String(64), index=True, unique=True),
    sa.Column("seed", sa.BigInteger),
    sa.Column("created_at", sa.Double, nullable=False, index=True),
    sa.Column("entries", sa.Integer, nullable=False),
)
ENTRIES = sa.Table(
    "class_entries",
    METADATA,
    sa.Column("code", sa.String(16), primary_key=True),
    sa.Column("place", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("at", sa.Double, nullable=False),
    sa.Column("kind", sa.String(16), nullable=False),
    sa.Column("seat", sa.Integer),
    sa.Column("value", sa.Text, nullable=False),
)


class ClassRow(NamedTuple):
    """A class that has been deleted keeps only its code and its date for a while."""

    code: str
    token_hash: str | None  # the lecturer's
    seed: int | None
    created_at: float
    entries: int


class Entry(NamedTuple):
    """One thing that happened in a class."""

    at: float
    kind: str
    seat: int | None = None
    value: str = ""


def add(connection: sa.Connection, row: ClassRow) -> bool:
    """Add a class, unless its code or its token is taken. Says whether it did."""
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    insert = dialect.insert(CLASSES).values(row._asdict()).on_conflict_do_nothing()
    return bool(connection.execute(insert, execution_options={"preserve_rowcount": True}).rowcount)


def find(connection: sa.Connection, code: str) -> ClassRow | None:
    """The class with that code."""
    row = connection.execute(CLASSES.select().where(CLASSES.c.code == code)).first()
    return None if row is None else ClassRow(*row)


def code_of(connection: sa.Connection, token_hash: str) -> str | None:
    """The code of the class that this lecturer's token made."""
    query = sa.select(CLASSES.c.code).where(CLASSES.c.token_hash == token_hash)
    code: str | None = connection.scalar(query)
    return code


def hold(connection: sa.Connection, code: str) -> None:
    """Keep every other process from adding to this class until the transaction ends."""
    # SQLite has no SELECT FOR UPDATE, but a write takes the lock in both databases.
    _count_entries(connection, code, CLASSES.c.entries)


def entries_from(connection: sa.Connection, code: str, place: int) -> list[Entry]:
    """A class's entries from that place on. The first has place 0."""
    wanted = (ENTRIES.c.code == code) & (ENTRIES.c.place >= place)
    query = sa.select(*ENTRIES.c[Entry._fields]).where(wanted).order_by(ENTRIES.c.place)
    return [Entry(*row) for row in connection.execute(query)]


def append(connection: sa.Connection, code: str, place: int, entries: Sequence[Entry]) -> None:
    """Add entries from that place on, to a class that this transaction holds."""
    rows = [{"code": code, "place": k} | one._asdict() for k, one in enumerate(entries, place)]
    connection.execute(ENTRIES.insert(), rows)
    _count_entries(connection, code, place + len(entries))


def delete_old(connection: sa.Connection, emptied_before: float, forgotten_before: float) -> None:
    """Delete all but the code of classes made before the first time, and that too by the second."""
    is_old = (CLASSES.c.created_at < emptied_before) & CLASSES.c.seed.is_not(None)
    old = sa.select(CLASSES.c.code).where(is_old)
    connection.execute(ENTRIES.delete().where(ENTRIES.c.code.in_(old)))
    connection.execute(CLASSES.update().where(is_old).values(token_hash=None, seed=None, entries=0))
    connection.execute(CLASSES.delete().where(CLASSES.c.created_at < forgotten_before))


def _count_entries(connection: sa.Connection, code: str, count: object) -> None:
    connection.execute(CLASSES.update().where(CLASSES.c.code == code).values(entries=count))
