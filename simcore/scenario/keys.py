"""Dotted keys, such as `master.reputation` and `workers.1.count`, into a scenario's data."""

from collections.abc import Iterator, Mapping
from typing import Any

from simcore.errors import InputError, quote
from simcore.scenario.table import clean_key

_DEEPEST = 4  # events.0.set.type


def clean_path(key: str) -> str:
    """The one spelling of a dotted key."""
    parts = [clean_key(part) for part in key.split(".")]
    return ".".join(part.lstrip("0") or "0" if part.isdecimal() else part for part in parts)


def parse_setting(text: str) -> tuple[str, str]:
    """Split `KEY=VALUE`. The schema reads the value, as it does one typed on the page."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"{quote(text)} is not KEY=VALUE, such as master.reputation=boinc.")
    value = value.strip()
    quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
    return clean_path(key), value[1:-1] if quoted else value


def assign(data: dict[str, Any], key: str, value: object) -> None:
    """Set a dotted key in plain data. Unknown names are left for the schema to refuse."""
    parts = clean_path(key).split(".")
    if len(parts) > _DEEPEST or not all(parts):
        raise InputError(f"{quote(key)} is not a key, such as master.select or workers.0.count.")
    holder: Any = data
    for depth, part in enumerate(parts):
        parent = ".".join(parts[:depth])
        place: Any = part
        if isinstance(holder, list):
            if not (part.isdecimal() and len(part) < 9 and int(part) < len(holder)):
                numbers = f"0 to {len(holder) - 1}" if holder else "none"
                message = f"{parent} has no entry {quote(part)}; its entries are {numbers}."
                raise InputError(message, ".".join(parts)[:80])
            place = int(part)
        elif not isinstance(holder, dict):
            raise InputError(f"{parent} has no keys to set.", ".".join(parts)[:80])
        if depth == len(parts) - 1:
            holder[place] = value
        else:
            holder = holder[place] if isinstance(holder, list) else holder.setdefault(place, {})


def flatten(data: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value in plain data with its dotted key. A range counts as one value."""
    for key, value in data.items():
        if isinstance(value, list) and value and isinstance(value[0], Mapping):
            value = {str(index): item for index, item in enumerate(value)}
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def spell(value: object) -> str:
    """A value as a user would type it; the schema reads it back exactly."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(spell, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
