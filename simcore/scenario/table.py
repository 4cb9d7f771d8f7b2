"""The base of every table in a scenario: forgiving about spelling, strict about meaning."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from simcore.errors import InputError, Problem, quote, suggest
from simcore.scenario.parameter import Parameter

_MOST_PROBLEMS = 20
_EXPECTED = {
    "tuple_type": "a list",
    "dict_type": "a table of keys and values",
    "model_type": "a table of keys and values",
    "string_type": "text",
}


def clean_key(key: object) -> str:
    """`P Audit`, `p-audit` and ` p_audit ` are one key."""
    text = str(key).strip().lower()
    return text if text.isidentifier() else re.sub(r"(?<!^)[\s-]+", "_", text)


def clean_keys(table: Mapping[Any, Any], allowed: Mapping[str, object]) -> dict[str, Any]:
    """The table with its keys cleaned; unknown and repeated ones are refused."""
    cleaned: dict[str, Any] = {}
    for typed, value in table.items():
        key = typed if typed in allowed else clean_key(typed)
        if key not in allowed:
            raise InputError(f"unknown key. {suggest(key, allowed)}", quote(key).strip("'"))
        if key in cleaned:
            raise InputError("is given twice; keep one.", key)
        cleaned[key] = value
    return cleaned


class Table(BaseModel):
    """An immutable, validated table whose errors name the key and what is allowed."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Make one from a dict with a scenario file's keys, or raise `InputError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(_problems(error)[:_MOST_PROBLEMS]) from None

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Each key that holds one value, with its label, help and allowed values."""
        return _parameters_of(cls)

    @classmethod
    def default(cls, key: str) -> Any:
        """The value of a key that is left out."""
        return cls.model_fields[key].default

    @model_validator(mode="before")
    @classmethod
    def _clean_keys(cls, data: Any) -> Any:
        if type(data) is dict and _keys_of(cls).issuperset(data):  # nearly always, so be quick
            return data
        return cls._cleaned(data) if isinstance(data, Mapping) else data

    @classmethod
    def _cleaned(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        return clean_keys(data, cls.model_fields)


@cache
def _parameters_of(table: type[Table]) -> dict[str, Parameter]:
    return {
        name: note
        for name, field in table.model_fields.items()
        for note in field.metadata
        if isinstance(note, Parameter)
    }


@cache
def _keys_of(table: type[Table]) -> frozenset[str]:
    return frozenset(table.model_fields)


def _problems(error: ValidationError) -> list[Problem]:
    problems: list[Problem] = []
    for item in error.errors(include_url=False):
        path = [str(part) for part in item["loc"]]
        cause = item.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            found = cause.problems
        elif cause is not None:
            found = [Problem("", str(cause))]
        elif item["type"] == "missing":
            found = [Problem("", "is required.")]
        elif item["type"] in _EXPECTED:
            wanted = _EXPECTED[item["type"]]
            found = [Problem("", f"{quote(item['input'])} is not allowed; give {wanted}.")]
        else:
            found = [Problem("", f"{quote(item['input'])} is not allowed: {item['msg']}.")]
        problems += [Problem(".".join(filter(None, [*path, key])), text) for key, text in found]
    return problems
