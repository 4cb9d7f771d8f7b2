"""What a class's rounds came to, worked out once in each process for all the screens that ask."""

import json
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cachetools import LRUCache

from app.classroom import actions
from app.classroom.knowledge import Knowledge, knowledge_after
from app.classroom.records import settle
from app.classroom.refusals import NotReadyError
from app.classroom.rooms import room_of
from app.classroom.state import ClassState
from app.hosting.kept import kept
from app.hosting.once import once
from simcore.classroom.conduct import Conduct
from simcore.classroom.played import PlayedGame
from simcore.classroom.record import Record
from simcore.classroom.reports import Reports
from simcore.classroom.settings import ClassSettings

# Apart from what else a process keeps, so that no large scenario pushes a class out.
MOST_BYTES = 40_000_000
_BYTES_A_WORKER, _BYTES_A_ROUND = 600, 700  # besides the phones' words and the teams
_BYTES_A_CELL = 100  # of a whole game: one worker in one round


class Results(NamedTuple):
    """All that a poll needs, and little more, so that many classes fit in memory together."""

    key: tuple[object, ...]
    version: int
    settings: ClassSettings  # whose master is described as it was in the latest round
    record: Record
    failure: str  # why the round after the record's last could not be played
    told: dict[int, str]  # as JSON, by seat
    knowledge: Knowledge | None

    @property
    def round(self) -> int:
        """How many rounds have results."""
        return len(self.record.rounds)


def _bytes_of(results: Results) -> int:
    teams = sum(_BYTES_A_ROUND + one.team.nbytes for one in results.record.rounds)
    workers = len(results.knowledge.values) if results.knowledge else 1
    return teams + _BYTES_A_WORKER * workers + sum(map(len, results.told.values()))


_latest: LRUCache[int, Results] = LRUCache(MOST_BYTES, getsizeof=_bytes_of)  # by `reading`
_lock = threading.Lock()


def results_of(state: ClassState) -> Results:
    """It may raise `NotReadyError`."""
    if not state.round:
        return Results((), state.version, state.settings, Record(), "", {}, None)
    key = state.round, state.phase, len(state.seats), len(state.lineup), len(state.players)

    def fetch() -> Results:
        with _lock:
            known = _latest.get(state.reading)
        if known and known.key == key:
            return known
        results = _worked_out(state, key, known.record if known else Record())
        with _lock:
            if _latest.get(state.reading, results).version <= results.version:
                _latest[state.reading] = results
        return results

    return once(f"results {state.reading} {key}", fetch)


def results_if_ready(state: ClassState) -> Results | None:
    """None while the class is being read again, as it is after a restore."""
    with suppress(NotReadyError):
        return results_of(state)
    return None


def reports_of(state: ClassState) -> Reports:
    """The whole game, of which a round must have results."""
    results = results_of(state)
    cells = (results.round + 10) * (len(state.seats) + state.settings.bot_count)
    name = f"class {state.reading} {results.key} {results.round}"
    return kept(name, partial(_reports, state, results.record), lambda _: _BYTES_A_CELL * cells)


def conduct_of(state: ClassState) -> Conduct:
    """What each player did in it."""
    return reports_of(state).conduct


def _reports(state: ClassState, record: Record) -> Reports:
    game = replace(state.game, moves=state.played[: len(record.rounds)])
    return Reports(Conduct(PlayedGame(game, record), state.removed))


def _worked_out(state: ClassState, key: tuple[object, ...], known: Record) -> Results:
    record, failure = settle(state, known)
    if failure and state.timer:
        room_of(state.code).change(partial(actions.set_timer, seconds=0))
    if not record.rounds:
        return Results(key, state.version, state.settings, record, failure, {}, None)
    reports = _reports(state, record)
    game, knowledge = reports.conduct.game, knowledge_after(reports.conduct.played)
    told = {
        seat: _told(reports, game.worker(place), state.phase == "finished")
        for place, seat in enumerate(state.lineup)
    }
    return Results(key, state.version, game.settings, record, failure, told, knowledge)


def _told(reports: Reports, worker: int, is_over: bool) -> str:
    is_in = worker not in reports.conduct.removed
    told = {
        "score": float(reports.conduct.scores[worker]),
        "report": reports.latest(worker)._asdict() if is_in else None,
        "ending": reports.ending(worker) if is_in and is_over else None,
    }
    return json.dumps(told)
