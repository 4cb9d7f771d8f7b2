"""The engine's steps with every extension cut out, to measure what the extensions cost."""

import numpy as np

from simcore.engine import round as one_round
from simcore.engine import selection
from simcore.engine.compiler import called, inlined
from simcore.engine.luck import CHEAT, COIN, REPLY, draw, happens
from simcore.engine.precision import times_power
from simcore.engine.reputation import truthfulness
from simcore.engine.rules import rule_address
from simcore.engine.state import LIE, SILENT, TRUTH, Array, Record, State
from simcore.engine.vote import TINY, UNSENT
from simcore.engine.workers import MALICIOUS, RATIONAL
from simcore.reputation import available_rules
from simcore.scenario.answer_log import Answers

_LINEAR, _BOINC = (rule_address(available_rules()[name]) for name in ("linear", "boinc"))


@inlined
def next_task(order: Array, shuffles: bool, round_number: int, luck: np.uint64) -> int:
    return -1


@inlined
def send_task(state: State, place: int, log: Answers, run: Record, luck: np.uint64) -> int:
    number = state.team[place]
    worker, answer = state.pool[number], SILENT
    worker.selected += 1
    if happens(worker.availability, luck, REPLY, number):
        worker.replied += 1
        p_cheat = worker.p_cheat if worker.type == RATIONAL else 1.0 * (worker.type == MALICIOUS)
        answer = LIE if happens(p_cheat, luck, CHEAT, number) else TRUTH
    state.answers[place] = answer
    return answer


@inlined
def count_audit(worker: Record, honest: bool, master: Record) -> None:
    worker.audited += 1
    worker.correct += honest
    worker.streak = (worker.streak + 1) * honest


@called
def update_truthfulness(worker: Record, master: Record, run: Record) -> None:
    if master.rule == _LINEAR:
        worker.numerator, worker.denominator = worker.correct + 1.0, worker.audited + 1.0
    elif master.rule == _BOINC:
        trusted = worker.streak >= master.streak_threshold
        worker.numerator, worker.denominator = (
            (worker.streak - 1.0, worker.streak) if trusted else (0.0, 1)
        )
    elif worker.audited > worker.correct:
        caught = worker.audited - worker.correct
        worker.numerator, worker.numerator_error, worker.depth = times_power(
            1.0, master.epsilon, master.epsilon_error, caught
        )


@inlined
def weigh(state: State, team: Array) -> int:
    depth, honest, lie = 1 << 31, UNSENT, UNSENT
    for place in range(len(team)):
        if state.answers[place] != SILENT:
            depth = min(depth, state.pool[team[place]].depth)
    for place in range(len(team)):
        if state.answers[place] == TRUTH:
            honest = max(honest, 0.0) + truthfulness(state.pool[team[place]], depth)
        elif state.answers[place] == LIE:
            lie = max(lie, 0.0) + truthfulness(state.pool[team[place]], depth)
    state.weights[TRUTH], state.weights[LIE] = honest, lie
    return 2


@inlined
def heaviest_answer(weights: Array, luck: np.uint64) -> int:
    honest, lie = weights[TRUTH], weights[LIE]
    if honest == lie == UNSENT:
        return SILENT
    if min(honest, lie) != UNSENT and abs(honest - lie) <= TINY * (honest + lie):
        return int(2 * draw(luck, COIN, 0))
    return TRUTH if honest > lie else LIE


@inlined
def react(worker: Record, cheated: bool, payoff: float, master: Record, run: Record) -> None:
    if worker.type == RATIONAL:
        gain = payoff - worker.aspiration
        if not cheated:
            gain = -(payoff - worker.task_cost - worker.aspiration)
        worker.p_cheat = max(0.0, min(1.0, worker.p_cheat + worker.learning_rate * gain))


@inlined
def has_rosters(state: State) -> bool:
    return False


def install() -> None:
    """Call this before the engine is compiled, in a process with a cache folder of its own."""
    steps = (next_task, send_task, count_audit, update_truthfulness, weigh, heaviest_answer, react)
    for step in steps:
        getattr(one_round, step.__name__)  # fails if the round no longer has such a step
        setattr(one_round, step.__name__, step)
    selection.has_rosters = has_rosters  # type: ignore[attr-defined]
