"""Reads the JSON that the page's own scripts send. None of it is trusted."""

from typing import Any, cast

from flask import request

from simcore.errors import InputError, quote
from simcore.scenario.parameter import Number


def sent(key: str) -> Any:
    """One value from the request's body, or None."""
    body = request.get_json(silent=True)
    if not isinstance(body, dict):
        raise InputError("the request must be a JSON object.")
    return body.get(key)


def whole(value: object, key: str, high: int, low: int = 0) -> int:
    """A whole number within bounds, or an error that names it."""
    try:
        return cast(int, Number(label=key, help="", whole=True, low=low, high=high).read(value))
    except ValueError as error:
        raise InputError(str(error), key) from None


def text(value: object, key: str) -> str:
    """A string, or an error that names it."""
    if not isinstance(value, str):
        raise InputError(f"{quote(value)} is not allowed; give text.", key)
    return value
