"""The two scenarios that a log gives: one replays it, and one simulates a pool like it."""

import numpy as np
from numpy.typing import NDArray

from simcore.logs.answers import Log
from simcore.logs.table import Codes
from simcore.scenario import Master, Scenario
from simcore.scenario.answer_log import MAX_LABELS

MAX_FITTED_GROUPS = 5_000
_LONGEST_NAME = 1_000


def replay_scenario(log: Log, keep_ids: bool = False) -> Scenario:
    """A scenario whose rounds are the log's tasks, and whose workers give their real answers."""
    labels, truths, answers = log.labels, log.truths, log.answers
    if len(labels) > MAX_LABELS:
        answers, truths = _numbered_by_task(log), np.zeros_like(truths)
        labels = ["truth", *(f"wrong {number}" for number in range(1, answers.max() + 1))]
    recorded = {
        "labels": [label[:_LONGEST_NAME] for label in labels],
        "worker_ids": [name[:_LONGEST_NAME] for name in log.worker_ids] if keep_ids else [],
        "tasks": _task_lines(log, truths, answers, len(labels)),
    }
    return _scenario(
        log,
        name="Replay of an answer log (extension)",
        description=f"{log.counts()}. A chosen worker gives its recorded answer, or stays silent.",
        workers=[{"type": "recorded", "count": len(log.worker_ids)}],
        log=recorded,
    )


def fitted_scenario(log: Log) -> Scenario:
    """A scenario whose simulated workers reply and err as often as the log's did."""
    size = len(log.worker_ids)
    answered = np.bincount(log.workers, minlength=size)
    wrong = np.bincount(log.workers[log.wrong], minlength=size)
    records, counts = np.column_stack([answered, wrong]), np.ones(size, int)
    if size > MAX_FITTED_GROUPS:  # Workers with the same record share a group.
        records, counts = np.unique(records, axis=0, return_counts=True)
    groups = [
        {
            "type": "faulty",
            "count": count,
            "availability": replies / len(log.truths),
            "p_cheat": errors / max(replies, 1),
        }
        for (replies, errors), count in zip(records.tolist(), counts.tolist(), strict=True)
    ]
    return _scenario(
        log,
        name="A pool fitted to an answer log (extension)",
        description=f"Each worker has its availability and error rate in a log of {log.counts()}.",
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

    pairs = np.empty(2 * len(answers), object)
    pairs[0::2] = words(" {}:", len(log.worker_ids))[log.workers]
    pairs[1::2] = words("{}", label_count)[answers]
    starts = 2 * np.searchsorted(log.tasks, np.arange(len(truths)))
    text = "".join(np.insert(pairs, starts, words("\n{}", label_count)[truths]).tolist())
    return text.split("\n")[1:]


def _numbered_by_task(log: Log) -> Codes:
    """For results such as checksums, where only agreement within a task matters."""
    wrong, answers = log.wrong, np.zeros_like(log.answers)
    firsts = log.tasks[wrong].astype(np.int64) * len(log.labels)
    given, place = np.unique(firsts + log.answers[wrong], return_inverse=True)
    answers[wrong] = place - np.searchsorted(given, firsts) + 1
    return answers
