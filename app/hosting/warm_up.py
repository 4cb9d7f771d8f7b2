"""Does the slow work of a first visit before anyone visits."""

import re
from html import unescape

from flask import Flask

from app.hosting.compiling import AT_START, prepare_masters
from app.hosting.compression import ENCODINGS
from app.hosting.settings import url
from app.hosting.static_files import PLOTLY_PATH
from simcore.engine.machine import compile_engine

_LINKED = re.compile(r'<(?:script|link)\b[^>]*\b(?:src|href)="(/[^"]+)"')
_LOADED_LATER = (PLOTLY_PATH, "/_dash-layout")


def warm_up(server: Flask) -> None:
    """Compile the paper's engine and users' masters, and compress every page's files."""
    compile_engine(AT_START)
    prepare_masters()
    client = server.test_client()
    linked = map(unescape, _LINKED.findall(client.get(url("/")).text))
    for path in [*linked, *map(url, _LOADED_LATER)]:
        for encoding in ENCODINGS:
            client.get(path, headers={"Accept-Encoding": encoding})
