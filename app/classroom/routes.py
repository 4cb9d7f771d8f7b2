"""The requests that join, move in and control a class. Each is answered with its screen's view."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Flask, Response, jsonify

from app.classroom import actions
from app.classroom.access import as_anyone, as_lecturer, as_player, sent_token
from app.classroom.lecturer_view import lecturer_view
from app.classroom.results import prepare_engine
from app.classroom.rooms import Action, open_class, room_of
from app.classroom.seat_view import seat_rounds, seat_view
from app.hosting.limits import CLASSES_A_MINUTE, CONTROLS_A_MINUTE, count_request
from app.hosting.sent import Sent
from simcore.classroom.game import MOVES
from simcore.classroom.settings import MAX_CLASS_ROUNDS, MAX_PLAYERS, ClassSettings
from simcore.errors import InputError, quote, suggest


def add_route(server: Flask, name: str, answer: Callable[[Sent], Any]) -> None:
    """Answer a POST to /api/classroom/NAME with JSON, or with the `Response` that is returned."""

    def respond() -> Response:
        reply = answer(Sent.body())
        response = reply if isinstance(reply, Response) else jsonify(reply)
        response.cache_control.no_store = True
        return response

    server.add_url_rule(f"/api/classroom/{name}", f"classroom_{name}", respond, methods=["POST"])


def register(server: Flask) -> None:
    """Add the routes."""
    lecturers = {"new": _new, "screen": _screen, "control": _control}
    students = {"join": _join, "seat": _seat, "move": _move, "rounds": _rounds}
    for name, answer in (lecturers | students).items():
        add_route(server, name, answer)


def _new(sent: Sent) -> dict[str, Any]:
    token = sent_token(sent)
    settings = _settings(sent) if sent.has("settings") else ClassSettings()
    count_request("new classes", CLASSES_A_MINUTE)
    code = open_class(token, settings)
    prepare_engine(settings)
    return lecturer_view(room_of(code).look())


def _screen(sent: Sent) -> dict[str, Any]:
    return lecturer_view(as_lecturer(sent).state)


def _control(sent: Sent) -> dict[str, Any]:
    room = as_lecturer(sent).room
    count_request("changes to classes", CONTROLS_A_MINUTE)
    state = room.change(_CONTROLS[_one_of(sent, "action", _CONTROLS)](sent))
    prepare_engine(state.settings)
    return lecturer_view(state)


def _join(sent: Sent) -> dict[str, Any]:
    room, state, token = as_anyone(sent)
    if token not in state.seat_of:
        state = room.change(partial(actions.join, token_hash=token))
    return seat_view(state, state.seat_of[token])


def _seat(sent: Sent) -> dict[str, Any]:
    visit = as_player(sent)
    return seat_view(visit.state, visit.seat)


def _move(sent: Sent) -> dict[str, Any]:
    visit, choice = as_player(sent), _one_of(sent, "move", MOVES)
    action = partial(actions.move, seat=visit.seat, round_number=_round(sent), choice=choice)
    return seat_view(visit.room.change(action), visit.seat)


def _rounds(sent: Sent) -> dict[str, Any]:
    visit = as_player(sent)
    return seat_rounds(visit.state, visit.seat)


def _one_of(sent: Sent, key: str, allowed: dict[str, Any]) -> str:
    if (word := sent.text(key)) not in allowed:
        raise InputError(f"{quote(word)} is not allowed. {suggest(word, allowed)}", key)
    return word


def _round(sent: Sent) -> int:
    return sent.whole("round", MAX_CLASS_ROUNDS + 1, low=1)


def _settings(sent: Sent) -> ClassSettings:
    return ClassSettings.from_dict(sent.of(dict, "settings"))


_CONTROLS: dict[str, Callable[[Sent], Action]] = {
    "settings": lambda sent: partial(actions.choose_settings, settings=_settings(sent)),
    "start": lambda _: actions.start,
    "play": lambda sent: partial(actions.play, round_number=_round(sent)),
    "finish": lambda _: actions.finish,
    "lock": lambda _: partial(actions.lock, is_locked=True),
    "unlock": lambda _: partial(actions.lock, is_locked=False),
    "remove": lambda sent: partial(actions.remove, seat=sent.whole("seat", MAX_PLAYERS - 1)),
    "timer": lambda sent: partial(
        actions.set_timer, seconds=sent.whole("seconds", actions.LONGEST_TIMER)
    ),
}
