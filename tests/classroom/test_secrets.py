"""Games that the master could not tell apart get the very same replies, until the end."""

import pytest

from app.classroom import actions
from app.classroom.rooms import new_seed, room_of
from simcore.classroom.played import PlayedGame
from simcore.masters import BUILT_IN
from tests.classroom.players import Lecturer

SEED = 7310582946123
MOVES = ["wwwc-wwcww" * 2, "wcwwwwww-c" * 2, "cwwwwcwwww" * 2, "wwwwwwwccw" * 2]
FLIPPED = str.maketrans("wc", "cw")
OF_THE_CLASS_ALONE = ("code", "createdAt", "expiresAt")


@pytest.fixture
def played(post, class_seed, monkeypatch):
    """Plays the rounds, with the same luck and the same nicknames each time."""
    monkeypatch.setattr(actions, "new_nickname", lambda taken: f"Seat {len(taken)}")
    class_seed(SEED)
    return lambda moves, **chosen: Lecturer(post, len(moves[0]), **chosen).play(*moves)


def told(screen, *names):
    replies = [screen.ask(name) for name in names]
    assert str(SEED) not in str(replies)
    return [{k: v for k, v in one.items() if k not in OF_THE_CLASS_ALONE} for one in replies]


def projected(lecturer):
    return told(lecturer, "screen", "stage")


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_a_move_that_the_master_did_not_get_shows_nowhere(played, mechanism):
    first = played(MOVES, mechanism=mechanism)
    chosen = PlayedGame(room_of(first.code).read().game).chosen
    others = [
        "".join(
            move if is_chosen or seat == 0 else move.translate(FLIPPED)
            for seat, (move, is_chosen) in enumerate(zip(row, were_chosen, strict=True))
        )
        for row, were_chosen in zip(MOVES, chosen, strict=True)
    ]
    assert others != MOVES
    second = played(others, mechanism=mechanism)
    first.phones[1].move("work", 5)
    second.phones[1].move("cheat", 5)
    assert projected(first) == projected(second)
    assert told(first.phones[0], "seat", "rounds") == told(second.phones[0], "seat", "rounds")


@pytest.mark.parametrize("mechanism", ["paper", "majority", "lead", "boinc-adaptive", "gold"])
def test_without_an_audit_the_projector_cannot_tell_work_from_cheating(played, mechanism):
    moves, chosen = ["wwcww", "cwwww", "wwwww"], {"mechanism": mechanism, "share": 1, "p_audit": 0}
    opposite = [row.translate(FLIPPED) for row in moves]
    for rounds in (2, 3):
        one, other = (projected(played(rows[:rounds], **chosen)) for rows in (moves, opposite))
        assert one == other


def test_a_real_seed_is_new_each_time_and_too_large_to_guess():
    seeds = {new_seed() for _ in range(50)}
    assert len(seeds) == 50 and max(seeds) > 2**50


def test_an_audit_does_tell_them_apart(played):
    stages = [played([row], share=1, p_audit=1).ask("stage") for row in ("wwc", "ccw")]
    answers = [[one["answer"] for one in stage["latest"]["team"]] for stage in stages]
    assert answers == [[0, 0, 1], [1, 1, 0]]
    assert [stage["totals"]["caught"] for stage in stages] == [1, 2]


def test_the_master_does_know_of_a_tie_and_of_a_worker_who_leaves(played):
    assert played(["wc"], share=1, p_audit=0).ask("stage")["latest"]["isTie"]
    latest = played(["c"], share=1, p_audit=1, bots={"whitewasher": 1}).ask("stage")["latest"]
    assert [one["isReplaced"] for one in latest["team"]] == [True, False]


def test_the_bots_types_are_hidden_while_they_play(played):
    one, other = (played(["-"], p_audit=0, bots={kind: 3}) for kind in ("altruistic", "malicious"))
    assert projected(one) == projected(other)


@pytest.mark.parametrize("name", ["debrief", "learners", "rules", "csv"])
def test_the_debrief_waits_for_the_end_and_is_the_lecturers(played, name):
    lecturer = played(["wc"])
    assert lecturer.attempt(name)[0] == 409
    lecturer.press("finish")
    assert (lecturer.attempt(name)[0], lecturer.phones[0].attempt(name)[0]) == (200, 403)


@pytest.mark.parametrize("name", ["stage", "invitation", "form"])
def test_a_seat_opens_nothing_of_the_lecturers(played, name):
    assert played(["w"]).phones[0].attempt(name, origin="http://a", typed={})[0] == 403
