"""Counts what a scenario holds before it is read, which takes far longer than counting.

A server that takes less than the command line sets `size_check`, and refuses by what it is given.
"""

import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import NamedTuple

from simcore.scenario.table import clean_key

_TABLE_HEADER = re.compile(r"^[^\S\n]*+\[\[", re.MULTILINE)
_NAMED_IN_TOML = re.compile(r"workers[^\S\n]*+=\s*+\[(\s*+\d[\d\s,]*+)", re.IGNORECASE)
_TASK = re.compile(r"""["'] *+\d++ [\d :-]++["']""")


class Sizes(NamedTuple):
    """What has not been counted is 0."""

    characters: int = 0
    tables: int = 0
    keys: int = 0
    values: int = 0
    groups: int = 0
    events: int = 0
    event_workers: int = 0
    worker_ids: int = 0
    answers: int = 0  # or tasks, if there are more of those


size_check: ContextVar[Callable[[Sizes], None] | None] = ContextVar("size_check", default=None)


def check_length(characters: int) -> None:
    """Before anything is done with a document."""
    if check := size_check.get():
        check(Sizes(characters))


def check_text(text: str, bare: str) -> None:
    """Before it is parsed. `bare` is its text without strings and comments."""
    if check := size_check.get():
        tables = bare.count("{") + len(_TABLE_HEADER.findall(bare))
        keys, values = (sum(map(bare.count, signs)) for signs in (":=", ",["))
        check(Sizes(tables=tables, keys=keys, values=values))


def check_toml(text: str, bare: str) -> None:
    """After `check_text`. JSON is parsed sooner than these are counted, but TOML is not."""
    if check := size_check.get():
        named = sum(
            numbers.strip().rstrip(",").count(",") + 1 for numbers in _NAMED_IN_TOML.findall(bare)
        )
        check(Sizes(event_workers=named, answers="".join(_TASK.findall(text)).count(":")))


def check_data(data: object) -> None:
    """Before it is validated. What has the wrong type counts as nothing, and is refused later."""
    if check := size_check.get():
        log, events = _part(data, "log"), _entries(data, "events")
        groups, ids = len(_entries(data, "workers")), len(_entries(log, "worker_ids"))
        check(Sizes(groups=groups, events=len(events), worker_ids=ids))
        tasks = _entries(log, "tasks")
        answers = "".join([task for task in tasks if type(task) is str]).count(":")
        named = sum(len(_entries(event, "workers")) for event in events)
        check(Sizes(event_workers=named, answers=max(answers, len(tasks))))


def _part(table: object, key: str) -> object:
    if not isinstance(table, Mapping):
        return None
    return next((value for typed, value in table.items() if clean_key(typed) == key), None)


def _entries(table: object, key: str) -> list[object] | tuple[object, ...]:
    part = _part(table, key)
    return part if isinstance(part, list | tuple) else ()
