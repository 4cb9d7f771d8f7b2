"""Text as people save it: bytes in any common encoding coming in, spreadsheet cells going out."""

import codecs
import os
import re
import stat
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from simcore.code_pages import likely_code_pages, plausible_code_pages
from simcore.errors import InputError, quote

# In place of an encoding, for a file such as a scenario, whose reader cannot be given one.
LIKELIEST = "the likeliest"

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it goes first.
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
# Python's codecs that are not a way to save a file; some take quadratic time.
_NOT_CHARSETS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape"}
_SAMPLE = 4096
_EXAMPLES_WITHIN = 200_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


class Reading(NamedTuple):
    """A file's text. `doubt` says why its letters outside ASCII may be the wrong ones."""

    text: str
    encoding: str
    doubt: str = ""


def read_bytes(path: Path, most: int) -> bytes:
    """The content of a file or a pipe. One of over `most` bytes is refused unread."""
    try:
        status = path.stat()
        if not (stat.S_ISREG(status.st_mode) or stat.S_ISFIFO(status.st_mode)):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device"
            raise InputError(f"{path} is {kind}; give a file.")
        check_size(status.st_size, most, str(path))
        with open(path, "rb", opener=_open_without_waiting) as file:
            content = file.read() if stat.S_ISREG(status.st_mode) else file.read(most + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else "it is not a file's name"
        raise InputError(f"cannot read {str(path)[:300]!r}: {cause}.") from None
    check_size(len(content), most, str(path))
    return content


def check_size(size: int, most: int, name: str) -> None:
    """Refuse a file of over `most` bytes."""
    if size > most:
        raise InputError(f"{name} is over the limit of {most / 1e6:g} MB.")


def decode(content: bytes, name: str, encoding: str | None = LIKELIEST) -> str:
    """The text, with plain newlines and no byte-order mark. An unclear code page is refused."""
    reading = read_text(content, name, encoding)
    if reading.doubt:
        raise InputError(f"{reading.doubt} Save it as UTF-8.")
    return reading.text


def read_text(content: bytes, name: str, encoding: str | None = LIKELIEST) -> Reading:
    """As `decode`, but an unclear code page gives a best guess, for the caller to judge.

    A caller that can ask the user for the encoding passes `None`, and then hears of every doubt.
    """
    lenient = encoding is LIKELIEST
    encoding = None if lenient else encoding
    for start, kind in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"{name} is {kind}, not plain text.")
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    known = marked or (_charset(encoding) if encoding else _unmarked_utf16(content))
    if not (known or "").startswith(("utf-16", "utf-32")):
        _refuse_binary(content[:_SAMPLE].decode("latin-1"), name)
    try:
        reading = Reading(content.decode(known or "utf-8"), known or "utf-8")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(known or "utf-8", "replace").count("\n") + 1
        if known:
            message = f"{name}, line {line}, is not {known}: it is cut short or saved another way."
            raise InputError(message) from None
        if _is_mostly_utf8(content):
            message = f"{name}, line {line}, is not UTF-8 like the rest; retype its accents."
            raise InputError(message) from None
        reading = _from_code_page(content, f"{name}, line {line},", lenient)
    _refuse_binary(reading.text[:_SAMPLE], name)
    text = reading.text.lstrip("\ufeff").rstrip("\x1a")  # DOS ends a file with Ctrl-Z.
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return reading._replace(text=text)


def csv_cell(value: object) -> str:
    """A value for a CSV writer. Text that a spreadsheet would run gets a leading apostrophe."""
    text = "" if value is None else str(value)
    runs = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(
        ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")
    )
    return f"'{text}" if runs and not _PLAIN_NUMBER.fullmatch(text) else text


def _open_without_waiting(path: str, flags: int) -> int:
    """A pipe that nobody writes to would hold up an ordinary `open` for ever."""
    no_wait = getattr(os, "O_NONBLOCK", 0)
    descriptor = os.open(path, flags | no_wait)
    if no_wait:
        os.set_blocking(descriptor, True)
    return descriptor


def _charset(typed: str) -> str:
    try:
        name = codecs.lookup(typed.strip()).name
        if name not in _NOT_CHARSETS:
            b"\0\0\0\0".decode(name, "replace")  # refuses codecs such as zlib
            return name
    except (LookupError, ValueError):
        pass
    message = f"{quote(typed)} is not known; give one such as utf-8, utf-16, cp1252 or cp1251."
    raise InputError(message, "encoding")


def _unmarked_utf16(content: bytes) -> str | None:
    """Separators, digits and newlines put a zero in every other byte."""
    even, odd = content[0:_SAMPLE:2], content[1:_SAMPLE:2]
    for zeros, others, codec in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 5 + 4 * others.count(0):
            return codec
    return None


def _refuse_binary(sample: str, name: str) -> None:
    if "\0" in sample or len(_CONTROL.findall(sample)) > 2 + len(sample) / 50:
        raise InputError(f"{name} holds binary data, not text.")


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


def _from_code_page(content: bytes, place: str, lenient: bool) -> Reading:
    pages = likely_code_pages(content)
    if lenient and len(pages) != 1 and len(loose := plausible_code_pages(content)) == 1:
        pages = loose if loose[0] in pages else pages[:1] or loose
    if len(pages) == 1:
        return Reading(content.decode(pages[0]), pages[0])
    choices = f" (it could be {' or '.join(pages)}{_examples(content, pages)})" if pages else ""
    doubt = f"{place} is not UTF-8, and its code page is unclear{choices}."
    # Latin-1 keeps every byte apart, so texts that differ still differ.
    guess = pages[0] if pages else "latin-1"
    return Reading(content.decode(guess), guess, doubt)


def _examples(content: bytes, pages: list[str]) -> str:
    """A word as each page spells it, so that the user can see which is right."""
    runs = re.finditer(rb"[A-Za-z]{0,20}+[\x80-\xff][@-\xff]{0,40}", content[:_EXAMPLES_WITHIN])
    spelt = ([run[0].decode(page, "ignore") for page in pages] for run in islice(runs, 200))
    words = max(spelt, key=lambda words: len(set(words)), default=[])
    return f", which give {' or '.join(map(quote, words))}" if len(set(words)) > 1 else ""
