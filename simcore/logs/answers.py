"""Joins a log's answers to their truths, and accounts for every row."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simcore.errors import InputError, quote
from simcore.logs.label_options import LabelOptions
from simcore.logs.names import LOG_ROLES
from simcore.logs.records import Records, Rows
from simcore.logs.table import Codes, Column


def _no_codes() -> Codes:
    return np.empty(0, np.int32)


class SetAside(NamedTuple):
    """Rows that gave no answer to replay, for one reason."""

    reason: str
    rows: int
    first_row: int
    detail: str = ""

    def __str__(self) -> str:
        detail = f"{self.detail}; " if self.detail else ""
        return f"{self.reason}: {self.rows:,} ({detail}first at row {self.first_row:,})"


@dataclass(frozen=True)
class Log:
    """An answer log that has been read: the answers to every task that has a truth.

    `workers`, `tasks` and `answers` have an entry for each answer, and `truths` one for each task.
    Workers are places in `worker_ids`, and answers and truths are places in `labels`. `rows` counts
    the file's rows, including those that were `set_aside`.
    """

    worker_ids: list[str]
    labels: list[str]
    truths: Codes  # by task
    workers: Codes  # this and the next two: by answer, sorted by task and then by worker
    tasks: Codes
    answers: Codes
    rows: int
    set_aside: list[SetAside]
    notes: list[str]
    places: dict[str, int]
    truth_places: dict[str, int]
    blank_workers: Codes = field(default_factory=_no_codes)  # this and the next: by blank answer
    blank_tasks: Codes = field(default_factory=_no_codes)
    consensus: bool = False  # whether any truth is only the workers' consensus

    @property
    def wrong(self) -> Rows:
        """Which answers differ from their task's truth."""
        return np.not_equal(self.answers, self.truths[self.tasks])

    def account(self) -> list[str]:
        """What became of every row, and what was assumed, a sentence each."""
        right = f"Correct answers: {1 - self.wrong.mean():.1%}"
        read = f"Rows read: {self.rows:,}. Labels: {len(self.labels):,}. {right}."
        return [read, *(f"{rows}." for rows in self.set_aside), *self.notes]

    def counts(self) -> str:
        """The log in one line."""
        sizes = len(self.worker_ids), len(self.truths), len(self.answers)
        named = zip(sizes, ("worker", "task", "answer"), strict=True)
        return ", ".join(f"{size:,} {noun}{'s' * (size != 1)}" for size, noun in named)


def join(
    records: Records,
    key: Records | None,
    consensus: bool = False,
    options: LabelOptions | None = None,
) -> Log:
    """The log in `records`, with the truths that it holds and those of a second table, `key`."""
    truths = truths_in(records) if "truth" in records.columns else {}
    notes = records.notes
    if key:
        listed = truths_in(key)
        _check_agreement(records, truths, key, listed)
        truths |= listed
        notes = notes + key.notes + _unused_truths(key, listed, records)
    return _join(records, truths, notes, key.places if key else {})


def truths_in(records: Records) -> dict[str, str]:
    """Each task's truth, from any of its rows."""
    tasks, truths = records.columns["task"], records.columns["truth"]
    rows = np.flatnonzero(records.given("task") & records.given("truth"))
    known, first, of_row = np.unique(tasks.codes[rows], return_index=True, return_inverse=True)
    true = truths.codes[rows[first]]
    clashes = np.flatnonzero(truths.codes[rows] != true[of_row])
    if clashes.size:
        early, late = rows[first[of_row[clashes[0]]]], rows[clashes[0]]
        others = len(np.unique(of_row[clashes])) - 1
        raise InputError(
            f"{records.name}, {records.where(late)}, {records.describe('truth')}"
            f": conflicting truths for task {quote(records.cell('task', late))}, "
            f"{quote(records.cell('truth', late))} here and {quote(records.cell('truth', early))} "
            f"in {records.where(early)}. A task has one truth; correct it."
            + (f" Other tasks with a conflict: {others:,}." if others else "")
        )
    pairs = zip(known.tolist(), true.tolist(), strict=True)
    return {tasks.values[task]: truths.values[label] for task, label in pairs}


def _check_agreement(
    log: Records, own: dict[str, str], key: Records, listed: dict[str, str]
) -> None:
    def place(records: Records, task: str) -> str:
        rows = records.columns["task"].rows_with(task) & records.given("truth")
        return f"{records.name}, {records.where(int(rows.argmax()))}"

    for task, truth in own.items():
        if listed.get(task, truth) != truth:
            raise InputError(
                f"conflicting truths for task {quote(task)}: {quote(truth)} in {place(log, task)}, "
                f"and {quote(listed[task])} in {place(key, task)}. Correct one of them."
            )


def _unused_truths(key: Records, listed: dict[str, str], log: Records) -> list[str]:
    counts = {
        "tasks that the log does not have": len(listed.keys() - set(log.columns["task"].values)),
        "rows that lack a task or a truth": np.count_nonzero(
            ~(key.given("task") & key.given("truth")) & ~key.blank & ~key.furniture
        ),
    }
    return [f"{key.name}: {what}, unused: {n:,}." for what, n in counts.items() if n]


def _join(
    records: Records, truths: dict[str, str], notes: list[str], truth_places: dict[str, int]
) -> Log:
    workers, tasks, answers = (records.columns[role] for role in LOG_ROLES[:3])
    left, set_aside = np.ones(len(tasks.codes), bool), []

    def leave_out(rows: Rows, reason: str, detail: str = "") -> None:
        if (found := rows & left).any():
            first = records.row_number(int(found.argmax()))
            set_aside.append(SetAside(reason, int(found.sum()), first, detail))
            left[found] = False

    leave_out(records.blank, "Blank rows")
    leave_out(records.furniture, "Totals and repeats of the header")
    leave_out(~records.given("worker") | ~records.given("task"), "Rows without a worker or a task")
    unjudged = left & ~np.array([task in truths for task in tasks.values])[tasks.codes]
    lost_tasks = len(np.unique(tasks.codes[unjudged]))
    leave_out(unjudged, "Rows of tasks without truth", f"tasks: {lost_tasks:,}")
    if not left.any():
        raise InputError(_no_truth_message(records, truths))
    # A worker whose answers are all blank stays in the pool, and is silent.
    pool, played = _renumbered(workers, left), _renumbered(tasks, left)
    if lost := np.count_nonzero(pool.codes[np.unique(workers.codes[unjudged])] < 0):
        notes = [*notes, f"Workers who had only tasks without truth, left out: {lost:,}."]
    blank = left & ~records.given("answer")
    leave_out(blank, "Blank answers")

    rows = np.flatnonzero(left)
    task_of, worker_of = played.codes[tasks.codes], pool.codes[workers.codes]
    pairs = task_of[rows].astype(np.int64) * len(pool.values) + worker_of[rows]
    answered, first, of_row = np.unique(pairs, return_index=True, return_inverse=True)
    unanswered = task_of[blank].astype(np.int64) * len(pool.values) + worker_of[blank]
    blank_tasks, blank_workers = np.divmod(np.setdiff1d(unanswered, answered), len(pool.values))
    kept, repeats = rows[first], left.copy()
    repeats[kept] = False
    differing = np.count_nonzero(answers.codes[rows] != answers.codes[kept][of_row])
    detail = f"the first answer was kept; {differing:,} differed from it"
    leave_out(repeats, "Repeated worker-task pairs", detail)
    if not kept.size:
        raise InputError(f"{records.name} has only blank answers to the tasks with a truth.")

    true = [truths[task] for task in played.values]
    said = {answers.values[code] for code in np.unique(answers.codes[kept]).tolist()}
    if said.isdisjoint(true):
        notes = [
            *notes,
            f"No answer is ever a truth: answers are like {quote(min(said))} and truths like "
            f"{quote(true[0])}. Check that both are spelt the same way.",
        ]
    labels = {label: code for code, label in enumerate(sorted(said.union(true)))}
    label_of = np.array([labels.get(value, -1) for value in answers.values], np.int32)
    return Log(
        worker_ids=pool.values,
        labels=list(labels),
        truths=np.array([labels[truth] for truth in true], np.int32),
        workers=worker_of[kept],
        tasks=task_of[kept],
        answers=label_of[answers.codes[kept]],
        rows=len(left),
        set_aside=set_aside,
        notes=notes,
        places=records.places,
        truth_places=truth_places,
        blank_workers=blank_workers.astype(np.int32),
        blank_tasks=blank_tasks.astype(np.int32),
    )


def _renumbered(column: Column, rows: Rows) -> Column:
    """The values that these rows use, and each old code's place among them, or −1."""
    used: NDArray[np.int32] = np.unique(column.codes[rows])
    places = np.full(len(column.values), -1, np.int32)
    places[used] = np.arange(len(used))
    return Column([column.values[code] for code in used.tolist()], places)


def _no_truth_message(records: Records, truths: dict[str, str]) -> str:
    message = f"{records.name} has no row with a worker, a task and a truth."
    given = records.given("task")
    if truths and given.any():
        task = records.cell("task", int(given.argmax()))
        message += f" Its tasks are like {quote(task)}; those with a truth, {quote(min(truths))}."
    return message
