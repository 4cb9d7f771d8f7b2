"""Plays each round once, and stores what came of it before any screen is told."""

import sqlalchemy as sa

from app.classroom.refusals import NotReadyError
from app.classroom.rooms import as_a_class, entries_since
from app.classroom.state import ClassState
from app.storage import classes
from app.storage.database import database
from simcore.classroom.packing import pack_memory, pack_result, unpack_memory, unpack_result
from simcore.classroom.playing import play_on, without_seed
from simcore.classroom.record import Record
from simcore.errors import InputError
from simcore.wording import sentence


def settle(state: ClassState, known: Record) -> tuple[Record, str]:
    """The record of the state's rounds, and why it ends early if it does.

    `known` is a part of it that need not be read again. This may raise `NotReadyError`.
    """
    if len(known.rounds) == state.round:
        return known, ""
    with as_a_class(), database().transaction() as connection:
        record = _read(connection, state, known)
    if len(record.rounds) == state.round:
        return record, ""
    if state.missing:
        return record, state.missing
    played, failure = _play(state, record)
    if played:
        with as_a_class(), database().transaction() as connection:
            classes.hold(connection, state.code)
            if entries_since(connection, state) is None:
                raise NotReadyError
            # Another process may have been first, and then its rounds are the ones that count.
            classes.add_rounds(connection, state.code, len(record.rounds) + 1, played)
            record = _read(connection, state, record)
    return record, failure if len(record.rounds) < state.round else ""


def _read(connection: sa.Connection, state: ClassState, known: Record) -> Record:
    rounds = known.rounds[: state.round]
    new = classes.results_between(connection, state.code, len(rounds) + 1, state.round)
    rounds += tuple(map(unpack_result, new))
    if memory := classes.memory_of(connection, state.code, len(rounds)):
        return Record(rounds, unpack_memory(memory))
    # A backup may have been taken between a press and the storing of its round.
    return _read(connection, state, Record()) if known.rounds else Record()


def _play(state: ClassState, record: Record) -> tuple[list[tuple[bytes, bytes]], str]:
    played = []
    try:
        for result, memory in play_on(state.game, record.memory):
            played.append((pack_result(result), pack_memory(memory)))
    except InputError as error:
        return played, sentence(without_seed(error, state.seed).removesuffix("."))
    return played, ""
