"""Compresses a first visit's files before anyone asks for them."""

import re
from html import unescape

from flask import Flask

from app.hosting.compression import ENCODINGS
from app.hosting.settings import url
from app.hosting.static_files import PLOTLY_PATH

_LINKED = re.compile(r'<(?:script|link)\b[^>]*\b(?:src|href)="(/[^"]+)"')
_LOADED_LATER = (PLOTLY_PATH, "/_dash-layout")


def warm_up(server: Flask) -> None:
    """Ask for every page's files, in each encoding."""
    client = server.test_client()
    linked = map(unescape, _LINKED.findall(client.get(url("/")).text))
    for path in [*linked, *map(url, _LOADED_LATER)]:
        for encoding in ENCODINGS:
            client.get(path, headers={"Accept-Encoding": encoding})
