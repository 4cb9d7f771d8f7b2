"""Makes units of a behaviour's functions."""

from functools import cache, partial
from typing import Any

from simcore.engine.behaviours.allies import GROUP_NUMBERS, group_start
from simcore.engine.behaviours.layout import kept_type, settings_type
from simcore.engine.behaviours.turn import OpenResult, OpenTurn
from simcore.engine.faults import NO_SUCH_MOVE, RAISED, refuse
from simcore.engine.primitives import raise_again, record_at, signed
from simcore.engine.reputation import clear_record, update_truthfulness
from simcore.engine.state import LIE, SILENT, TRUTH, State
from simcore.engine.units import Body, Plugin, Unit
from simcore.user_code import Function
from simcore.workers import WorkerType

_BEGINS_AT = 1 << 32  # draws, so that those of `begin` are not also the round's


@cache
def behaviour_units(kind: WorkerType) -> tuple[Unit | None, ...]:
    """For its `act`, `learn`, `begin` and `missed`, where it has them."""
    hooks = (kind.act, _act), (kind.learn, _learn), (kind.begin, _begin), (kind.missed, _missed)
    owner, declared = Plugin("behaviour", kind.name), (kind.reads, kind.keeps, kind.group_keeps)
    return tuple(
        function and Unit.of_plugin(owner, function, partial(adapt, kind), kind.keys, declared)
        for function, adapt in hooks
    )


def _records_of(kind: WorkerType) -> Function:
    """A function that gives a worker's `me`, `group` and `settings`."""
    me, group, settings = kept_type(kind.keeps), kept_type(kind.group_keeps), settings_type(kind)
    keys = len(kind.reads)

    def records(state: State, number: int) -> tuple[Any, Any, Any]:
        minds = state.minds
        start = number * len(minds.columns) + minds.kinds[state.pool[number].type].start
        return (
            record_at(minds.rows, start + keys, me),
            record_at(minds.group_rows, group_start(state, number) + GROUP_NUMBERS, group),
            record_at(minds.rows, start, settings),
        )

    return records


def _act(kind: WorkerType, function: Function) -> Body:
    records = _records_of(kind)

    def act(state: State, number: int) -> int:
        state.minds.turn.worker, state.minds.turn.coins = number, 0
        me, group, settings = records(state, number)
        try:
            move = function(OpenTurn(state), me, group, settings) + 0
        except Exception:
            refuse(state.run, state.minds.kinds[state.pool[number].type].act, RAISED, 0.0)
            raise_again()
            return SILENT
        if (move == TRUTH) | (move == LIE) | (move == SILENT):
            return signed(move)
        refuse(state.run, state.minds.kinds[state.pool[number].type].act, NO_SUCH_MOVE, move + 0.0)
        return SILENT

    return act


def _learn(kind: WorkerType, function: Function) -> Body:
    records = _records_of(kind)

    def learn(state: State, number: int) -> int:
        turn, worker = state.minds.turn, state.pool[number]
        turn.worker, turn.rejoins = number, False
        me, group, settings = records(state, number)
        try:
            function(OpenResult(state), me, group, settings)
        except Exception:
            refuse(state.run, state.minds.kinds[worker.type].learn, RAISED, 0.0)
            raise_again()
        if turn.rejoins:
            clear_record(worker)
            update_truthfulness(state, number)
        return 0

    return learn


def _begin(kind: WorkerType, function: Function) -> Body:
    records = _records_of(kind)

    def begin(state: State, number: int) -> int:
        state.minds.turn.worker, state.minds.turn.coins = number, _BEGINS_AT
        me, group, settings = records(state, number)
        try:
            function(OpenTurn(state), me, group, settings)
        except Exception:
            refuse(state.run, state.minds.kinds[state.pool[number].type].begin, RAISED, 0.0)
            raise_again()
        return 0

    return begin


def _missed(kind: WorkerType, function: Function) -> Body:
    records = _records_of(kind)

    def missed(state: State, number: int) -> int:
        state.minds.turn.worker, state.minds.turn.coins = number, 0
        me, group, settings = records(state, number)
        try:
            function(OpenTurn(state), me, group, settings)
        except Exception:
            refuse(state.run, state.minds.kinds[state.pool[number].type].missed, RAISED, 0.0)
            raise_again()
        return 0

    return missed
