"""A column of answers or truths as clean labels."""

from collections.abc import Sequence
from functools import partial

from simcore.errors import InputError, quote
from simcore.logs.source import Sheet
from simcore.logs.spelling import clean_label, is_sheet_error
from simcore.logs.table import Column


def read_labels(
    name: str, sheet: Sheet, raw: Column, role: str, blanks: Sequence[str], notes: list[str]
) -> Column:
    """A column of answers or truths, cleaned. What was assumed is added to `notes`."""
    if sheet.doubt and not "".join(raw.values).isascii():
        raise InputError(f"{sheet.doubt} Give its encoding, or save it as UTF-8.", "encoding")
    column = raw.cleaned(partial(clean_label, decimal_comma=sheet.decimal_comma))
    markers = set(map(clean_label, blanks)) - {""}
    found = {value for value in column.values if value in markers or is_sheet_error(value)}
    if not found:
        return column
    spellings = ", ".join(quote(value.upper()) for value in sorted(found))
    notes.append(f"{name}: {spellings} counted as a blank {role}.")
    return column.cleaned(lambda value: "" if value in found else value)
