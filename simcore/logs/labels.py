"""A column of answers or truths as clean labels."""

import re
from collections.abc import Sequence
from functools import partial

from simcore.errors import InputError, quote
from simcore.logs.column import Column
from simcore.logs.source import Sheet
from simcore.logs.spelling import BLANKS, clean_label, clean_text, is_sheet_error

_TWO_NUMBERS = re.compile(r"\d{1,9},(?!\d{3}$)\d{1,9}", re.ASCII)


def read_labels(
    name: str, sheet: Sheet, raw: Column, role: str, blanks: Sequence[str], notes: list[str]
) -> Column:
    """A column of answers or truths, cleaned. What was assumed is added to `notes`.

    What only answers and truths together can settle is left for `meanings`: a cell keeps its
    lines, `1,2` its comma, and words such as NA stay unless the user has listed the `blanks`.
    """
    if sheet.doubt and not "".join(raw.values).isascii():
        raise InputError(f"{sheet.doubt} Give its encoding, or save it as UTF-8.", "encoding")
    column = raw.cleaned(partial(_clean, decimal_comma=sheet.decimal_comma))
    listed = () if blanks is BLANKS else blanks
    markers = {label: word.strip() for word in listed if (label := clean_label(word))}
    found = {value for value in column.values if value in markers or is_sheet_error(value)}
    if not found:
        return column
    spellings = ", ".join(quote(markers.get(value, value.upper())) for value in sorted(found))
    # What an empty cell means is the layout's to say: a blank answer, or a task never given.
    notes.append(f"{name}: {spellings} counted as an empty {role} cell.")
    return column.cleaned(lambda value: "" if value in found else value)


def plain_label(label: str) -> str:
    """One of those labels, once it is known not to be a list."""
    is_open = "\n" in label or ("," in label and _TWO_NUMBERS.fullmatch(label))
    return clean_label(label) if is_open else label


def _clean(cell: str, decimal_comma: bool) -> str:
    if "\n" in cell:
        lines = [line for line in map(clean_text, cell.split("\n")) if line]
        if len(lines) > 1:
            return "\n".join(lines).casefold()
    if "," in cell and _TWO_NUMBERS.fullmatch(cell.strip()):
        return cell.strip()
    return clean_label(cell, decimal_comma)
