"""How a worker answers and learns. The paper's three types are here, as in its Algorithm 2."""

import math

from simcore.engine.behaviours.allies import count_ally
from simcore.engine.luck import CHEAT, REPLY, SPELL, draw, happens, luck_of
from simcore.engine.primitives import call, inlined, signed
from simcore.engine.state import (
    ALTRUISTIC,
    FAULTY,
    LIE,
    MALICIOUS,
    RATIONAL,
    SILENT,
    TRUTH,
    Record,
    State,
)

_MOST_VOTES = 65_535  # as many as `votes_won` holds, and as `wake_streak` may ask


@inlined
def cheating_probability(worker: Record) -> float:
    """The chance that its next reply is wrong, if its record says that."""
    if worker.type >= RATIONAL:
        return float(worker.p_cheat) if worker.type <= FAULTY else math.nan
    return 1.0 if worker.type == MALICIOUS else 0.0


@inlined
def send_task(state: State, place: int, luck: int) -> int:
    """Ask the worker in that place of the team, and note what it sends back, if anything."""
    number = signed(state.team[place])
    worker = state.pool[number]
    is_online, answer = gets_the_task(worker, number, state.run, luck), SILENT
    # Large pools are mostly faulty, and calling that behaviour for its one coin would cost a fifth.
    if worker.type > FAULTY:
        kind = state.minds.kinds[worker.type]
        if kind.is_social:
            count_ally(state, number)
        if is_online:
            answer = call(state.code[kind.act], state, number)
        elif kind.missed:
            call(state.code[kind.missed], state, number)
    elif is_online:
        answer = LIE if happens(cheating_probability(worker), luck, CHEAT, number) else TRUTH
    if not worker.colludes and answer >= LIE:
        answer = len(state.weights) - 1 - len(state.team) + place
    state.answers[place] = answer
    worker.selected += 1
    worker.replied += answer != SILENT
    return answer


@inlined
def gets_the_task(worker: Record, number: int, run: Record, luck: int) -> bool:
    """Whether it is online in this round."""
    reply_luck = luck if worker.spell == 1 else _luck_of_spell(worker, number, run)
    return happens(worker.availability, reply_luck, REPLY, number)


@inlined
def _luck_of_spell(worker: Record, number: int, run: Record) -> int:
    """A whole spell has the luck of its last round."""
    offset = int(draw(luck_of(run.seed, 0), SPELL, number) * worker.spell)
    return luck_of(run.seed, run.round + (offset - run.round) % worker.spell)


@inlined
def stays_honest(worker: Record, master: Record) -> bool:
    """Whether it will reply correctly, and be unchanged by its pay, for as long as none audits."""
    if worker.availability < 1:
        return False
    if worker.type == RATIONAL:
        gain = master.reward - worker.task_cost - worker.aspiration
        return bool(worker.p_cheat == 0 and gain >= 0)
    return bool(worker.type == ALTRUISTIC)


@inlined
def react(state: State, place: int, payoff: float) -> None:
    """What the worker in that place, who replied, does once it has its payoff."""
    number, answer = state.team[place], state.answers[place]
    worker = state.pool[number]
    if worker.type == RATIONAL:
        if answer != TRUTH:
            step = worker.learning_rate * (payoff - worker.aspiration)
        else:
            step = -worker.learning_rate * (payoff - worker.task_cost - worker.aspiration)
        worker.p_cheat = max(0.0, min(1.0, worker.p_cheat + step))
    elif worker.type > FAULTY and state.minds.kinds[worker.type].learn:
        state.minds.turn.answer, state.minds.turn.pay = answer, payoff
        call(state.code[state.minds.kinds[worker.type].learn], state, number)


@inlined
def count_vote(worker: Record, has_won: bool, senders: int) -> None:
    """Where nobody audits, a worker's streak is of the votes that it won together with others."""
    worker.votes_won = min(worker.votes_won + (senders > 1), _MOST_VOTES) if has_won else 0
