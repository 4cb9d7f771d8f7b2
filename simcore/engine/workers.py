"""How each type of worker answers and learns: the paper's Algorithm 2, and the extensions."""

import math

import numpy as np

from simcore.engine.compiler import inlined
from simcore.engine.luck import CHEAT, REPLY, SPELL, draw, happens, luck_of
from simcore.engine.replay import recorded_answer
from simcore.engine.reputation import clear_record, update_truthfulness
from simcore.engine.state import LIE, SILENT, TRUTH, TYPE_CODES, Record, State
from simcore.scenario.answer_log import Answers

ALTRUISTIC = TYPE_CODES["altruistic"]
MALICIOUS = TYPE_CODES["malicious"]
RATIONAL = TYPE_CODES["rational"]
FAULTY = TYPE_CODES["faulty"]
SLEEPER = TYPE_CODES["sleeper"]
WHITEWASHER = TYPE_CODES["whitewasher"]
RECORDED = TYPE_CODES["recorded"]
STUDENT = TYPE_CODES["student"]
_MOST_VOTES = 65_535  # as many as `votes_won` holds, and as `wake_streak` may ask


@inlined
def _is_logged(worker: Record) -> bool:
    return bool(worker.type == RECORDED or worker.type == STUDENT)


@inlined
def cheating_probability(worker: Record) -> float:
    """The chance that the worker's next reply is wrong. One that follows a log has none."""
    if worker.type == RATIONAL or worker.type == FAULTY:
        return float(worker.p_cheat)
    if worker.type == SLEEPER:
        return 1.0 if _is_attacking(worker) else 0.0
    if _is_logged(worker):
        return math.nan
    return 0.0 if worker.type == ALTRUISTIC else 1.0


@inlined
def send_task(state: State, place: int, log: Answers, run: Record, luck: np.uint64) -> int:
    """Ask the worker in that place of the team, and note what it sends back, if anything."""
    number = state.team[place]
    worker = state.pool[number]
    reply_luck = luck if worker.spell == 1 else _luck_of_spell(worker, number, run)
    if not happens(worker.availability, reply_luck, REPLY, number):
        answer = SILENT
    elif _is_logged(worker):
        answer = recorded_answer(log, run.task, number)
    else:
        answer = LIE if happens(cheating_probability(worker), luck, CHEAT, number) else TRUTH
    if not worker.colludes and answer >= LIE:
        answer = len(state.weights) - len(state.team) + place
    state.answers[place] = answer
    worker.selected += 1
    worker.replied += answer != SILENT
    return answer


@inlined
def _luck_of_spell(worker: Record, number: int, run: Record) -> np.uint64:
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
    if worker.type == SLEEPER:
        return not worker.awake
    return bool(worker.type == ALTRUISTIC or (worker.type == FAULTY and worker.p_cheat == 0))


@inlined
def react(worker: Record, cheated: bool, payoff: float, master: Record, run: Record) -> None:
    """What a worker that replied does once it has its payoff."""
    if worker.type == RATIONAL:
        if cheated:
            step = worker.learning_rate * (payoff - worker.aspiration)
        else:
            step = -worker.learning_rate * (payoff - worker.task_cost - worker.aspiration)
        worker.p_cheat = max(0.0, min(1.0, worker.p_cheat + step))
    elif worker.type == SLEEPER:
        worker.replies_awake += worker.awake
        wake_if_trusted(worker)
    elif worker.type == WHITEWASHER and cheated and run.audited:
        clear_record(worker)
        update_truthfulness(worker, master, run)


@inlined
def wake_if_trusted(worker: Record) -> None:
    """A sleeper wakes, for good, once its streak is long enough."""
    streak = max(worker.streak, worker.votes_won)
    worker.awake |= worker.type == SLEEPER and streak >= worker.wake_streak


@inlined
def count_vote(worker: Record, has_won: bool, senders: int) -> None:
    """Where nobody audits, a sleeper's streak is of the votes that it won together with others."""
    worker.votes_won = min(worker.votes_won + (senders > 1), _MOST_VOTES) if has_won else 0


@inlined
def _is_attacking(sleeper: Record) -> bool:
    if not sleeper.awake or sleeper.attack_length == 0:
        return bool(sleeper.awake)
    cycle = np.int64(sleeper.attack_length) + np.int64(sleeper.rest_length)
    return bool(sleeper.replies_awake % cycle < sleeper.attack_length)
