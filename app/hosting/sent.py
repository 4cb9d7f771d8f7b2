"""The one way to read what a browser sends, to a route or to a callback. None of it is trusted."""

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from flask import request

from simcore.errors import InputError, quote
from simcore.scenario.parameter import Number

_T = TypeVar("_T")
_KINDS = {str: "text", int: "a whole number", list: "a list", dict: "a table of keys and values"}


class Sent:
    """Values by name. Each method returns one of the kind asked for, or says what is wrong."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = values

    @classmethod
    def body(cls) -> "Sent":
        """The current request's JSON."""
        body = request.get_json(silent=True)
        if not isinstance(body, dict):
            raise InputError("The request must be a JSON object, sent as application/json.")
        return cls(body)

    def has(self, key: str) -> bool:
        """Whether it was sent, and is not null."""
        return self._values.get(key) is not None

    def unchecked(self, key: str) -> object:
        """For a value that goes on to a reader of its own: the schema's, or a link's."""
        return self._values.get(key)

    def flag(self, key: str) -> bool:
        """Whether it is true. Anything else is false."""
        return self._values.get(key) is True

    def of(self, kind: type[_T], key: str, default: _T | None = None) -> _T:
        """A value of that type. The default, if there is one, stands in for a missing value."""
        return _checked(kind, self._values[key] if self.has(key) else default, key)

    def text(self, key: str, default: str | None = None) -> str:
        """A string."""
        return self.of(str, key, default)

    def whole(self, key: str, high: int, low: int = 0) -> int:
        """A whole number within bounds."""
        number = Number(label=key, help="", whole=True, low=low, high=high)
        try:
            return cast(int, number.read(self._values.get(key)))
        except ValueError as error:
            raise InputError(str(error), key) from None

    def table(self, key: str) -> "Sent":
        """An object, whose own values are read in the same way."""
        return Sent(self.of(dict, key))

    def each(self, key: str) -> list["Sent"]:
        """A list's items, each to be read under the list's own key."""
        return [Sent({key: item}) for item in self.of(list, key)]

    def tables(self, key: str) -> list["Sent"]:
        """A list of objects."""
        return [item.table(key) for item in self.each(key)]

    def texts(self, key: str) -> list[str]:
        """A list of strings, such as a form's values. A field that holds null is empty."""
        return [item.text(key, "") for item in self.each(key)]


def _checked(kind: type[_T], value: object, key: str) -> _T:
    if not isinstance(value, kind):
        raise InputError(f"{quote(value)} is not allowed; give {_KINDS[kind]}.", key)
    return value
