"""Finds users' rules, masters and behaviours. Only the process's owner can name one, not a link."""

import inspect
import os
import re
import runpy
from collections.abc import Mapping
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import TypeVar

from simcore.errors import InputError, quote, suggest
from simcore.user_code import Function, is_built_in, source_of

_T = TypeVar("_T")
ENTRY_POINT_GROUPS = {
    "trustpool.reputation": "rule",
    "trustpool.masters": "master",
    "trustpool.workers": "behaviour",
}
_defined: list[tuple[str, str]] = []  # the module and name of each of them so far


def check_name(name: object, kind: str) -> None:
    """Refuse a name that would not fit in a link or a command."""
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9-]{0,39}", name):
        raise InputError(
            f"a {kind}'s name is up to 40 lower-case letters, digits and hyphens, "
            f"not {quote(name)}."
        )


def find_loaded(name: str, loaded: Mapping[str, _T], kind: str) -> _T:
    """The one of that name, or an error that says how to get it."""
    if name not in loaded:
        raise InputError(
            f"the {kind} {quote(name)} is not loaded here. {suggest(name, loaded)} "
            f"Whoever starts Trustpool can add a {kind.split()[-1]} with --rule FILE."
        )
    return loaded[name]


def note_defined(name: str, main: Function, *others: Function | None) -> None:
    """Tell `load_rules` what its file has defined, and read the source before anyone edits it."""
    _defined.append((main.__module__, name))
    for function in (main, *others):
        if inspect.isfunction(function) and not is_built_in(function):
            source_of(function)


def load_rules(path: str | os.PathLike[str]) -> list[str]:
    """Run a Python file of `@rule`, `@master` and `@behaviour` functions, and list their names."""
    file = Path(path).expanduser().resolve()
    module, known = f"trustpool-rules:{file}", len(_defined)
    try:
        runpy.run_path(str(file), run_name=module)
    except (Exception, SystemExit) as error:
        unreadable = "null bytes" in str(error) or "codec can't decode" in str(error)
        cause = "Python cannot read its encoding; save it as UTF-8." if unreadable else error
        cause = "it ends the program." if isinstance(error, SystemExit) else cause
        raise InputError(f"cannot load the rule file {path}: {cause}") from error
    names = dict.fromkeys(name for home, name in _defined[known:] if home == module)
    if not names:
        raise InputError(
            f"{path} defines no rule: mark a function with @rule('its-name'), "
            "@master('its-name') or @behaviour('its-name')."
        )
    return list(names)


def configured_files() -> list[str]:
    """The files that TRUSTPOOL_RULES names."""
    return [path for path in os.environ.get("TRUSTPOOL_RULES", "").split(os.pathsep) if path]


@cache
def load_configured() -> None:
    """Load, once, what is installed and what TRUSTPOOL_RULES names."""
    installed = entry_points()
    for group, kind in ENTRY_POINT_GROUPS.items():
        for entry in installed.select(group=group):
            try:
                entry.load()
            except Exception as error:
                message = f"cannot load the installed {kind} {entry.name!r}: {error}"
                raise InputError(message) from error
    for path in configured_files():
        load_rules(path)
