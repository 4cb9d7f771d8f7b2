"""How each type of worker answers and learns: the paper's Algorithm 2, and the extensions."""

import math

import numpy as np

from simcore.engine.compiler import inlined
from simcore.engine.luck import CHEAT, REPLY, happens
from simcore.engine.replay import recorded_answer
from simcore.engine.reputation import clear_record, update_truthfulness
from simcore.engine.state import LIE, SILENT, TRUTH, TYPE_CODES, Record
from simcore.scenario.answer_log import Answers

ALTRUISTIC = TYPE_CODES["altruistic"]
MALICIOUS = TYPE_CODES["malicious"]
RATIONAL = TYPE_CODES["rational"]
FAULTY = TYPE_CODES["faulty"]
SLEEPER = TYPE_CODES["sleeper"]
WHITEWASHER = TYPE_CODES["whitewasher"]
RECORDED = TYPE_CODES["recorded"]


@inlined
def cheating_probability(worker: Record) -> float:
    """The chance that the worker's next reply is wrong. A recorded worker has none."""
    if worker.type == RATIONAL or worker.type == FAULTY:
        return float(worker.p_cheat)
    if worker.type == SLEEPER:
        return 1.0 if _is_attacking(worker) else 0.0
    if worker.type == RECORDED:
        return math.nan
    return 0.0 if worker.type == ALTRUISTIC else 1.0


@inlined
def answer_of(worker: Record, number: int, luck: np.uint64, log: Answers, task: int) -> int:
    """What a chosen worker sends back, if anything."""
    if not happens(worker.availability, luck, REPLY, number):
        return SILENT
    if worker.type == RECORDED:
        return recorded_answer(log, task, number)
    return LIE if happens(cheating_probability(worker), luck, CHEAT, number) else TRUTH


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
    worker.awake |= worker.type == SLEEPER and worker.streak >= worker.wake_streak


@inlined
def _is_attacking(sleeper: Record) -> bool:
    if not sleeper.awake or sleeper.attack_length == 0:
        return bool(sleeper.awake)
    cycle = np.int64(sleeper.attack_length) + np.int64(sleeper.rest_length)
    return bool(sleeper.replies_awake % cycle < sleeper.attack_length)
