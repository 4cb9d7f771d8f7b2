"""Deletes old classes. Nothing runs in the background, so requests take turns to do it."""

import math
import threading
import time
from contextlib import suppress

import sqlalchemy as sa

from app.classroom.refusals import KEPT_DAYS
from app.storage import classes
from app.storage.database import DatabaseDownError, database

CODE_KEPT_DAYS = 30  # so that an old code is told apart from a wrong one
_DAY = 86_400
_EVERY_SECONDS = 3_600

_deleting = threading.Lock()
_deleted_at = -math.inf


def expires_at(created_at: float) -> float:
    """When a class made then can no longer be opened."""
    return created_at + KEPT_DAYS * _DAY


def has_expired(created_at: float) -> bool:
    """Whether it is past that time, even if the class has not been deleted yet."""
    return time.time() >= expires_at(created_at)


def delete_old_if_due() -> None:
    """Once an hour. If the database is down, the next hour makes up for it."""
    global _deleted_at
    now = time.time()
    with _deleting:
        if now < _deleted_at + _EVERY_SECONDS:
            return
        _deleted_at = now
    with suppress(DatabaseDownError), database().transaction() as connection:
        _delete_old(connection)


def delete_old_at_start() -> None:
    """For a server on which nobody plays any more."""
    with suppress(DatabaseDownError):
        database().prepare(_delete_old)


def _delete_old(connection: sa.Connection) -> None:
    now = time.time()
    classes.delete_old(connection, now - KEPT_DAYS * _DAY, now - CODE_KEPT_DAYS * _DAY)
