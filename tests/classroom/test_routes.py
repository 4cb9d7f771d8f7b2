"""Joining, moving and controlling a class."""

import logging
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.classroom import actions, codes, routes
from app.classroom.nicknames import NICKNAMES
from app.classroom.rooms import room_of
from simcore.classroom.settings import MAX_CLASS_ROUNDS, MAX_PLAYERS
from simcore.engine.linking import forcing
from tests.classroom.players import Lecturer, Phone, Screen, through


def moves_of(lecturer):
    return room_of(lecturer.code).read().played


def refusal(screen, name, **question):
    status, reply = screen.attempt(name, **question)
    return status, reply.get("error")


def test_a_move_can_change_until_the_round_is_played(post):
    lecturer = Lecturer(post, phones=2).play()
    first, _ = lecturer.phones
    assert [first.move(move, 1)["move"] for move in ("work", "cheat")] == ["work", "cheat"]
    assert lecturer.view()["answered"] == 1
    view = lecturer.press("play", round=1)
    assert (view["round"], view["answered"], first.view()["move"]) == (1, 0, None)
    assert moves_of(lecturer) == ("c-",)


def test_every_request_is_safe_to_repeat(post):
    lecturer = Lecturer(post, phones=2)
    phone = lecturer.phones[0]
    assert lecturer.ask("new")["code"] == lecturer.code
    for screen, name, question in [
        (phone, "join", {}),
        (lecturer, "control", {"action": "settings", "settings": {"reward": 3}}),
        (lecturer, "control", {"action": "start"}),
        (phone, "move", {"move": "work", "round": 1}),
        (lecturer, "control", {"action": "play", "round": 1}),
        (lecturer, "control", {"action": "lock"}),
        (lecturer, "control", {"action": "remove", "seat": 1}),
        (lecturer, "control", {"action": "finish"}),
    ]:
        assert screen.ask(name, **question) == screen.ask(name, **question)
    assert moves_of(lecturer) == ("w-",)


def test_a_late_move_is_refused_and_never_counted(post):
    lecturer = Lecturer(post, phones=1).play("w")
    (phone,) = lecturer.phones
    late = "Too late: round 1 was played before that move arrived."
    assert refusal(phone, "move", move="cheat", round=1) == (409, late)
    # Its reply may have been lost, and the phone must not think that the move was.
    counted = "Round 1 has been played, and you chose to work."
    assert refusal(phone, "move", move="work", round=1) == (409, counted)
    assert "Round 3 has not begun" in refusal(phone, "move", move="work", round=3)[1]
    assert lecturer.view()["answered"] == 0
    lecturer.press("play", round=2)
    lecturer.press("finish")
    assert "has finished" in refusal(phone, "move", move="work", round=3)[1]
    assert moves_of(lecturer) == ("w", "-")


def test_moves_that_race_the_round_are_counted_in_it_or_refused(dash_app):
    def post(name, body):
        return through(dash_app.server.test_client())(name, body)

    lecturer = Lecturer(post, phones=30).play()
    with ThreadPoolExecutor(12) as pool:
        for number in (1, 2, 3):
            replies = []
            for place, phone in enumerate(lecturer.phones):
                replies.append(pool.submit(phone.attempt, "move", move="work", round=number))
                if place in (14, 15):
                    pool.submit(lecturer.press, "play", round=number)
            told = "".join({200: "w", 409: "-"}[reply.result()[0]] for reply in replies)
            state = room_of(lecturer.code).read()
            assert (state.round, state.played[-1], state.moves) == (number, told, {})


def test_a_latecomer_is_excused_only_for_the_round_that_it_joined_in(post):
    lecturer = Lecturer(post, phones=1).play("w")
    lecturer.let_in()
    lecturer.let_in()
    lecturer.play("w-c", "w--")
    assert moves_of(lecturer) == ("w", "w c", "w--")


def test_a_removed_player_is_out_from_the_open_round_on(post):
    lecturer = Lecturer(post, phones=2).play("cw")
    gone = lecturer.phones[0]
    gone.move("work", 2)
    view = lecturer.press("remove", seat=0)
    assert (len(view["players"]), view["answered"]) == (1, 0)
    assert refusal(gone, "move", move="work", round=2)[0] == 403
    assert gone.ask("join")["isRemoved"]
    lecturer.play("-w")
    assert moves_of(lecturer) == ("cw", " w")
    assert "nobody has seat 2" in refusal(lecturer, "control", action="remove", seat=2)[1]


def test_a_seat_that_never_had_a_round_is_no_part_of_the_game(post):
    lecturer = Lecturer(post, phones=3, share=1, p_audit=1)
    names = [phone.view()["nickname"] for phone in lecturer.phones]
    lecturer.press("remove", seat=0)
    lecturer.play(" wc")
    lecturer.let_in(), lecturer.let_in()
    lecturer.press("remove", seat=3)
    lecturer.play(" ww w")
    names.append(lecturer.phones[4].view()["nickname"])
    assert [one["name"] for one in lecturer.ask("stage")["workers"]] == names[1:]
    lecturer.let_in()
    lecturer.press("finish")
    game = room_of(lecturer.code).read().game
    assert (game.nicknames, game.moves) == (tuple(names[1:]), ("wc", "www"))
    assert [phone.view()["score"] for phone in lecturer.phones] == [0, 10, 0, 0, 5, 0]
    assert [len(phone.ask("rounds")["rows"]) for phone in lecturer.phones] == [0, 2, 2, 0, 1, 0]
    assert "Too late" in refusal(lecturer.phones[5], "move", move="work", round=2)[1]


@pytest.mark.parametrize("mechanism", ["paper", "lead"])
@pytest.mark.parametrize("rounds", [(), ("w",)])
def test_an_emptied_class_plays_no_round(post, rounds, mechanism):
    lecturer = Lecturer(post, phones=1, mechanism=mechanism).play(*rounds)
    lecturer.press("remove", seat=0)
    assert "Nobody is left" in refusal(lecturer, "control", action="play", round=len(rounds) + 1)[1]
    assert lecturer.ask("stage")["workers"] == []


def test_a_start_needs_someone_and_ends_the_choice_of_settings(post):
    lecturer = Lecturer(post)
    assert "Nobody has joined" in refusal(lecturer, "control", action="start")[1]
    assert "not started" in refusal(lecturer, "control", action="play", round=1)[1]
    lecturer.press("settings", settings={"bots": {"sleeper": 2}})
    assert lecturer.play("").view()["round"] == 1
    assert "no longer change" in refusal(lecturer, "control", action="settings", settings={})[1]


def test_each_kind_of_code_has_its_own_answer_and_a_seat_is_kept_through_them(post):
    lecturer = Lecturer(post, phones=1)
    code, (seated,) = lecturer.code, lecturer.phones
    for typed in (code.lower(), f" {code[:3]}-{code[3:]} ", f"{code[:3].lower()} {code[3:]}"):
        assert Phone(post, typed).ask("join")["code"] == code
    for wrong in (code[:5], "AEIOUY", "\0\ud800", ""):
        status, message = refusal(Phone(post, wrong), "join")
        assert status == 404 and message.startswith("No class has the code")
    nickname = seated.view()["nickname"]
    for action, status, says in [("lock", 423, "is locked"), ("finish", 409, "has finished")]:
        lecturer.press(action)
        found, message = refusal(Phone(post, code), "join")
        assert found == status and says in message
        assert seated.ask("join")["nickname"] == nickname


def test_a_token_opens_only_its_own_place(post):
    lecturer, other = Lecturer(post, phones=1).play(), Lecturer(post, phones=1)
    (phone,) = lecturer.phones
    other.code = other.phones[0].code = lecturer.code
    for stranger in (phone, other, Screen(post, lecturer.code)):
        assert refusal(stranger, "screen")[0] == 403
        assert refusal(stranger, "control", action="finish")[0] == 403
    for stranger in (lecturer, other.phones[0]):
        assert refusal(stranger, "seat")[0] == 403
        assert refusal(stranger, "move", move="cheat", round=1)[0] == 403
    view = lecturer.view()
    assert (view["phase"], view["answered"]) == ("playing", 0)


def test_no_reply_or_log_has_the_seed_or_a_token(client, class_seed, caplog):
    caplog.set_level(logging.DEBUG, "app")
    class_seed(7310582946123)
    texts = []

    def post(name, body):
        status, reply = through(client)(name, body)
        texts.append(str(reply))
        return status, reply

    lecturer = Lecturer(post, phones=2).play("wc", "cw")
    short = Screen(post, lecturer.code)
    short.token = "a-short-token"
    assert refusal(short, "join")[0] == 400
    lecturer.view(), lecturer.phones[0].view()
    assert room_of(lecturer.code).read().seed == 7310582946123
    assert "/api/classroom/move 200" in caplog.text
    for secret in ("7310582946123", *(one.token for one in (lecturer, short, *lecturer.phones))):
        assert secret not in "".join([*texts, caplog.text])


def test_the_limits_are_refused_with_their_values(post, monkeypatch):
    assert len(set(NICKNAMES)) > 2 * MAX_PLAYERS
    monkeypatch.setattr(actions, "MAX_PLAYERS", 2)
    lecturer = Lecturer(post, phones=2).play()
    full = "This class is full. It takes up to 2 players."
    assert refusal(Phone(post, lecturer.code), "join") == (409, full)

    phone = lecturer.phones[0]
    for move in ("cheat", "work") * (actions.MAX_CHANGES // 2):
        phone.move(move, 1)
    assert "up to 20 moves" in refusal(phone, "move", move="cheat", round=1)[1]

    lecturer.play(*[""] * MAX_CLASS_ROUNDS)
    assert "up to 100 rounds" in refusal(lecturer, "control", action="play", round=101)[1]
    assert "up to 100 rounds" in refusal(phone, "move", move="work", round=101)[1]
    assert lecturer.press("finish")["round"] == 100


def test_a_class_needs_no_compiled_engine(post):
    with forcing(compiled=False):
        lecturer = Lecturer(post, phones=1, p_audit=1).play("w")
        view = lecturer.phones[0].move("cheat", 2)
        assert (view["move"], view["score"], lecturer.ask("stage")["round"]) == ("cheat", 5, 1)


def from_address(dash_app, address):
    client = dash_app.server.test_client()
    client.environ_base["REMOTE_ADDR"] = address
    return through(client)


def test_new_classes_are_limited(dash_app, monkeypatch):
    monkeypatch.setattr(routes, "CLASSES_A_MINUTE", 2)
    post = from_address(dash_app, "127.0.0.2")
    found = [refusal(Screen(post), "new") for _ in range(3)]
    assert [status for status, _ in found] == [200, 200, 429]
    assert "2 new classes in a minute" in found[-1][1]


def test_guessing_is_limited_but_never_shuts_a_class_out(dash_app, post, monkeypatch):
    monkeypatch.setattr(codes, "CODES_A_MINUTE", 5)
    hall = from_address(dash_app, "127.0.0.3")
    ours = Lecturer(hall, phones=12).play("w" * 12)
    elsewhere = Screen(post).ask("new")["code"]
    guesses = [refusal(Phone(hall, codes.new_code()), "join")[0] for _ in range(6)]
    assert guesses == [404] * 4 + [429] * 2
    # A right guess looks the same as a wrong one.
    assert refusal(Phone(hall, elsewhere), "join") == refusal(Phone(hall, "BBBBBB"), "join")
    ours.let_in()
    codes._tried.clear()  # as at another process, which the guesser reached first
    assert ours.play("c" * 12).view()["round"] == 2


@pytest.mark.parametrize(
    ("name", "question", "says"),
    [
        ("control", {"action": "strat"}, "action: 'strat' is not allowed. Did you mean 'start'?"),
        ("control", {"action": "timer", "seconds": 1}, "seconds: 1 is too short; give 3 to 600"),
        ("control", {"action": "settings", "settings": {"share": 2}}, "share: 2 is not allowed"),
        ("move", {"move": "lie", "round": 1}, "move: 'lie' is not allowed"),
        ("move", {"move": "work", "round": 0}, "round: 0 is not allowed"),
    ],
)
def test_a_bad_request_is_named(post, name, question, says):
    lecturer = Lecturer(post, phones=1)
    status, message = refusal(lecturer.phones[0] if name == "move" else lecturer, name, **question)
    assert status == 400 and says in message
