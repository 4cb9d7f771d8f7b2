"""The full and JSON reports of CrowdFlower, later Figure Eight and Appen.

The platform's own columns start with `_`. Of those, `_golden` only marks the test questions: the
truth of a question `q` is in `q_gold`. Nothing in a name tells a question from an input.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from simcore.errors import InputError
from simcore.logs.entries import Entries, Field
from simcore.logs.json_table import Unfold
from simcore.logs.json_values import Object, an_object, as_cell, objects_in, ticked
from simcore.logs.layouts.export import Export, Layout, Question, counted, is_answered
from simcore.logs.layouts.questions import asked_among, is_remark, named_as_answers
from simcore.logs.layouts.truths import with_truth

_IDS = ("_worker_id", "_unit_id")


def _recognises(export: Export) -> bool:
    return export.has(*_IDS) or export.has("_unit_id", "_trusted_judgments")


def _questions(export: Export) -> list[Question]:
    if not export.has(*_IDS):
        raise InputError(
            f"{export.table.name} is an aggregated report, which does not say who answered what. "
            "Download the job's full report."
        )
    worker, task = export.places(*_IDS)
    columns = {
        name: place
        for name, place in export.others([]).items()
        if not (name.startswith("_") or name.lower().endswith(("_gold_reason", "__golden")))
    }
    export.load([worker, task, *columns.values(), *export.places("_tainted")])
    gold = {name: place for name in columns if (place := export.find(f"{name}_gold")) is not None}
    rest = {name: place for name, place in columns.items() if place not in gold.values()}
    asked = asked_among(export, task, rest, gold)
    truths = {name: place for name, place in gold.items() if is_answered(export[place])}
    asides = {n for n, p in asked.items() if n not in truths and is_remark(n, export[p])}
    if not gold and len(answers := named_as_answers(asked)) == 1:  # a report that was tidied
        asides = asked.keys() - answers.keys()
    inputs = {name: place for name, place in rest.items() if name not in asked}

    def read(name: str) -> Entries:
        entries = export.entries(worker, [task], inputs)
        entries = entries.having(answer=export.field(asked[name])).noting(
            counted("tainted judgments, which were kept", export.rows_marked("_tainted"))
        )
        if name in truths:
            entries = entries.having(truth=export.field(truths[name]))
        else:
            entries = with_truth(export, entries, name, asked.keys() - asides <= {name})
        # Ticked boxes are a line each. Otherwise a truth's lines are labels that are all right.
        if any("\n" in answer.strip() for answer in export[asked[name]].values):
            labels = entries.fields.keys() & {"answer", "truth"}
            return entries.having(**{role: _as_boxes(entries.fields[role]) for role in labels})
        return entries

    return [Question(name, partial(read, name), name in asides) for name in asked]


def _as_boxes(field: Field) -> Field:
    boxes = field.column.cleaned(lambda cell: cell.strip() and ticked(cell.split("\n")))
    return Field(field.origin, boxes)


def _find_unfold(units: list[Object]) -> Unfold | None:
    results = (unit.get("results") for unit in units)
    return _rows if any(isinstance(r, dict) and "judgments" in r for r in results) else None


def _rows(unit: Object) -> Iterator[Object]:
    """A unit of the JSON report, as the full report has it."""
    inputs = {key: _lines(value) for key, value in an_object(unit.get("data"), "'data'").items()}
    results = an_object(unit.get("results"), "'results'")
    for judgment in objects_in(results.get("judgments"), "judgments"):
        said = {k: _lines(v) for k, v in an_object(judgment.get("data"), "'data'").items()}
        yield {
            "_unit_id": unit.get("id", judgment.get("unit_id")),
            "_worker_id": judgment.get("worker_id"),
            "_tainted": judgment.get("tainted"),
            **said,
            **{f"orig_{key}" if key in said else key: cell for key, cell in inputs.items()},
        }


def _lines(value: Any) -> str:
    return "\n".join(map(as_cell, value)) if isinstance(value, list) else as_cell(value)


LAYOUT = Layout("a CrowdFlower or Appen report", _recognises, _questions, _find_unfold)
