"""Scripts and styles: compressed once, then kept by the server and by the browser."""

import hashlib
import os
import threading
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dash import Dash
from dash.fingerprint import check_fingerprint
from flask import Response, abort, make_response, request
from werkzeug.security import safe_join

from app.hosting.cache import Store
from app.hosting.cache_backends import folder_backend
from app.hosting.compression import accepted_encoding, compress_tightly, is_text
from app.hosting.settings import settings
from app.hosting.unused_scripts import without_map_worker, without_unused_tags

_FOLDER_BYTES_A_PROCESS = 16_000_000
_FOR_GOOD = "public, max-age=31536000, immutable"
_SUITES = "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>"


class _File(NamedTuple):
    content: bytes
    encoding: str | None
    mimetype: str | None
    tag: str


class _Shelf:
    """The files sent so far, in each encoding asked for."""

    def __init__(self) -> None:
        self._files: dict[Hashable, _File] = {}
        self._store = Store(
            folder_backend("static", _FOLDER_BYTES_A_PROCESS * settings().processes)
        )
        self._lock = threading.Lock()

    def send(self, name: Hashable, read: Callable[[], Response], for_good: bool) -> Response:
        key = name, accepted_encoding()
        if key not in self._files:
            with self._lock:  # a class arrives together, and one compression does for all
                if key not in self._files:
                    self._files[key] = self._pack(read(), key[1])
        file = self._files[key]
        response = Response(file.content, mimetype=file.mimetype)
        if file.encoding:
            response.content_encoding = file.encoding
        response.vary.add("Accept-Encoding")
        response.headers["Cache-Control"] = _FOR_GOOD if for_good else "no-cache"
        response.set_etag(file.tag)
        if request.if_none_match.contains_weak(file.tag):
            response.status_code = 304
        return response

    def _pack(self, plain: Response, encoding: str | None) -> _File:
        with plain:
            plain.direct_passthrough = False
            content = without_map_worker(plain.get_data())
        digest = hashlib.sha256(content).hexdigest()[:32]
        if not (encoding and is_text(plain)):
            return _File(content, None, plain.mimetype, digest)
        tag = f"{digest}-{encoding}"
        packed = self._store.fetch(tag, partial(compress_tightly, content, encoding))
        return _File(packed, encoding, plain.mimetype, tag)


def serve_compressed(dash_app: Dash) -> None:
    """Put a shelf in front of Dash's two routes for files, and leave out its unused scripts."""
    server, shelf = dash_app.server, _Shelf()
    assets = next(name for name in server.view_functions if name.endswith("dash_assets.static"))
    read_suite, read_asset = server.view_functions[_SUITES], server.view_functions[assets]

    def suite_file(package_name: str, fingerprinted_path: str) -> Response:
        path, fingerprinted = check_fingerprint(fingerprinted_path)
        read = partial(_unconditional, read_suite, package_name, path)
        return shelf.send((package_name, path), read, fingerprinted)

    def asset(filename: str) -> Response:
        path = safe_join(dash_app.config.assets_folder, filename)
        if path is None or not os.path.isfile(path):  # noqa: PTH113 (Path raises on a long name)
            abort(404)
        read = partial(_unconditional, read_asset, filename=filename)
        return shelf.send((path, Path(path).stat().st_mtime_ns), read, for_good=True)

    server.view_functions.update({_SUITES: suite_file, assets: asset})
    server.after_request(without_unused_tags)


def _unconditional(view: Callable[..., object], *arguments: str, **named: str) -> Response:
    """The whole file, whatever part or version of it the browser says that it has."""
    hidden = {
        key: request.environ.pop(key)
        for key in list(request.environ)
        if key.startswith(("HTTP_IF_", "HTTP_RANGE"))
    }
    try:
        return make_response(view(*arguments, **named))
    finally:
        request.environ.update(hidden)
