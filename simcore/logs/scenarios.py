"""The two scenarios that a log gives: one replays it, and one simulates a pool like it."""

import numpy as np
from numpy.typing import NDArray

from simcore.errors import InputError
from simcore.logs.answers import Log
from simcore.logs.column import Codes
from simcore.scenario import Master, Scenario
from simcore.scenario.answer_log import BLANK, MAX_LABELS, AnswerLog

MAX_FITTED_GROUPS = 5_000
_LONGEST_NAME = 1_000


def read_missing(missing: object) -> str:
    """The clean spelling of a value for `log.missing`."""
    try:
        return str(AnswerLog.parameters()["missing"].read(missing))
    except ValueError as error:
        raise InputError(str(error), "missing") from None


def replay_scenario(log: Log, keep_ids: bool = False, missing: str = "skipped") -> Scenario:
    """A scenario whose rounds are the log's tasks, and whose workers give their real answers.

    A worker with no row for a task never had it, unless `missing` is "silent": then it ignored it.
    """
    labels, truths, answers = log.labels, log.truths, log.answers
    if len(labels) > MAX_LABELS:
        answers, truths = _numbered_by_task(log), np.zeros_like(truths)
        first, other = ("consensus", "other") if log.consensus else ("truth", "wrong")
        labels = [first, *(f"{other} {number}" for number in range(1, answers.max() + 1))]
    recorded = {
        "missing": read_missing(missing),
        "labels": [label[:_LONGEST_NAME] for label in labels],
        "worker_ids": [name[:_LONGEST_NAME] for name in log.worker_ids] if keep_ids else [],
        "tasks": _task_lines(log, truths, answers, len(labels)),
    }
    return _scenario(
        log,
        name="Replay of an answer log (extension)",
        description=f"{log.counts()}. A chosen worker gives its recorded answer, if it has one.",
        workers=[{"type": "recorded", "count": len(log.worker_ids)}],
        log=recorded,
    )


def fitted_scenario(log: Log, missing: str = "skipped") -> Scenario:
    """A scenario whose simulated workers have tasks, reply and err as often as the log's did.

    If `missing` is "silent", every task is open to all, and a worker ignores those it lacks.
    """
    size, tasks, skips = len(log.worker_ids), len(log.truths), read_missing(missing) == "skipped"
    answered = np.bincount(log.workers, minlength=size)
    wrong = np.bincount(log.workers[log.wrong], minlength=size)
    had = answered + np.bincount(log.blank_workers, minlength=size) if skips else [tasks] * size
    records, counts = np.column_stack([had, answered, wrong]), np.ones(size, int)
    if size > MAX_FITTED_GROUPS:  # Workers with the same record share a group.
        records, counts = np.unique(records, axis=0, return_counts=True)
    groups = [
        {
            "type": "faulty",
            "count": count,
            "coverage": given / tasks,
            "availability": replies / max(given, 1),
            "p_cheat": errors / max(replies, 1),
        }
        for (given, replies, errors), count in zip(records.tolist(), counts.tolist(), strict=True)
    ]
    traits = "share of the tasks, availability" if skips else "availability"
    rate = "rate of disagreement with the consensus" if log.consensus else "error rate"
    return _scenario(
        log,
        name="A pool fitted to an answer log (extension)",
        description=f"Each worker has its {traits} and {rate} in a log of {log.counts()}.",
        workers=groups,
    )


def _scenario(source: Log, /, **parts: object) -> Scenario:
    select = min(Master.model_fields["select"].default, len(source.worker_ids))
    shared = {"rounds": len(source.truths), "consensus": source.consensus}
    return Scenario.from_dict(shared | {"master": {"select": select}} | parts)


def _task_lines(log: Log, truths: Codes, answers: Codes, label_count: int) -> list[str]:
    """`TRUTH WORKER:LABEL …` for each task, joined from words that are each spelt only once."""

    def words(form: str, count: int) -> NDArray[np.object_]:
        return np.array([form.format(number) for number in range(count)], object)

    blanks = np.searchsorted(log.tasks, log.blank_tasks, side="right")
    workers = np.insert(log.workers, blanks, log.blank_workers)
    tasks = np.insert(log.tasks, blanks, log.blank_tasks)
    pairs = np.empty(2 * len(workers), object)
    pairs[0::2] = words(" {}:", len(log.worker_ids))[workers]
    pairs[1::2] = np.append(words("{}", label_count), BLANK)[np.insert(answers, blanks, -1)]
    starts = 2 * np.searchsorted(tasks, np.arange(len(truths)))
    text = "".join(np.insert(pairs, starts, words("\n{}", label_count)[truths]).tolist())
    return text.split("\n")[1:]


def _numbered_by_task(log: Log) -> Codes:
    """For results such as checksums, where only agreement within a task matters."""
    wrong, answers = log.wrong, np.zeros_like(log.answers)
    firsts = log.tasks[wrong].astype(np.int64) * len(log.labels)
    given, place = np.unique(firsts + log.answers[wrong], return_inverse=True)
    answers[wrong] = place - np.searchsorted(given, firsts) + 1
    return answers
