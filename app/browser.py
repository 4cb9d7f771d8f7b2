"""The bridge to `assets/`: where its files are, and Dash callbacks that run its functions."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

from dash import Dash

from app.hosting.settings import url

_INSTALLED = Path(__file__).parent / "assets"
ASSETS = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parent.parent / "assets"


@cache
def assets_path() -> str:
    """Named for the files' content, so a browser may keep them for ever."""
    digest = hashlib.sha256()
    for file in sorted(path for path in ASSETS.rglob("*") if path.is_file()):
        digest.update(file.name.encode() + file.read_bytes())
    return f"assets/{digest.hexdigest()[:12]}"


def asset_url(name: str) -> str:
    """The address of a file under `assets/`."""
    return url(f"/{assets_path()}/{name}")


def in_browser(dash_app: Dash, function: str, *dependencies: Any, **options: Any) -> None:
    """Add a callback that calls an export of a module in `assets/js/`, named `live.js:open`."""
    module, name = function.split(":")
    source = json.dumps(asset_url(f"js/{module}"))
    call = f"async (...values) => (await import({source})).{name}(...values)"
    dash_app.clientside_callback(call, *dependencies, **options)
