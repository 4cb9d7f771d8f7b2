"""Finds the lines that were handed in, among any other text."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import NamedTuple

from simcore.errors import InputError
from simcore.marking.files import MAX_FILE_BYTES, Document, Passage, documents_in, is_systems_own
from simcore.marking.line import BEGINNING, LONGEST_LINE, PARTS, printable, read_line
from simcore.marking.markup import plain
from simcore.text import read_bytes

MAX_LINES = 20_000
_MOST_MENDED_IN_VAIN = 500  # trying every encoding takes twenty times as long
_LONGEST_PLACE, _LONGEST_GUESS = 200, 60
_FARTHEST_QUOTE = 200  # characters, from a `>` to the line that it quotes
_LAST_PARTS = re.compile(
    r"/\s*+[0-9a-f]{6}\s*+/[\s0-9xnoe,]{1,400}+/[^/]{1,800}+/\s*+[0-9a-f]{8}", re.IGNORECASE
)
_CHECKSUM = re.compile(r"(?:[^0-9a-f]*+[0-9a-f]){8}", re.IGNORECASE)
_MISTAKEN_FOR_UTF8 = ("cp1252", "cp1250", "cp1251", "mac-roman")
_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1259), 874, 932, 936, 949, 950)]


class Line(NamedTuple):
    """A line that `read_line` accepts, and its place, such as `class.csv, line 7`."""

    text: str
    where: str


@dataclass
class Findings:
    """The sound `lines` in the order that they were met, and `notes` on all that was not read."""

    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _seen: int = 0

    def add_path(self, path: Path) -> None:
        """Look in a file, or in every file under a folder."""
        if not os.path.isdir(path):  # noqa: PTH112 (Path's own raises for a name that is too long)
            self.add_file(str(path), read_bytes(path, MAX_FILE_BYTES))
            return
        files = [one for one in self._under(path) if not is_systems_own(one.name)]
        if not files:
            self._look_in(Document(str(path)))
        for file in sorted(files):
            try:
                content = read_bytes(file, MAX_FILE_BYTES)
            except InputError as error:
                self.notes.append(printable(str(error)))
            else:
                self.add_file(str(file), content)

    def add_file(self, name: str, content: bytes, most_bytes: int = MAX_FILE_BYTES) -> None:
        """Look in a file's content, which may unpack to `most_bytes`."""
        for document in documents_in(name, content, most_bytes):
            self._look_in(document)

    def add_text(self, name: str, text: str) -> None:
        """Look in text that was pasted."""
        self._look_in(Document(name, (Passage(text),)))

    def _under(self, folder: Path) -> Iterator[Path]:
        def note(error: OSError) -> None:
            self.notes.append(printable(f"cannot read {error.filename}: {error.strerror}."))

        for parent, folders, names in os.walk(folder, onerror=note):
            folders[:] = (name for name in folders if not is_systems_own(name))
            links = (name for name in folders if Path(parent, name).is_symlink())  # to be named
            yield from (Path(parent, name) for name in chain(names, links))

    def _look_in(self, document: Document) -> None:
        name, before = _shortened(printable(document.name)), self._seen
        for passage in document.passages:
            for number, text in _candidates(plain(passage.text)):
                self._seen += 1
                if self._seen > MAX_LINES:
                    raise InputError(f"There are over {MAX_LINES:,} lines; mark fewer at a time.")
                self._take(text, f"{name}, {printable(passage.unit)} {number}", passage.encoding)
        if document.problem:
            self.notes.append(printable(document.problem.replace(document.name, name)))
        elif self._seen == before:
            self.notes.append(f"No line was found in {name}.")

    def _take(self, text: str, where: str, encoding: str) -> None:
        faults = []
        is_worth_mending = self._seen - len(self.lines) < _MOST_MENDED_IN_VAIN
        for reading in _readings(text, encoding) if is_worth_mending else [text]:
            try:
                read_line(reading)
            except InputError as error:
                faults.append(error)
            else:
                self.lines.append(Line(reading, where))
                return
        whose = f" It seems to be from “{name}”." if (name := _apparent_name(text)) else ""
        self.notes.append(f"{where}: this line is not marked, because {faults[0]}.{whose}")


def _candidates(text: str) -> list[tuple[int, str]]:
    """Each stretch that begins or ends as a line does, with the number of the line it is on.

    Quoted ones come first, since the last counts, and a reply often stands above what it quotes.
    """
    quoted: list[tuple[int, str]] = []
    others: list[tuple[int, str]] = []
    number, counted = 1, 0
    for start, end in islice(_stretches(text), MAX_LINES + 1):
        number += text.count("\n", counted, start)
        counted = start
        before = text[max(0, start - _FARTHEST_QUOTE) : start].rpartition("\n")[2]
        (quoted if before.startswith(">") else others).append((number, text[start:end]))
    return [*quoted, *others]


def _stretches(text: str) -> Iterator[tuple[int, int]]:
    starts = (beginning.start() for beginning in BEGINNING.finditer(text))
    for place, (start, stop) in enumerate(pairwise(chain([0], starts, [len(text)]))):
        end = start + (_length(text[start : min(stop, start + LONGEST_LINE)]) if place else 0)
        if place:
            yield start, end
        for ending in _LAST_PARTS.finditer(text, end, stop):
            before = max(end, ending.start() - 2 * _LONGEST_GUESS)
            yield max(before, text.rfind("\n", before, ending.start()) + 1), ending.end()
            end = ending.end()


def _length(text: str) -> int:
    *parts, rest = text.split("/", PARTS + 1)
    checksum = _CHECKSUM.match(rest) if len(parts) > PARTS else None
    return len(text) - len(rest) + checksum.end() if checksum else len(text)


def _readings(text: str, encoding: str) -> Iterator[str]:
    """The text, and then what it would be if a program had taken it for the wrong encoding."""
    yield text
    if text.isascii():
        return
    slips = [(taken, "utf-8") for taken in _MISTAKEN_FOR_UTF8]
    if not encoding.startswith("utf"):
        slips += [(encoding, meant) for meant in ("utf-8", "mac-roman", *_CODE_PAGES)]
    for taken, meant in slips:
        with suppress(UnicodeError):
            # Windows reads a byte that its code page lacks as the control character of that number.
            runs = enumerate(re.split(r"([\x80-\x9f]+)", text))
            yield b"".join(run.encode("latin-1" if k % 2 else taken) for k, run in runs).decode(
                meant
            )


def _apparent_name(text: str) -> str:
    if beginning := BEGINNING.match(text):
        name, slash, _ = text[beginning.end() :].partition("/")
        name = name if slash else name.strip().partition("\n")[0]
    else:
        name = ["", *text.split("/")[:-PARTS]][-1]
    return printable(name)[:_LONGEST_GUESS]


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_PLACE else f"…{name[-_LONGEST_PLACE:]}"
