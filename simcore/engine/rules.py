"""Makes a unit of a truthfulness rule, so that the engine calls any rule alike."""

import math
from functools import cache

from simcore.engine.faults import BAD_TRUTHFULNESS, RAISED, refuse
from simcore.engine.precision import times_power
from simcore.engine.primitives import as_ratio, called, quotient, raise_again, signed
from simcore.engine.state import Record, State
from simcore.engine.units import Body, Plugin, Unit
from simcore.reputation import Rule, RuleSettings, TrackRecord
from simcore.scenario.schema import MAX_ROUNDS
from simcore.user_code import Function

RULE = "reputation rule"


@cache
def rule_unit(rule: Rule) -> Unit:
    """It applies the rule to a worker's record."""
    return Unit.of_plugin(Plugin(RULE, rule.name), rule.truthfulness, _rate)


def _rate(function: Function) -> Body:
    def rate(state: State, number: int) -> int:
        worker, master = state.pool[number], state.master
        record = TrackRecord(
            signed(worker.audited),
            signed(worker.correct),
            signed(worker.streak),
            signed(worker.unbroken_streak),
            signed(worker.selected - worker.replied),
            worker.recent_correct,
            worker.recent_caught,
        )
        settings = RuleSettings(master.epsilon, master.streak_threshold, master.forgetting)
        try:
            top, bottom, power = as_ratio(function(record, settings))
        except Exception:
            refuse(state.run, master.rule, RAISED, 0.0)
            raise_again()
            top, bottom, power = 0.0, 1.0, 0.0
        _keep(state, worker, top, bottom, power)
        return 0

    return rate


@called
def _keep(state: State, worker: Record, top: float, bottom: float, power: float) -> None:
    """A value outside [0, 1] stops the run."""
    master = state.master
    if bottom < 0:
        top, bottom = 0.0 - top, -bottom
    if not (0 <= power <= MAX_ROUNDS and power == int(power)):
        top = math.nan
    if not (0 <= top <= bottom and 0 < bottom < 1e290):
        refuse(state.run, master.rule, BAD_TRUTHFULNESS, quotient(top, bottom))
        top, bottom = 0.0, 1.0
    worker.numerator, worker.numerator_error, worker.denominator, worker.depth = top, 0.0, bottom, 0
    if power and top:
        worker.numerator, worker.numerator_error, worker.depth = times_power(
            top, master.epsilon, master.epsilon_error, int(power)
        )
