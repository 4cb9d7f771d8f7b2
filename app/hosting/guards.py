"""Checks on every request, before any route or callback sees it."""

from flask import Flask, abort, request
from flask_limiter import Limiter
from flask_limiter.util import get_remote_address

from app.hosting.limits import MAX_NESTING, MAX_REQUEST_BYTES
from simcore.errors import InputError


def guard_requests(server: Flask) -> None:
    """Limit the size and nesting of requests, and start counting their rates."""
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    server.config["MAX_FORM_MEMORY_SIZE"] = MAX_REQUEST_BYTES
    server.before_request(_check_body)
    # Counted in memory, so that the limits hold and stay quick when Redis is down.
    Limiter(get_remote_address, app=server, storage_uri="memory://")


def _check_body() -> None:
    if request.method in ("GET", "HEAD"):
        return
    if request.content_encoding:  # Dash would unpack it to many times the limit
        abort(415, "A compressed request is not accepted; send it as it is.")
    body = request.get_data()
    if request.content_length is None and len(body) >= MAX_REQUEST_BYTES:
        abort(413)  # it came in chunks, and was cut off at the limit
    try:
        document = request.get_json(force=True, silent=True, cache=request.is_json)
        shallow = _is_shallow(document)
    except RecursionError:
        shallow = False
    if not shallow:
        raise InputError(f"The request is nested too deeply; the limit is {MAX_NESTING} levels.")


def _is_shallow(document: object) -> bool:
    level = [document]
    for _ in range(MAX_NESTING + 1):
        lists = [
            item.values() if isinstance(item, dict) else item
            for item in level
            if isinstance(item, (dict, list))
        ]
        if not lists:
            return True
        level = [item for items in lists for item in items]
    return False
