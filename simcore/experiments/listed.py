"""A plain list of settings, each with a name and keys of its own."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from simcore.errors import InputError, Problem, quote
from simcore.experiments.naming import plain_name
from simcore.experiments.sweep import (
    LISTED,
    MAX_SETTINGS,
    Setting,
    Vary,
    checked_vary,
    count_settings,
    make_settings,
)
from simcore.scenario import Scenario
from simcore.scenario.keys import clean_path, parse_setting

Changes = Mapping[str, object]
Settings = Iterable[Changes] | Mapping[str, Changes]

_LONGEST_NAME = 200
_UNCHANGED = "As given"
_TYPED = re.compile(r"(?:(?P<name>.*?):)?\s*(?P<keys>(?:[\w.-]+=.*)?)", re.DOTALL)
_BEFORE_A_KEY = re.compile(r"(?:[,;]\s*|\s+)(?=[\w.-]+=)")


class Listed(NamedTuple):
    """One entry. With no name, it is named after its changes."""

    name: str
    changes: dict[str, object]


def parse_listed(text: str) -> Listed:
    """Read `NAME: KEY=VALUE KEY=VALUE`. The name or the keys may be left out."""
    if not text.strip() or not (found := _TYPED.fullmatch(text.strip())):
        raise InputError(
            f"{quote(text)} is not allowed; give a name and its keys, as in "
            '"Few: master.select=3 master.penalty=1".',
            "--setting",
        )
    pairs = map(parse_setting, filter(None, _BEFORE_A_KEY.split(found["keys"])))
    return _entry(found["name"] or "", pairs)


def read_listed(settings: Settings) -> list[Listed]:
    """From a list of keys and values, which may include a `name`, or from a dict by name."""
    if isinstance(settings, str | bytes) or not isinstance(settings, Iterable):
        raise InputError(f"{quote(settings)} is not allowed; give a list of dicts.", "settings")
    named = settings.items() if isinstance(settings, Mapping) else (("", one) for one in settings)
    entries = []
    for name, changes in islice(named, MAX_SETTINGS + 1):
        if not isinstance(changes, Mapping):
            raise InputError(
                f"{quote(changes)} is no setting; give each as a dict, such as "
                "{'name': 'Few', 'master.select': 3}.",
                "settings",
            )
        keys = (pair for pair in changes.items() if pair[0] != "name")
        entries.append(_entry(name or changes.get("name", ""), keys))
    if not entries:
        raise InputError("is empty; give at least one setting.", "settings")
    return entries


def listed_settings(
    scenario: Scenario, entries: list[Listed], vary: Vary | None = None
) -> list[Setting]:
    """Each entry under every combination of `vary`. With no entries, only the combinations."""
    if not entries:
        return make_settings(scenario, vary)
    varied = checked_vary(vary)
    if len(entries) * count_settings(varied) > MAX_SETTINGS:
        raise InputError(f"there are more than the limit of {MAX_SETTINGS:,}.", "settings")
    settings: list[Setting] = []
    names = set()
    for place, entry in enumerate(entries, 1):
        try:
            name, combinations = _combinations(scenario, entry, varied)
        except InputError as error:
            where = f"the setting {quote(entry.name)}" if entry.name else f"setting number {place}"
            problems = (Problem(key, f"{text} (In {where}.)") for key, text in error.problems)
            raise InputError(problems) from None
        if name in names:
            raise InputError(f"two are named {quote(name)}; give each its own name.", "settings")
        names.add(name)
        for combination in combinations:
            settings.append(setting := combination.under(LISTED, name))
            setting.changes = entry.changes
    return settings


def listed_changes(settings: Iterable[Setting]) -> dict[str, Changes]:
    """The keys that each listed setting sets, by its name."""
    return {one.values[LISTED]: one.changes for one in settings if LISTED in one.values}


def _entry(name: object, pairs: Iterable[tuple[str, object]]) -> Listed:
    if not isinstance(name, str) or len(name) > _LONGEST_NAME:
        message = f"{quote(name)} is no name; give text of up to {_LONGEST_NAME} characters."
        raise InputError(message, "settings")
    changes: dict[str, object] = {}
    for typed, value in pairs:
        if (key := clean_path(str(typed))) in changes:
            raise InputError("is given twice in one setting; keep one.", key[:80])
        if key == "seed":
            raise InputError("is the same for every setting, so that their luck is equal.", key)
        changes[key] = value
    printable = "".join(sign if sign.isprintable() else " " for sign in name)
    return Listed(" ".join(printable.split()), changes)


def _combinations(
    scenario: Scenario, entry: Listed, varied: dict[str, list[object]]
) -> tuple[str, list[Setting]]:
    for key in entry.changes:
        if key in varied:
            raise InputError("is both set and varied; keep one.", key)
    combinations = make_settings(scenario.with_settings(entry.changes), varied)
    if entry.name or not entry.changes:
        return entry.name or _UNCHANGED, combinations
    try:
        (alone,) = make_settings(scenario, {key: [value] for key, value in entry.changes.items()})
    except InputError:
        raise InputError("is needed for a setting that changes so much.", "name") from None
    # A label would call a rule by its bare title, which a master may have too.
    return plain_name(alone) if "master.reputation" in entry.changes else alone.label, combinations
