"""Turns every error into a status and `{"error": text}`."""

import logging
import traceback
from contextlib import suppress
from functools import partial
from typing import IO
from urllib.parse import quote

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from app.hosting.limits import MAX_DISCARDED_BYTES, MAX_REQUEST_BYTES, BusyError, RefusalError
from simcore.errors import InputError

_FRAMEWORKS = {"dash", "flask", "json", "werkzeug"}
_RETRY_SECONDS = 2
_LONGEST_IN_A_HEADER = 300  # characters, of up to 12 bytes each; nginx takes 4 KB of headers
_BLOCK = 65_536
_log = logging.getLogger(__name__)


def explain_errors(server: Flask) -> None:
    """Answer bad requests with a 4xx that says why, and never show a traceback."""
    server.register_error_handler(InputError, _bad_input)
    server.register_error_handler(RequestEntityTooLarge, _too_large)
    server.register_error_handler(HTTPException, _bad_request)
    server.register_error_handler(Exception, _unexpected)


def _reply(message: str, status: int) -> Response:
    response = jsonify(error=message)
    response.status_code = status
    if request.path.endswith("/_dash-update-component"):
        # Dash has used the body up by the time that our script is told of a failed callback.
        response.headers["Trustpool-Error"] = quote(
            message[:_LONGEST_IN_A_HEADER], errors="replace"
        )
    return response


def _bad_input(error: InputError) -> Response:
    response = _reply(str(error), error.status if isinstance(error, RefusalError) else 400)
    if isinstance(error, BusyError):
        response.headers["Retry-After"] = str(_RETRY_SECONDS)
    return response


def _too_large(_: RequestEntityTooLarge) -> Response:
    response = _reply(f"The request is too large; the limit is {MAX_REQUEST_BYTES:,} bytes.", 413)
    # Closing on a browser that is still sending would show it a broken connection, not our reply.
    response.call_on_close(partial(_discard, request.input_stream))
    return response


def _discard(body: IO[bytes]) -> None:
    with suppress(OSError):
        for _ in range(MAX_DISCARDED_BYTES // _BLOCK):
            if not body.read(_BLOCK):
                return


def _bad_request(error: HTTPException) -> Response:
    response = _reply(error.description or error.name, error.code or 400)
    response.headers.extend(item for item in error.get_headers() if item[0] != "Content-Type")
    return response


def _unexpected(error: Exception) -> Response:
    if request.path.startswith("/_dash-") and _raised_by_dash(error):
        _log.warning("Dash could not follow a request: %.300r", error)
        if request.method != "POST":
            return _reply("There is no such file.", 404)
        return _reply("The request fits none of this server's callbacks. Reload the page.", 400)
    _log.error("%s %r failed", request.method, request.path, exc_info=error)
    return _reply("Something went wrong on the server. Its log has the details.", 500)


def _raised_by_dash(error: Exception) -> bool:
    # Dash takes a request's shape on trust, and fails in a dozen ways before it calls our code.
    frames = traceback.walk_tb(error.__traceback__)
    modules = {frame.f_globals.get("__name__", "") for frame, _ in frames}
    return all(name.startswith("app.hosting.") or _is_framework(name) for name in modules)


def _is_framework(module: str) -> bool:
    return module.partition(".")[0] in _FRAMEWORKS
