"""Joins the modules in `assets/` into one script, since each request costs a phone a round trip.

It knows only named imports and exported declarations. ESLint allows no other kind.
"""

import json
import posixpath
import re
from collections.abc import Iterable
from typing import NamedTuple

from app.hosting.assets import ASSETS, read_asset, stylesheets

# These are no modules: they are written into the page, and run before it is drawn.
FIRST_PAINT, FAILED_START = "site/first-paint.js", "site/failed-start.js"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|function|async function) (\w+))", re.MULTILINE)


class Bundle(NamedTuple):
    """The modules that a script starts from, and the folders whose styles go with it."""

    entries: tuple[str, ...] | None  # None for every module in those folders
    folders: tuple[str, ...]


MAIN = "trustpool"


def bundles() -> dict[str, Bundle]:
    """By name. The classroom and marking have their own, so that nobody else waits for them."""
    lecturers = ("classroom", "classroom/lecturer", "classroom/stage", "classroom/debrief")
    return {
        MAIN: Bundle(None, _main_folders()),
        "class": Bundle(
            ("site/frame.js", "classroom/lecturer/screen.js"), ("player", "site", *lecturers)
        ),
        "join": Bundle(("classroom/phone/phone.js",), ("classroom", "classroom/phone")),
        "mark": Bundle(("site/frame.js", "mark/page.js"), ("site", "mark")),
    }


def script(entries: Iterable[str] | None = None) -> str:
    """Those modules, or the main ones, and their imports. `trustpool(name)` gives one's exports."""
    files = (file for folder in _main_folders() for file in sorted(ASSETS.glob(f"{folder}/*.js")))
    every = (file.relative_to(ASSETS).as_posix() for file in files)
    modules: dict[str, str] = {}
    for name in entries or (name for name in every if name not in (FIRST_PAINT, FAILED_START)):
        _add(name, modules)
    return f"""{{
const modules = {{\n{"".join(modules.values())}}};
const loaded = {{}};
window.trustpool = (name) => (loaded[name] ??= modules[name]());
}}"""


def styles(folders: Iterable[str]) -> str:
    """Those folders' style sheets as one."""
    return "".join(map(read_asset, stylesheets(folders)))


def _main_folders() -> tuple[str, ...]:
    folders = (path.name for path in sorted(ASSETS.iterdir()) if path.is_dir())
    return tuple(name for name in folders if name not in ("classroom", "mark", "publish"))


def _add(name: str, modules: dict[str, str]) -> None:
    def link(match: re.Match[str]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
        _add(path, modules)
        return f"const {match[1].replace(' as ', ': ')} = trustpool({json.dumps(path)});"

    if name in modules:
        return
    modules[name] = ""
    source = _IMPORT.sub(link, read_asset(name))
    body, exported = _EXPORT.sub("", source), ", ".join(_EXPORT.findall(source))
    modules[name] = f'{json.dumps(name)}() {{\n"use strict";\n{body}return {{ {exported} }};\n}},\n'
