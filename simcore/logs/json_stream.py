"""The objects of a JSON list or of JSON Lines, a few at a time, with their places."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from simcore.errors import InputError
from simcore.logs.json_values import Object, ShapeError, invalid, value_at, with_whole_letters
from simcore.logs.passages import Text
from simcore.logs.source import MAX_CHARACTERS

Batch = tuple[Sequence[int], list[Object]]

# A code fence or a comment is no JSON either, but that is what its refusal should say.
_START = re.compile(r'\s*+(?:(?:```|//).*+\s*+)?(?:\[\s*+(?:[\[{]|\]\s*+\Z)|\{\s*+["}])')
_SPACE = re.compile(r"[\s\ufeff]*+")  # Files that were joined keep their byte-order marks.
_BATCH_CHARACTERS = 100_000
_MOST_MISSES = 3


def is_json(text: Text) -> bool:
    """Told by the content, since an extension may be wrong."""
    return bool(_START.match(next(text.passages(), "")))


class Stream:
    """One reading of a file. Its objects are numbered by `unit`: a list's items, or lines."""

    def __init__(self, text: Text, name: str) -> None:
        self._name, self._passages = name, map(with_whole_letters, text.passages())
        self._text, self._at = "", 0
        self._line, self._counted = 1, 0  # the line of a place in the text, and that place
        self._item, self._last_size, self._misses = 0, 0, 0
        self.unit = "item" if self._next_sign() == "[" else "line"

    def batches(self) -> Iterator[Batch]:
        """Every object, in order."""
        try:
            yield from self._items() if self.unit == "item" else self._lines()
        except ShapeError as error:
            item = f", item {self._item}" if self._item else ""
            raise InputError(f"{self._name}, line {self._line_now()}{item}, {error}.") from None

    def _lines(self) -> Iterator[Batch]:
        while self._next_sign():
            first = self._line_now()
            if objects := self._whole_lines():
                yield range(first, first + len(objects)), objects
                continue
            numbers, passage = [], self._text
            while self._next_sign() and self._text is passage:
                numbers.append(self._line_now())
                objects.append(self._object(0))
                self._at += self._text.startswith(",", self._at)
            yield numbers, objects

    def _whole_lines(self) -> list[Object]:
        """The rest of the passage in one go, if each line is an object."""
        if len(self._text) - self._at > MAX_CHARACTERS:
            return []
        lines = self._text[self._at :].rstrip()
        objects = _in_one_go(lines.replace("\n", ",\n"), -1)
        if len(objects) != lines.count("\n") + 1:
            return []
        self._at = len(self._text)
        return objects

    def _items(self) -> Iterator[Batch]:
        while self._next_sign():  # Lists that were joined follow each other.
            self._pass("[", "there is text after the end of the list")
            while self._next_sign() != "]":
                first, objects = self._item + 1, self._many_items() or self._some_items()
                yield range(first, self._item + 1), objects
            self._at += 1

    def _many_items(self) -> list[Object]:
        """In one go, up to a brace that seems to end an item. In flat objects it does."""
        end = self._text.rfind("},", self._at, self._at + _BATCH_CHARACTERS) + 1
        if not end or self._misses >= _MOST_MISSES:
            return []
        if objects := _in_one_go(self._text[self._at : end], 0):
            self._at, self._item = end + 1, self._item + len(objects)
        self._misses = 0 if objects else self._misses + 1
        return objects

    def _some_items(self) -> list[Object]:
        objects, size = [], 0
        while size < _BATCH_CHARACTERS and self._next_sign() != "]":
            self._item += 1
            objects.append(self._object(1))
            size += self._last_size
            if self._next_sign() != "]":
                self._pass(",", "a comma or the list's closing bracket is missing")
        return objects

    def _pass(self, sign: str, cause: str) -> None:
        if self._next_sign() != sign:
            raise ShapeError(f"is not valid JSON: {cause}")
        self._at += 1

    def _object(self, around: int) -> Object:
        value: Any = None
        reach = min(1024 + 2 * self._last_size, MAX_CHARACTERS)
        while True:
            # The parser cannot be stopped, so it is shown only so much of a very long line.
            cut = len(self._text) - self._at > MAX_CHARACTERS
            text, start = (
                (self._text[self._at : self._at + reach], 0) if cut else (self._text, self._at)
            )
            try:
                value, end = value_at(text, start, around)
                break
            except json.JSONDecodeError as error:
                if cut and reach < MAX_CHARACTERS:
                    reach = min(8 * reach, MAX_CHARACTERS)
                elif not _ran_out(error) or not (cut or self._read_on()):
                    self._fail(error, start)
                elif cut:
                    raise ShapeError(
                        f"has an object of over {MAX_CHARACTERS:,} characters, which is the limit"
                    ) from None
        if not isinstance(value, dict):
            raise ShapeError('is not an object such as {"worker": …, "task": …, "answer": …}')
        self._last_size = end - start
        self._at += self._last_size
        return value

    def _fail(self, error: json.JSONDecodeError, start: int) -> NoReturn:
        broken = self._text[self._at : self._at + error.pos - start]
        # A line that lacks its end is noticed only on the next.
        if self.unit == "item" or broken.rstrip().count("\n"):
            self._at += len(broken.rstrip())
        raise invalid(error) from None

    def _next_sign(self) -> str:
        """Moves to the next character that is no space. There is none at the end of the file."""
        while space := _SPACE.match(self._text, self._at):
            self._at = space.end()
            if self._at < len(self._text) or not self._read_on():
                break
        return self._text[self._at : self._at + 1]

    def _read_on(self) -> bool:
        """Drops what has been read, and at least doubles the rest."""
        parts = [self._text[self._at :]]
        wanted = len(parts[0])
        while wanted >= 0 and (passage := next(self._passages, "")):
            parts.append(passage)
            wanted -= len(passage)
        if len(parts) > 1:
            self._line_now()
            self._text, self._at, self._counted = "".join(filter(None, parts)), 0, 0
        return len(parts) > 1

    def _line_now(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line


def _in_one_go(text: str, around: int) -> list[Object]:
    """Objects with commas between them. This is far quicker than taking one at a time."""
    with suppress(ValueError):  # Taking them one at a time will say what is wrong.
        values, end = value_at(f"[{text}]", around=around)
        if end == len(text) + 2 and {*map(type, values)} == {dict}:
            return list(values)
    return []


def _ran_out(error: json.JSONDecodeError) -> bool:
    """Whether more text might mend it. The text may stop inside `false` or an escape."""
    return error.msg.startswith("Unterminated") or len(error.doc[error.pos :].strip()) < 12
