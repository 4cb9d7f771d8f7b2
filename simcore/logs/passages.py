"""A text file a passage at a time, so that a large one is not held in memory twice."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from simcore.logs.source import Source
from simcore.text import read_text

_PASSAGE = 1 << 15  # Larger ones are slower: their objects live to be garbage-collected.


class Text(NamedTuple):
    """Passages of whole lines, with plain newlines."""

    passages: Callable[[], Iterator[str]]
    notes: tuple[str, ...] = ()
    doubt: str = ""  # about the code page


def open_text(source: Source) -> Text:
    """The text of a file, in whatever encoding."""
    if _is_long_utf8(source):
        return Text(partial(_decoded, source))
    text, encoding, doubt = read_text(source.content, source.name, source.encoding)
    notes = []
    if doubt:
        notes.append(f"{doubt} Ids may be misspelt; giving the encoding mends that.")
    elif not (source.encoding or encoding.startswith("utf")):
        notes.append(f"{source.name} is not UTF-8; it was read as {encoding}.")

    def passages() -> Iterator[str]:
        return (text[part] for part in _parts(len(text), partial(text.find, "\n")))

    return Text(passages, tuple(notes), doubt)


def _parts(length: int, next_newline: Callable[[int], int]) -> Iterator[slice]:
    start = 0
    while start < length:
        end = next_newline(start + _PASSAGE) + 1 or length
        yield slice(start, end)
        start = end


def _byte_parts(content: bytes) -> Iterator[bytes]:
    return (content[part] for part in _parts(len(content), partial(content.find, b"\n")))


def _is_long_utf8(source: Source) -> bool:
    content = source.content
    if source.encoding or content.find(b"\n", _PASSAGE) < 0 or b"\0" in content:
        return False
    try:
        for part in _byte_parts(content):
            if not part.isascii():
                part.decode()
    except UnicodeDecodeError:
        return False
    return True


def _decoded(source: Source) -> Iterator[str]:
    for number, part in enumerate(_byte_parts(source.content)):
        # Only a file's start can show that it is no text. A newline hides a later passage's.
        yield read_text(b"\n" + part if number else part, source.name, "utf-8").text[bool(number) :]
