"""Saving a run, finding it by its ID, and deleting it. Nothing lists them."""

import re
import secrets
import string
from datetime import UTC, datetime
from typing import NamedTuple

import sqlalchemy as sa

from app.hosting.limits import RefusalError
from app.storage.database import database
from app.storage.tokens import token_hash
from simcore.errors import InputError, quote

MAX_TITLE = 200
MAX_NOTE = 2_000
# Chat programs drop punctuation from the end of a link, so there is none. 83 bits.
_ID_LETTERS = string.ascii_letters + string.digits
_ID_LENGTH = 14
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")

TABLE = sa.Table(
    "saved_runs",
    sa.MetaData(),
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("token_hash", sa.String(64), nullable=False),
    sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("title", sa.Text, nullable=False),
    sa.Column("note", sa.Text, nullable=False),
    sa.Column("outcome", sa.Text, nullable=False),
    sa.Column("address", sa.Text, nullable=False),
)


class SavedRun(NamedTuple):
    """A link to a run, what its author said of it, and how it ended."""

    address: str
    title: str
    note: str
    outcome: str


class Receipt(NamedTuple):
    """The ID opens a saved run; the token, which only its author gets, deletes it."""

    id: str
    token: str


class UnknownIdError(RefusalError):
    """No saved run has that ID."""

    status = 404

    def __init__(self, run_id: str) -> None:
        cut_short = len(run_id) < _ID_LENGTH
        reason = "The link looks cut short" if cut_short else "It may have been deleted"
        super().__init__(f"Unknown ID: this server has no saved run {quote(run_id)}. {reason}.")


class WrongTokenError(RefusalError):
    """Someone other than its author tried to delete a run."""

    status = 403


def check_text(key: str, text: str, longest: int) -> None:
    """Refuse text that is too long, or that a database could not give back as it is."""
    if len(text) > longest:
        raise InputError(f"has {len(text):,} characters; the limit is {longest:,}.", key)
    if found := _UNSTORABLE.search(text):
        raise InputError(f"has {quote(found[0])}, which is not text; leave it out.", key)


def save(run: SavedRun) -> Receipt:
    """Keep a run. Once this returns, no crash loses it."""
    run_id = "".join(secrets.choice(_ID_LETTERS) for _ in range(_ID_LENGTH))
    token = secrets.token_urlsafe(24)
    row = {"id": run_id, "token_hash": token_hash(token), "saved_at": datetime.now(UTC)}
    with database().transaction() as connection:
        connection.execute(TABLE.insert().values(row | run._asdict()))
    return Receipt(run_id, token)


def find(run_id: str) -> SavedRun:
    """The run with that ID. Raises `UnknownIdError` or `DatabaseDownError`."""
    query = sa.select(*TABLE.c[SavedRun._fields]).where(_has_id(run_id))
    with database().transaction() as connection:
        row = connection.execute(query).first()
    if row is None:
        raise UnknownIdError(run_id)
    return SavedRun(*row)


def delete(run_id: str, token: str) -> None:
    """Forget a run, given the token that saving it returned."""
    this_run = _has_id(run_id)
    with database().transaction() as connection:
        expected = connection.scalar(sa.select(TABLE.c.token_hash).where(this_run))
        if expected is None:
            raise UnknownIdError(run_id)
        if not secrets.compare_digest(expected, token_hash(token)):
            raise WrongTokenError("Only the browser that saved this run can delete it.")
        connection.execute(TABLE.delete().where(this_run))


def _has_id(run_id: str) -> sa.ColumnElement[bool]:
    if len(run_id) != _ID_LENGTH or not set(run_id) <= set(_ID_LETTERS):
        raise UnknownIdError(run_id)
    return TABLE.c.id == run_id
