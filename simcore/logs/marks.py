"""Tells a truth from a mark, which only says that a row is a test question or is right."""

from simcore.logs.column import Column
from simcore.logs.names import name_key, words_in
from simcore.logs.spelling import clean_label

_MARKS = ({"0", "1"}, {"true", "false"}, {"yes", "no"}, {"y", "n"})
_BINARY = (*_MARKS, {"accept", "reject"})
_ON = {"1", "true", "yes", "y", "accept"}
_FEWEST_ROWS = 10  # marked, and as many not
_LEAST_GAP = 0.15  # between how often the answer is yes with the mark and without it


def is_on(cell: str) -> bool:
    """Whether a cell says yes."""
    return clean_label(cell) in _ON


def spelling_of(cells: Column) -> set[str] | None:
    """The words for yes and no, if a column holds no others."""
    values = set(map(clean_label, cells.values)) - {""}
    return next((marks for marks in _MARKS if values and values <= marks), None)


def may_be_marks(name: str, cells: Column, answers: Column) -> bool:
    """Whether a column with a truth's name may be a mark."""
    key, marks = name_key(name), spelling_of(cells)
    if marks is None or key == "correct" or words_in(name)[:1] in (["is"], ["has"]):
        return marks is not None
    said = set(map(clean_label, answers.values)) - {""}
    if key == "golden":
        return not said <= marks
    if key not in ("gold", "goldstandard", "groundtruth") or said & marks:
        return False
    if any(said <= words for words in _BINARY):
        return _is_ignored(cells, answers)
    return "true" in marks


def _is_ignored(cells: Column, answers: Column) -> bool:
    """Whether workers say yes hardly more often where the column does."""
    on, yes, given = cells.where(is_on), answers.where(is_on), answers.where(str.strip)
    off = cells.where(str.strip) & ~on
    sides = yes[on & given], yes[(off if off.any() else ~on) & given]
    is_enough = min(map(len, sides)) >= _FEWEST_ROWS
    return is_enough and bool(sides[0].mean() - sides[1].mean() < _LEAST_GAP)
