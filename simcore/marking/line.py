"""The line that a student hands in. `assets/learn/line.js` writes it.

    Trustpool v1 / Ada Lovelace / challenge / 5d41a0 / 2 / select=7, p_audit=0.2 / 9c1e04b7

After the format's version come the name, the lesson and its version, the choice made at each
question (from 1, or x), the keys changed in the challenge, and a checksum. An empty part is `none`.
The checksum finds accidents. It is no signature, since a published page has no secret to sign with.
"""

import re
import unicodedata
import zlib
from dataclasses import dataclass

from simcore.errors import InputError

FORMAT = 1
PARTS = 5  # between the format's version and the checksum
LONGEST_LINE = 4_000  # with all that wrapping may add
_LONGEST_NAME = 120
_GAP = r"[\s>\u00ad\u200b-\u200f\u2060\u00c2]{0,40}"  # the last is half of a misread hard space
BEGINNING = re.compile(_GAP.join([*"trustpoolv", r"([0-9]{1,3})", "/"]), re.IGNORECASE)
_DASHES = re.compile(r"[\u2010-\u2015\u2212]")
# Ranges, where Unicode's categories would differ between a browser's version and Python's.
_UNCHECKED = re.compile(
    r"[^0-9A-Z/,.=\u00c0-\U0010ffff-]|[\u02bc\u2000-\u206f\u0300-\u036f\ufe00-\ufe0f\ufeff]"
)
_PREDICTIONS = re.compile(r"NONE|(X|[1-9][0-9]{0,3})(,(X|[1-9][0-9]{0,3}))*")
_JOINERS = "\u200c\u200d"  # part of the spelling in Persian and Indian scripts


@dataclass(frozen=True)
class HandIn:
    """What a line says. A prediction is a place in the question's choices, or None."""

    name: str
    lesson: str
    version: str
    predictions: tuple[int | None, ...]
    entry: tuple[tuple[str, str], ...]

    @property
    def student(self) -> str:
        """The same for names that differ only in case, spaces and punctuation."""
        name = unicodedata.normalize("NFKC", self.name.lower().upper())
        return "".join(sign for sign in name if unicodedata.category(sign)[0] not in "PZ")


def essence(text: str) -> str:
    """What is left of a text once all that an editor or a mail program may change is taken out."""
    text = _DASHES.sub("-", unicodedata.normalize("NFKD", text).lower().upper())
    return re.sub("-(?![0-9])", "", _UNCHECKED.sub("", text))


def checksum(text: str) -> str:
    """Of all of a line that comes before its last slash."""
    return f"{zlib.crc32(essence(text).encode(errors='replace')):08x}"


def read_line(text: str) -> HandIn:
    """The line that the text begins with. An `InputError` says how it is damaged."""
    if not (beginning := BEGINNING.match(text)):
        raise InputError("its beginning is missing")
    if int(beginning[1]) > FORMAT:
        raise InputError("it was written by a later Trustpool, so upgrade this one")
    *parts, rest = text[beginning.end() : LONGEST_LINE].split("/", PARTS)
    if len(parts) < PARTS:
        raise InputError("it is cut short")
    expected = checksum("/".join([f"Trustpool v{beginning[1]}", *parts]))
    name, lesson, version, predictions, entry = parts
    is_sound = essence(rest[:400]).lower().startswith(expected) and essence(name)
    if not (is_sound and _PREDICTIONS.fullmatch(chosen := essence(predictions))):
        raise InputError("it was changed or cut short after it was copied")
    choices = chosen.split(",") if chosen != "NONE" else []
    settings = (setting.partition("=") for setting in _squeezed(entry).split(","))
    return HandIn(
        name=printable(name)[:_LONGEST_NAME],
        lesson=_squeezed(lesson),
        version=essence(version).lower(),
        predictions=tuple(None if choice == "X" else int(choice) - 1 for choice in choices),
        entry=tuple((key, value) for key, equals, value in settings if equals),
    )


def printable(text: str) -> str:
    """On one line, without a mail's quoting or anything that could steer a terminal."""
    unquoted = re.sub(r"\n[> \t]*", " ", text.replace("\u00ad", "").replace("\u200b", ""))
    signs = (sign if sign.isprintable() or sign in _JOINERS else " " for sign in unquoted)
    return unicodedata.normalize("NFC", " ".join("".join(signs).split()))


def _squeezed(text: str) -> str:
    return re.sub(r"[^\w.,=+-]", "", _DASHES.sub("-", unicodedata.normalize("NFKC", text))).lower()
