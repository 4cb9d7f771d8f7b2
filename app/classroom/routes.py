"""The requests that join, move in and control a class. Each is answered with its screen's view."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Flask, Response, jsonify

from app.classroom import actions, timer
from app.classroom.access import Visit, as_anyone, as_lecturer, as_player, sent_seen, sent_token
from app.classroom.lecturer_view import lecturer_view
from app.classroom.refusals import AwaitingPhonesError, NotNowError
from app.classroom.results import results_if_ready
from app.classroom.rooms import Action, Room, open_class, room_of
from app.classroom.seat_view import seat_rounds, seat_view
from app.classroom.state import ClassState
from app.hosting.limits import CLASSES_A_MINUTE, CONTROLS_A_MINUTE, count_request
from app.hosting.sent import Sent
from simcore.classroom.game import MOVES
from simcore.classroom.settings import MAX_CLASS_ROUNDS, MAX_PLAYERS, ClassSettings
from simcore.errors import InputError, quote, suggest

_LONGEST_WAIT_SECONDS, _AGAIN_SECONDS = 25, 0.25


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
    return lecturer_view(room_of(code).look())


def _screen(sent: Sent) -> dict[str, Any]:
    room, state, _ = as_lecturer(sent)
    watch = partial(timer.watch, seen=sent_seen(sent))
    if sent.flag("keepsTime") and watch(state, time.time()):
        state = room.change(watch)
    return lecturer_view(state)


def _control(sent: Sent) -> dict[str, Any]:
    visit = as_lecturer(sent)
    count_request("changes to classes", CONTROLS_A_MINUTE)
    name = _one_of(sent, "action", _CONTROLS)
    action = _CONTROLS[name](sent, visit)
    state = _once_phones_are_back(visit.room, action, name, sent.flag("asksAgain"))
    return lecturer_view(state)


def _once_phones_are_back(room: Room, action: Action, name: str, asks_again: bool) -> ClassState:
    """The page asks again, and says why meanwhile. A program expects its reply, so it waits."""
    give_up_at = time.monotonic() + (0 if asks_again else _LONGEST_WAIT_SECONDS)
    while True:
        try:
            return room.change(action)
        except AwaitingPhonesError:
            if name == "finish":  # or the timer would play the round as soon as the wait was over
                room.change(partial(timer.pause, waits_for="finish"))
            if time.monotonic() >= give_up_at:
                raise
        time.sleep(_AGAIN_SECONDS)


def _refuse_after_failure(state: ClassState) -> None:
    if (results := results_if_ready(state)) and results.failure:
        raise NotNowError(f"The master could not play round {results.round + 1}.")


def _last_sound_round(state: ClassState) -> int | None:
    """A round that failed must not join a finished game when its master is mended."""
    results = results_if_ready(state)
    # An older class has no results at all until its master is loaded, and loses no round by that.
    is_cut_short = results and results.failure and (results.round or not state.missing)
    return results.round if results and is_cut_short else None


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
    _refuse_after_failure(visit.state)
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


def _play(sent: Sent, visit: Visit) -> Action:
    number = _round(sent)
    if number > visit.state.round:
        _refuse_after_failure(visit.state)
    return partial(actions.play, round_number=number)


def _finish(sent: Sent, visit: Visit) -> Action:
    last = _last_sound_round(visit.room.read())
    return partial(actions.finish, after_round=last, unless_moved=sent.flag("unlessMoved"))


def _set_timer(sent: Sent, visit: Visit) -> Action:
    seconds = sent.whole("seconds", actions.LONGEST_TIMER)
    _refuse_after_failure(visit.state)
    return partial(actions.set_timer, seconds=seconds)


_CONTROLS: dict[str, Callable[[Sent, Visit], Action]] = {
    "settings": lambda sent, _: partial(actions.choose_settings, settings=_settings(sent)),
    "start": lambda *_: actions.start,
    "play": _play,
    "finish": _finish,
    "leave": lambda *_: partial(timer.pause, waits_for="lecturer"),
    "pause": lambda *_: partial(timer.pause, waits_for="finish"),
    "resume": lambda *_: timer.resume,
    "lock": lambda *_: partial(actions.lock, is_locked=True),
    "unlock": lambda *_: partial(actions.lock, is_locked=False),
    "remove": lambda sent, _: partial(actions.remove, seat=sent.whole("seat", MAX_PLAYERS - 1)),
    "timer": _set_timer,
}
