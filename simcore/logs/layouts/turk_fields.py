"""A Mechanical Turk form's fields, however the batch's results spell them.

A plain form has a column for each. A crowd form has `q.option` columns of true and false, or
all of them as JSON in `Answer.taskAnswers`.
"""

from collections.abc import Mapping

import numpy as np

from simcore.errors import quote
from simcore.logs.column import Column
from simcore.logs.entries import Field, together
from simcore.logs.json_values import as_cell, dotted, objects_in, parse_cell, ticked
from simcore.logs.layouts.export import Export
from simcore.logs.names import name_key
from simcore.logs.source import LONGEST_PART, MAX_COLUMNS
from simcore.logs.table import listing

_TICKS = {"true", "false", ""}


def form_fields(export: Export, columns: Mapping[str, int]) -> dict[str, Field]:
    """Each field's answers, by its name."""
    fields: dict[str, Field] = {}
    for name, place in columns.items():
        if name_key(name) == "taskanswers":
            fields |= _unpacked(export, place)
        else:  # A text box that was left empty is written {}.
            origin, cells = export.field(place)
            fields[name] = Field(origin, cells.blanked(cells.rows_with("{}")))
    groups: dict[str, dict[str, Field]] = {}
    for name, field in fields.items():
        question, _, option = name.partition(".")
        option = option[:LONGEST_PART]
        is_box = option and {cell.strip().lower() for cell in field.column.values} <= _TICKS
        groups.setdefault(question if is_box else name, {})[option if is_box else ""] = field
    # Radio buttons may each have a name of their own, and then just one of them is on.
    lone = {n: next(iter(boxes.values())) for n, boxes in groups.items() if _is_lone(boxes)}
    on = np.sum([field.column.where(_is_on) for field in lone.values()], axis=0)
    if len(lone) > 1 and on.max() == 1 and on.mean() > 0.5:
        buttons = {name[:LONGEST_PART]: field for name, field in lone.items()}
        groups = {"/".join(buttons): buttons} | {n: g for n, g in groups.items() if n not in lone}
    merged = {name: _ticked(boxes) for name, boxes in groups.items()}
    return {_short(name, merged): field for name, field in merged.items()}


def _unpacked(export: Export, place: int) -> dict[str, Field]:
    def parse(cell: str) -> dict[str, str]:
        value = parse_cell(cell)
        forms = objects_in([value] if isinstance(value, dict) else value, "answers")
        return {name: as_cell(answer) for form in forms for name, answer in dotted(form)}

    forms: list[dict[str, str]] = export.parsed(place, parse, {})
    names = dict.fromkeys(name for form in forms for name in form)
    codes, table = export[place].codes, export.table
    table.limits.check(len(names), MAX_COLUMNS, "fields in its answers", table.name)
    table.limits.check_cells(len(names) * len(codes), table.name)
    return {
        name: Field(
            f"{quote(name)} of {table.describe(place)}",
            Column([form.get(name, "") for form in forms], codes).cleaned(str),
        )
        for name in names
    }


def _is_on(cell: str) -> bool:
    return cell.strip().lower() == "true"


def _is_lone(boxes: Mapping[str, Field]) -> bool:
    return len(boxes) == 1 and "" not in boxes


def _ticked(boxes: Mapping[str, Field]) -> Field:
    if len(boxes) == 1:
        return next(iter(boxes.values()))
    rows, codes = together([field.column for field in boxes.values()])
    labels = [
        ticked(box for box, cell in zip(boxes, row, strict=True) if _is_on(cell))
        if any(row)
        else ""
        for row in rows
    ]
    origin = listing([field.origin for field in boxes.values()], 3)
    return Field(origin, Column(labels, codes).cleaned(str))


def _short(name: str, fields: Mapping[str, Field]) -> str:
    """A classifier named `q` writes `q.label` or `q.labels`."""
    question, _, rest = name.rpartition(".")
    is_alone = question not in fields and not {f"{question}.label", f"{question}.labels"} <= {
        *fields
    }
    return question if question and rest.lower() in ("label", "labels") and is_alone else name
