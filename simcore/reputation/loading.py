"""Finds users' own rules. Only the process's owner can name one: never a scenario or a link."""

import os
import runpy
from collections.abc import Mapping
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from simcore.errors import InputError, quote, suggest
from simcore.reputation.registry import RULES, Rule

ENTRY_POINT_GROUP = "trustpool.reputation"


def load_rules(path: str | os.PathLike[str]) -> list[str]:
    """Run a Python file of `@rule` functions, and return the names of its rules."""
    file = Path(path).expanduser().resolve()
    module = f"trustpool-rules:{file}"
    try:
        runpy.run_path(str(file), run_name=module)
    except Exception as error:
        unreadable = "null bytes" in str(error) or "codec can't decode" in str(error)
        cause = "Python cannot read its encoding; save it as UTF-8." if unreadable else error
        raise InputError(f"cannot load the rule file {path}: {cause}") from error
    names = [name for name, known in RULES.items() if known.truthfulness.__module__ == module]
    if not names:
        raise InputError(f"{path} defines no rule: mark a function with @rule('its-name').")
    return names


def available_rules() -> Mapping[str, Rule]:
    """Every rule by name: built in, installed, or named in TRUSTPOOL_RULES."""
    _load_configured()
    return RULES


def find_rule(name: str) -> Rule:
    """The rule of that name, or an error that says how to get it."""
    rules = available_rules()
    if name not in rules:
        raise InputError(
            f"the reputation rule {quote(name)} is not loaded here. {suggest(name, rules)} "
            "Whoever starts Trustpool can add a rule with --rule FILE."
        )
    return rules[name]


@cache
def _load_configured() -> None:
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:
            raise InputError(f"cannot load the installed rule {entry.name!r}: {error}") from error
    for path in filter(None, os.environ.get("TRUSTPOOL_RULES", "").split(os.pathsep)):
        load_rules(path)
