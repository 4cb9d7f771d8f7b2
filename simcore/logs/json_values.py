"""JSON within the stated limits, and its values as cells. Numbers stay text, however long."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from simcore.logs.source import LONGEST_PART, MAX_DEPTH

Object = dict[str, Any]

NOTHING_TICKED = "(nothing ticked)"

_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)
_HALF = re.compile(r"\\u[dD][89a-fA-F]")
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|(\\)(?=ud[89a-f])", re.IGNORECASE)
_NESTS = (dict, list)


class ShapeError(ValueError):
    """JSON that is not what it should be. Its text follows the place in a message."""


def with_whole_letters(text: str) -> str:
    """Half of a surrogate pair cannot be printed or saved, so its escape is kept as text."""
    return _ESCAPE.sub(r"\1\2\2", text) if _HALF.search(text) else text


def value_at(text: str, start: int = 0, around: int = 0) -> tuple[Any, int]:
    """The value that starts here, and its end. `around` counts the lists that it is in."""
    try:
        value, end = _DECODER.raw_decode(text, start)
    except RecursionError:
        raise _too_deep() from None
    # Brackets are quick to count, and each level that is found accounts for some of them.
    brackets = text.count("[", start, end) + text.count("{", start, end)
    level, room = [value] if type(value) in _NESTS else [], MAX_DEPTH - around
    while level:
        if not room:
            raise _too_deep()
        brackets, room = brackets - len(level), room - 1
        level = _nested_in(level) if brackets > room else []
    return value, end


def parse_cell(cell: str) -> Any:
    """The value in a table's cell."""
    text = with_whole_letters(cell.strip())
    try:
        value, end = value_at(text)
    except json.JSONDecodeError as error:
        raise invalid(error) from None
    if end < len(text):
        raise ShapeError("is not valid JSON: there is text after its end")
    return value


def invalid(error: json.JSONDecodeError) -> ShapeError:
    """The parser's complaint, without its place."""
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return ShapeError(f"is not valid JSON: {cause[0].lower()}{cause[1:]}")


def an_object(value: Any, what: str) -> Object:
    """A value that must be an object, or null."""
    if value is not None and not isinstance(value, dict):
        raise ShapeError(f"has {what} that is not an object")
    return value or {}


def objects_in(value: Any, what: str) -> list[Object]:
    """A value that must be a list of objects, or null."""
    if value is not None and not (type(value) is list and {*map(type, value)} <= {dict}):
        raise ShapeError(f"has something other than a list of objects for its {what}")
    return value or []


def as_cell(value: Any) -> str:
    """A value as text. A list is a set of ticked boxes."""
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        if len(value) == 1 and type(value[0]) is str and value[0]:
            return value[0]
        return ticked(map(as_cell, value))
    return "" if value is None else json.dumps(value, ensure_ascii=False, sort_keys=True)


def ticked(boxes: Iterable[str]) -> str:
    """Several boxes as one label, whatever their order."""
    return "|".join(sorted({*map(str.strip, boxes)} - {""}, key=_alphabetical)) or NOTHING_TICKED


def dotted(value: Object, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The values in an object and in the objects within it, with keys such as `meta.id`."""
    for key, inner in value.items():
        if isinstance(inner, dict):
            yield from dotted(inner, f"{(prefix + key)[:LONGEST_PART]}.")
        else:
            yield prefix + key, inner


def _alphabetical(box: str) -> tuple[str, str]:
    return box.casefold(), box


def _nested_in(level: list[Any]) -> list[Any]:
    return [
        inner
        for outer in level
        for inner in (outer.values() if type(outer) is dict else outer)
        if type(inner) is not str and type(inner) in _NESTS
    ]


def _too_deep() -> ShapeError:
    return ShapeError(f"is nested over {MAX_DEPTH} deep, which is the limit")
