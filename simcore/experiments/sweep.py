"""What to vary: from keys and their values to one checked scenario for each combination."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, product
from numbers import Integral
from typing import Any, NamedTuple

from simcore.errors import InputError, Problem, quote
from simcore.experiments.lists import MAX_VALUES, read_values
from simcore.masters import find_master
from simcore.reputation import available_rules
from simcore.scenario import Scenario
from simcore.scenario.keys import clean_path, parse_setting, spell
from simcore.scenario.labels import key_label

MAX_SETTINGS = MAX_VALUES
Vary = Mapping[str, Iterable[object]]
# The columns that name a lane and a listed setting. They are among `values`, but are no keys.
LANE, LISTED = "lane", "setting"
NAMING = (LANE, LISTED)


class _Combination(NamedTuple):
    values: dict[str, Any]
    scenario: Scenario


class Setting(_Combination):
    """One combination: the varied keys' `values`, as the schema read them, and its `scenario`."""

    # These are no part of the tuple, which programs unpack as a pair.
    title = ""
    changes: Mapping[str, object] = {}  # the keys of a listed setting

    @property
    def label(self) -> str:
        """Its title if it has one, or else a short name such as `BOINC (p_audit 1)`."""
        if self.title:
            return self.title
        return _label(*name_and_rest(self))

    def under(self, column: str, name: str) -> "Setting":
        """A copy that belongs to something named, such as a lane, which gets its own column."""
        named = Setting({column: name} | self.values, self.scenario)
        named.title, named.changes = _label(*name_and_rest(named)), self.changes
        return named


def check_setting(settings: Sequence[Setting], place: object) -> None:
    """Refuse what is no place among them."""
    if not isinstance(place, Integral) or int(place) not in range(len(settings)):
        places = [f"{n} for {one.label}" for n, one in enumerate(settings[:9])]
        listed = ", ".join(places + ["and so on"] * (len(settings) > 9))
        raise InputError(f"{quote(place)} is not allowed; give {listed}.", "setting")


def name_and_rest(setting: Setting) -> tuple[str, dict[str, Any]]:
    """Its own name, or else the title of a varied master or rule, and the other varied values."""
    rest = dict(setting.values)
    if names := [rest.pop(column) for column in NAMING if column in rest]:
        return ", ".join(names), rest
    reads = {key for mechanism in setting.scenario.mechanisms for key in mechanism.reads}
    for key in ("master.mechanism", "master.reputation"):
        if key in rest and key.removeprefix("master.") in reads:
            return value_label(key, rest.pop(key)), rest
    return "", rest


def _label(name: str, values: Mapping[str, Any]) -> str:
    rest = ", ".join(f"{key.removeprefix('master.')} {spell(values[key])}" for key in values)
    return f"{name} ({rest})" if name and rest else name or rest or "All runs"


def column_label(key: str) -> str:
    """What a reader would call one of the keys of a setting's `values`."""
    return key.capitalize() if key in NAMING else key_label(key)


def value_label(key: str, value: object) -> str:
    """A varied value as a reader would name it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key == "master.mechanism":
        return find_master(str(value)).title
    return available_rules()[str(value)].title if key == "master.reputation" else spell(value)


def value_name(key: str, value: object) -> str:
    """The same for a chart or a table, where a rule may stand beside a master of its name."""
    is_rule = key == "master.reputation"
    return available_rules()[str(value)].label if is_rule else value_label(key, value)


def parse_vary(texts: Iterable[str]) -> dict[str, list[object]]:
    """Read each `KEY=A,B,C`. A range is written `[low, high]`."""
    return _checked((key, read_values(key, values)) for key, values in map(parse_setting, texts))


def count_settings(vary: Mapping[str, Sequence[object]]) -> int:
    """How many combinations there are."""
    return math.prod(map(len, vary.values()))


def make_settings(scenario: Scenario, vary: Vary | None = None) -> list[Setting]:
    """Every combination, the last key changing fastest. Any that is invalid is refused."""
    if not (lists := checked_vary(vary)):
        return [Setting({}, scenario)]
    if (count := count_settings(lists)) > MAX_SETTINGS:
        raise InputError(f"has {count:,} combinations; the limit is {MAX_SETTINGS:,}.", "vary")
    combinations = (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))
    settings = [_setting(scenario, typed) for typed in combinations]
    for key, typed in lists.items():
        if len({setting.values[key] for setting in settings}) < len(typed):
            raise InputError(f"{quote(typed)} lists a value twice; keep one of each.", key)
    return settings


def checked_vary(vary: Vary | None) -> dict[str, list[object]]:
    """With plain keys, and a list of values for each."""
    if vary and not isinstance(vary, Mapping):
        raise InputError(
            f"{quote(vary)} is not allowed; give a list of values by key. A plain list of settings "
            "goes in `settings`.",
            "vary",
        )
    return _checked(vary.items()) if vary else {}


def _checked(pairs: Iterable[tuple[str, Iterable[object]]]) -> dict[str, list[object]]:
    lists: dict[str, list[object]] = {}
    for typed, values in pairs:
        key = clean_path(str(typed))
        if key in lists:
            raise InputError("is varied twice; list all its values in one place.", key[:80])
        if key == "seed":
            raise InputError("cannot be varied, as each run has its own; ask for more runs.", key)
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise InputError(f"{quote(values)} is not allowed; give a list of values.", key[:80])
        lists[key] = list(islice(values, MAX_SETTINGS + 1))
        if not lists[key]:
            raise InputError("has no values; give at least one, as in KEY=A,B,C.", key[:80])
    return lists


def _setting(scenario: Scenario, typed: dict[str, object]) -> Setting:
    try:
        changed = scenario.with_settings(typed)
    except InputError as error:
        where = " and ".join(f"{key[:80]} = {quote(value)}" for key, value in typed.items())
        problems = [Problem(key, f"{text} (Varying {where}.)") for key, text in error.problems]
        raise InputError(problems) from None
    return Setting({key: _value_at(changed, key) for key in typed}, changed)


def _value_at(scenario: Scenario, key: str) -> object:
    value: Any = scenario
    for part in key.split("."):
        value = value[int(part)] if isinstance(value, tuple) else dict(value).get(part)
    ends = value if isinstance(value, tuple) and value else (value,)
    if not all(isinstance(end, str | int | float) for end in ends):
        raise InputError("is not one setting; vary a key such as master.select.", key)
    return value
