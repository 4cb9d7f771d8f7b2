"""Leaves out what Dash and Plotly ship but no page of ours runs. A first load then fits 2 MB."""

import re

from flask import Response

# We have no DataTable, and a browser that runs modules needs no polyfill.
_TAGS = re.compile(r'<script src="[^"]*/(dash_table/bundle|deps/polyfill)[^"]*"></script>\n?')
_EXPORTED_STRING = re.compile(rb"\.exports='(?:[^'\\\n]++|\\.)*+'")


def without_unused_tags(response: Response) -> Response:
    """A page without the scripts that Dash adds to all of them."""
    if response.mimetype == "text/html" and not (response.is_streamed or response.content_encoding):
        response.set_data(_TAGS.sub("", response.get_data(as_text=True)))
    return response


def without_map_worker(script: bytes) -> bytes:
    """A tenth of plotly.js is one string, the source of a web worker for maps. We draw none."""
    return _EXPORTED_STRING.sub(
        lambda found: b".exports=''" if b"maplibre-gl-worker" in found[0] else found[0], script
    )
