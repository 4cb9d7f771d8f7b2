"""One HTML file that needs no server and no network: a script, its styles and its data."""

import base64
import json
import posixpath
import re
from collections.abc import Iterable
from html import escape

from plotly.offline import get_plotlyjs

from app.hosting.assets import read_asset, stylesheets

_IMPORT = re.compile(r'from "(\.[^"]+)"')
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)


def standalone_html(title: str, script: str, styles: Iterable[str], data: object) -> str:
    """A page that the script's `show(data)` builds, styled by those folders of `assets/`."""
    start = f'import {{ show }} from "{script}"; show(JSON.parse(document.scripts.data.text));'
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(title)}</title>
<style>{"".join(map(read_asset, stylesheets(styles)))}</style>
<script>{read_asset("site/first-paint.js")}</script>
<script type="importmap">{_json({"imports": _modules(script, {})})}</script>
</head>
<body>
<noscript>This file needs JavaScript.</noscript>
<script id="data" type="application/json">{_json(data)}</script>
<script>{get_plotlyjs()}</script>
<script type="module">{start}</script>
</body>
</html>
"""


def _json(data: object) -> str:
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return text.replace("<", "\\u003c")  # so that no text can close the script


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """A module and all that it imports, each as a data URL under its path."""

    def by_path(match: re.Match[str]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[1]))
        _modules(path, found)
        return f'from "{path}"'

    if name not in found:
        found[name] = ""
        source = _IMPORT.sub(by_path, read_asset(name))
        found[name] = "data:text/javascript;base64," + base64.b64encode(source.encode()).decode()
    return found
