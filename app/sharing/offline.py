"""A view as one HTML file that plays with no server and no network."""

import base64
import posixpath
import re
from html import escape
from importlib.resources import files

from app.browser import ASSETS
from app.links import View
from app.playback.chunks import chunk, chunk_count
from app.playback.encoding import to_json
from app.playback.overview import overview
from simcore.errors import InputError

MAX_OFFLINE_CHOSEN = 500_000  # rounds × workers chosen, over all lanes
_IMPORT = re.compile(r'from "(\.[^"]+)"')
_STYLES = ("base.css", "charts.css", "icons.css", "player*.css")
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)


def offline_html(view: View) -> str:
    """The player, Plotly and every round of the view."""
    chosen = sum(lane.most_selected for lane in view.lanes) * view.rounds
    if chosen > MAX_OFFLINE_CHOSEN:
        raise InputError(
            f"{chosen:,} choices (rounds × workers chosen, in all lanes) are more than one HTML "
            f"file holds; give up to {MAX_OFFLINE_CHOSEN:,}.",
            "rounds",
        )
    run = {
        "overview": overview(view, with_band="band" in view.show),
        "chunks": [chunk(view, index) for index in range(chunk_count(view))],
        "round": view.round,
        "speed": view.speed,
        "show": [name for name in view.show if name != "why"],
    }
    data = to_json(run).decode().replace("<", "\\u003c")  # so no text can close the script
    styles = [
        _read(f"css/{f.name}") for name in _STYLES for f in sorted(ASSETS.glob(f"css/{name}"))
    ]
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    title = escape(view.lanes[0].name or "A run")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{title} · Trustpool</title>
<style>{"".join(styles)} main {{ padding: 0 0.75rem 0.5rem }} h1 {{ font-size: 1.25rem }}</style>
<script>{_read("js/first-paint.js")}</script>
<script type="importmap">{to_json({"imports": _modules("offline.js", {})}).decode()}</script>
</head>
<body>
<main><h1>{title}</h1><div id="player"></div></main>
<script id="run" type="application/json">{data}</script>
<script>{plotly}</script>
<script type="module">import "offline.js";</script>
</body>
</html>
"""


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """A module and all that it imports, each as a data URL under its path."""

    def by_path(match: re.Match[str]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[1]))
        _modules(path, found)
        return f'from "{path}"'

    if name not in found:
        found[name] = ""
        source = _IMPORT.sub(by_path, _read(f"js/{name}"))
        found[name] = "data:text/javascript;base64," + base64.b64encode(source.encode()).decode()
    return found


def _read(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
