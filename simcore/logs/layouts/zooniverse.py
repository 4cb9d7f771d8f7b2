"""Zooniverse's classifications. A JSON cell holds the answers to each of a workflow's tasks."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from typing import Any

import numpy as np

from simcore.errors import quote
from simcore.logs.column import Column, column_of
from simcore.logs.entries import Entries, Field, Rows, together
from simcore.logs.json_values import (
    Object,
    ShapeError,
    an_object,
    as_cell,
    objects_in,
    parse_cell,
    ticked,
)
from simcore.logs.layouts.export import Export, Layout, Question, counted, is_answered
from simcore.logs.layouts.questions import is_remark
from simcore.logs.layouts.truths import possible_truths, with_experts, with_truth
from simcore.logs.marks import is_on
from simcore.logs.source import MAX_COLUMNS
from simcore.logs.spelling import clean_id, clean_text

_WORKER, _SUBJECT = ("user_name", "user_id"), ("subject_ids", "subject_id")
_MARK = "gold_standard"
_LONGEST_WORDING = 50
_SAMPLE, _MOST_KEYS = 300, 100  # of subjects, and of their metadata

Answers = dict[str, tuple[str, str]]  # by task: its wording, and the answer


def _recognises(export: Export) -> bool:
    if not (export.places(*_WORKER) and export.places(*_SUBJECT) and export.has("annotations")):
        return False
    cells = (row[export.places("annotations")[0]].lstrip() for row in export.table.head)
    return any(cell.startswith("[") for cell in cells)


def _questions(export: Export) -> list[Question]:
    worker, task = export.places(*_WORKER)[0], export.places(*_SUBJECT)[0]
    cells, flows = export.places("annotations")[0], export.places("workflow_id")
    added = export.others([worker, task, cells, *export.places(_MARK)])
    added = {export.header[place]: place for place in possible_truths(added)}
    subjects = export.places("subject_data")
    # Where experts give the truths, the subjects need not all be searched for one.
    marks = (row[place] for place in export.places(_MARK) for row in export.table.head)
    searched = subjects if export.chosen or not any(map(is_on, marks)) else []
    export.load([worker, task, cells, *flows, *export.places(_MARK), *added.values(), *searched])
    added = _metadata(export, subjects[0], bool(searched)) | added if subjects else added
    parsed: list[Answers] = export.parsed(cells, _answers, {})
    codes = export[cells].codes
    flow = export[flows[0]].cleaned(clean_id) if flows else Column([""], np.zeros_like(codes))
    numbered = Column(list(map(str, range(len(parsed)))), codes)
    kinds, kind_of = together([flow, numbered])  # of row, each a workflow and a cell

    found: dict[tuple[str, str], dict[int, tuple[str, str]]] = {}
    for kind, (workflow, cell) in enumerate(kinds):
        for key, answer in parsed[int(cell)].items():
            found.setdefault((workflow, key), {})[kind] = answer
    limits, name = export.table.limits, export.table.name
    limits.check(len(found), MAX_COLUMNS, "questions", name)
    limits.check_cells(len(found) * len(codes), name)

    def answers(by_kind: dict[int, tuple[str, str]]) -> tuple[Rows, Column]:
        values, places = column_of(label for _, label in by_kind.values())
        code_of = np.full(len(kinds), -1, np.int32)
        code_of[list(by_kind)] = places
        reached = code_of[kind_of] >= 0
        return reached, Column(values, code_of[kind_of][reached])

    def read(workflow: str, key: str) -> Entries:
        reached, labels = answers(found[workflow, key])
        entries = export.entries(worker, [task], added).taken(reached)
        origin = f"task {quote(key)} of {export.describe([cells])}"
        strangers = entries.fields["worker"].column.where(lambda n: n.startswith("not-logged-in"))
        wordings = {wording for wording, _ in found[workflow, key].values()} - {""}
        entries = entries.having(answer=Field(origin, labels)).noting(
            counted("classifications without this task, left out", ~reached & ~export.furniture),
            counted("answers of people who were not logged in, told apart by address", strangers),
            f"this task was worded in {len(wordings):,} ways, which were taken for one question."
            * (len(wordings) > 1),
        )
        return with_experts(export, with_truth(export, entries, key, len(found) == 1), _MARK)

    several, questions = len({workflow for workflow, _ in found}) > 1, []
    for (workflow, key), by_kind in found.items():
        wording = next((clean_text(text) for text, _ in reversed(by_kind.values()) if text), "")
        if is_answered(labels := answers(by_kind)[1]):
            short = wording[:_LONGEST_WORDING] + "…" * (len(wording) > _LONGEST_WORDING)
            title = f"{workflow}/{key}" if several else key
            is_aside = is_remark(wording, labels)
            questions.append(Question(title, partial(read, workflow, key), is_aside, short))
    return questions


def _metadata(export: Export, place: int, search: bool) -> dict[str, int]:
    """The subjects' metadata, as inputs. Only a few cells are parsed unless one is wanted."""
    cells = export[place].values if search else [row[place] for row in export.table.head]
    sample = cells[:_SAMPLE]
    for word in {"gold", "truth", *map(str.lower, export.chosen.values())}:  # Few may have these.
        sample += islice((cell for cell in cells if word in cell.lower()), _SAMPLE)
    keys: dict[str, str] = {}
    for cell in sample:
        with suppress(ShapeError):
            keys |= _subject(cell)

    @cache
    def subjects() -> list[dict[str, str]]:
        return export.parsed(place, _subject, {})

    def column(key: str) -> Column:
        values = [subject.get(key, "") for subject in subjects()]
        return Column(values, export[place].codes).cleaned(str)

    return {
        key: export.derive(f"{quote(key)} of {export.describe([place])}", partial(column, key))
        for key in islice(keys, _MOST_KEYS)
    }


def _subject(cell: str) -> dict[str, str]:
    """A cell holds the metadata under the subject's id."""
    subjects = list(an_object(parse_cell(cell), "a value").values())
    fields = an_object(subjects[0], "a subject") if len(subjects) == 1 else {}
    return {key: as_cell(value) for key, value in fields.items() if key != "retired"}


def _answers(cell: str) -> Answers:
    return dict(_tasks(objects_in(parse_cell(cell), "annotations")))


def _tasks(annotations: list[Object]) -> Iterator[tuple[str, tuple[str, str]]]:
    keys = {as_cell(annotation.get("task")) for annotation in annotations}
    for annotation in annotations:
        value = annotation.get("value")
        parts = value if isinstance(value, list) else []
        # A combo task holds its tasks, or only names them and is followed by them.
        if parts and all(map(_is_task, parts)):
            yield from _tasks(parts)
        elif "task" in annotation and not (parts and all(as_cell(p) in keys for p in parts)):
            wording = as_cell(annotation.get("task_label"))
            yield as_cell(annotation["task"]), (wording, _label(value))


def _is_task(value: Any) -> bool:
    return isinstance(value, dict) and "task" in value


def _label(value: Any) -> str:
    """A choice, ticked boxes, a survey's species or a dropdown's path. A drawing stays JSON."""
    if isinstance(value, list):
        if value and all(isinstance(part, dict) and "select_label" in part for part in value):
            return " > ".join(filter(None, map(_label, value)))
        return ticked(map(_label, value))
    if isinstance(value, dict) and value.keys() & {"choice", "select_label", "option"}:
        return as_cell(value.get("choice", value.get("label", value.get("value"))))
    return as_cell(value)


LAYOUT = Layout("Zooniverse classifications", _recognises, _questions)
