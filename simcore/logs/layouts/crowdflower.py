"""The full and JSON reports of CrowdFlower, later Figure Eight and Appen.

The platform's own columns start with `_`. Of those, `_golden` only marks the test questions: the
truth of a question `q` is in `q_gold`. Nothing in a name tells a question from an input.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from simcore.logs.entries import Entries, Field
from simcore.logs.json_table import Unfold
from simcore.logs.json_values import Object, an_object, as_cell, objects_in, ticked
from simcore.logs.layouts.export import Export, Layout, Question, counted
from simcore.logs.layouts.questions import differing, is_answered, is_remark, named_as_answers
from simcore.logs.layouts.truths import is_truth_name, with_truth

_IDS = ("_worker_id", "_unit_id")


def _questions(export: Export) -> list[Question]:
    worker, task = export.places(*_IDS)
    columns = {
        name: place
        for name, place in export.others([]).items()
        if not (name.startswith("_") or name.lower().endswith(("_gold_reason", "__golden")))
    }
    export.load([worker, task, *columns.values(), *export.places("_tainted")])
    gold = {name: place for name in columns if (place := export.find(f"{name}_gold")) is not None}
    rest = {n: p for n, p in columns.items() if p not in gold.values() and not is_truth_name(n)}
    rest = {name: place for name, place in rest.items() if is_answered(export[place])}
    varied = differing(export, export[task], rest)
    asked = {name: place for name, place in rest.items() if name in gold or name in varied}
    asked = asked or named_as_answers(rest) or rest
    truths = {name: place for name, place in gold.items() if is_answered(export[place])}
    asides = {n for n, p in asked.items() if n not in truths and is_remark(n, export[p])}
    if not gold and len(answers := named_as_answers(asked)) == 1:  # a report that was tidied
        asides = asked.keys() - answers.keys()
    inputs = {name: place for name, place in columns.items() if name not in asked}
    inputs = {name: place for name, place in inputs.items() if place not in gold.values()}

    def read(name: str) -> Entries:
        entries = export.entries(worker, export.field(task), inputs)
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


LAYOUT = Layout(
    "a CrowdFlower or Appen report", lambda export: export.has(*_IDS), _questions, _find_unfold
)
