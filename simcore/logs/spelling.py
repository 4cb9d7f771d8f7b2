"""When two cells mean the same: `1`, `1.0` and ` 1` are one label."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Context

BLANKS = ("NA", "N/A", "NaN", "NULL", "<NA>", "\\N")

_SHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)", re.IGNORECASE)
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\u2060\ufeff]")
_TYPOGRAPHY = str.maketrans("\u2018\u2019“”−–", "''\"\"--")
_NUMBER = re.compile(r"[+-]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})(e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?", re.ASCII)
_WHOLE = re.compile(r"(-?\d+)[.,]0{1,2}", re.ASCII)
_SCIENTIFIC = re.compile(r"\d(?:[.,](\d{1,20}))?[eE]\+(\d\d)", re.ASCII)
_PLAIN_IDS = re.compile(r"[\w:/-]*+", re.ASCII)
_EXACT = Context(prec=100)
_EXCEL_DIGITS = 11  # It shortens whole numbers longer than this.


def clean_text(cell: str) -> str:
    """Without stray spaces, unseen characters, or the forms that only typography tells apart."""
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFKC", _UNSEEN.sub("", cell)).translate(_TYPOGRAPHY)
    return " ".join(cell.split())


def are_clean_ids(cells: Iterable[str]) -> bool:
    """A quick look at many cells, which is true only if `clean_id` would change none."""
    return bool(_PLAIN_IDS.fullmatch("".join(cells)))


def clean_id(cell: str) -> str:
    """An id keeps its letter case and leading zeros, which may be all that sets it apart."""
    if cell.isascii() and cell.isalnum():
        return cell
    text = clean_text(cell)
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    return _number(text.replace(",", ".")) if _SCIENTIFIC.fullmatch(text) else text


def is_rounded_id(cell: str) -> bool:
    """Whether a spreadsheet has shortened a long id to the likes of 1.23457E+17."""
    found = _SCIENTIFIC.fullmatch(cell.strip())
    return bool(found and int(found[2]) >= max(_EXCEL_DIGITS, len(found[1] or "") + 1))


def clean_label(cell: str, decimal_comma: bool = False) -> str:
    """A label in lower case with no full stop or, if it is a number, in its shortest form."""
    text = clean_text(cell).casefold()
    if text.endswith(".") and text[-2:-1].isalpha():
        text = text[:-1]
    if text[:1].isalpha() or text[-1:].isalpha():  # It is no number, and this is quicker.
        return text
    if _GROUPED.fullmatch(text) and not (decimal_comma and "," in text):
        return _number(re.sub("[, ]", "", text))
    pointed = text.replace(",", ".")
    return _number(pointed) if _NUMBER.fullmatch(pointed) else text


def is_sheet_error(text: str) -> bool:
    """Whether a cell holds a formula's error, such as #N/A."""
    return text.startswith("#") and bool(_SHEET_ERROR.fullmatch(text))


def is_number(cell: str) -> bool:
    """Whether a cell reads as a number."""
    return bool(_NUMBER.fullmatch(clean_label(cell)))


def _number(text: str) -> str:
    number = _EXACT.create_decimal(text).normalize(_EXACT)
    return f"{number:f}" if number else "0"
