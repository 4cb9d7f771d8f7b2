"""The one error that bad input raises, and the wording shared by its messages."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

_LONGEST_QUOTE = 60


class Problem(NamedTuple):
    """What is wrong, and the dotted key it concerns (empty when there is none)."""

    key: str
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else self.message


class InputError(ValueError):
    """Input that the user can correct. Its text is fit to show as it is.

    It is a `ValueError`. Its `problems` each have a `key`, such as `master.select`, and a
    `message`.
    """

    def __init__(self, message: str | Iterable[Problem], key: str = "") -> None:
        self.problems = [Problem(key, message)] if isinstance(message, str) else list(message)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def quote(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "a huge number"
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def suggest(word: str, allowed: Iterable[str]) -> str:
    """Name the nearest allowed word, if one is near, and then all of them."""
    names = list(allowed)
    nearest = get_close_matches(word[:_LONGEST_QUOTE], names, n=1)
    nearest = nearest or [name for name in names if name.startswith(f"{word}-")]
    guess = f"Did you mean {nearest[0]!r}? " if nearest else ""
    return f"{guess}Allowed: {', '.join(names)}."
