"""The player's requests. Each names its runs by their address, so the server keeps no session."""

import gzip
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from flask import Flask, Response, request

from app.api import sent, whole
from app.hosting.cache import cached
from app.hosting.compression import compress_quickly
from app.links import View
from app.playback.chunks import chunk, chunk_count
from app.playback.encoding import to_json
from app.playback.overview import overview
from app.playback.playable import open_view, turn_to_play
from app.playback.thinning import Window
from simcore.errors import InputError
from simcore.explain import explain_round, explain_worker


def register(server: Flask) -> None:
    """Add the routes under /api/."""
    for name, answer in _ANSWERS.items():
        server.add_url_rule(f"/api/{name}", name, _route(name, answer), methods=["POST"])


def _route(name: str, answer: Callable[[View], Any]) -> Callable[[], Response]:
    def compute() -> bytes:
        view = open_view(sent("address"))
        with turn_to_play(view):
            return compress_quickly(to_json(answer(view)), "gzip")

    def respond() -> Response:
        packed = cached(name, request.get_data().decode("latin-1"), compute)
        headers = {"Vary": "Accept-Encoding"}
        if not request.accept_encodings["gzip"]:
            return Response(gzip.decompress(packed), headers=headers, mimetype="application/json")
        headers["Content-Encoding"] = "gzip"
        return Response(packed, headers=headers, mimetype="application/json")

    return respond


def _overview(view: View) -> dict[str, Any]:
    return overview(view, _window(sent("window"), view.rounds), sent("band") is True)


def _chunk(view: View) -> list[Any]:
    return chunk(view, whole(sent("index"), "index", chunk_count(view) - 1))


def _why(view: View) -> list[Any]:
    number, hidden = whole(sent("round"), "round", view.rounds), sent("mastersView") is True
    return [[*map(asdict, explain_round(lane, number, hidden))] for lane in view.lanes]


def _worker(view: View) -> dict[str, Any]:
    lane = view.lanes[whole(sent("lane"), "lane", len(view.lanes) - 1)]
    number = whole(sent("round"), "round", view.rounds)
    worker = whole(sent("worker"), "worker", lane.pool_size - 1)
    return asdict(explain_worker(lane, number, worker, sent("mastersView") is True))


def _window(ends: object, rounds: int) -> Window | None:
    if ends is None:
        return None
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError("give [first round, last round].", "window")
    first = whole(ends[0], "window", rounds)
    return first, whole(ends[1], "window", rounds, first)


_ANSWERS: dict[str, Callable[[View], Any]] = {
    "overview": _overview,
    "chunk": _chunk,
    "why": _why,
    "worker": _worker,
}
