"""What a student was told stands, though a user's master changes, breaks a rule or goes."""

import pytest

from simcore import load_rules
from simcore.masters import available_masters
from simcore.masters.registry import MASTERS
from simcore.reputation.registry import RULES
from tests.classroom.players import Lecturer, through
from tests.classroom.stored import shown

SEED = 7310582946123
MASTER = """from simcore import master
from simcore.masters import Kept
@master("own", title={title!r}, audits=True, keeps=[Kept("asked", {title!r})], picks={title!r})
def own(task, workers, settings):
    while task.can_ask():
        worker = task.anyone()
        task.ask(worker)
        workers[worker].asked += 1
    return {result}
"""
# In a fourth round it accepts an answer that nobody sent.
TRUSTING = MASTER.format(title="Trusting", result="task.heaviest() if workers[0].asked < 4 else 77")
STRICT = MASTER.format(title="Strict", result="task.audit()")
RULE = """from simcore import rule
@rule("own", title="Own", formula="1 / (1 + {audited})")
def own(worker, master):
    return 1 / (1 + worker.audited)
"""


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Each source's master, which is then compiled only once."""
    file, found = tmp_path_factory.mktemp("own") / "own.py", {}
    available_masters()
    for source in (TRUSTING, STRICT):
        file.write_text(source)
        load_rules(file)
        found[source] = MASTERS.pop("own")
    return found


@pytest.fixture
def restart_with(compiled, restart, wait):
    def start(source):
        MASTERS.pop("own", None)
        MASTERS.update({"own": compiled[source]} if source else {})
        wait(1)
        restart()

    yield start
    MASTERS.pop("own", None)


@pytest.fixture
def post(client, class_seed):
    """No reply has the seed, but for the link to a finished class's replay."""
    class_seed(SEED)

    def checked(name, body):
        status, reply = through(client)(name, body)
        assert str(SEED) not in str(reply | {"replay": ""})
        return status, reply

    return checked


def of_the_end(lecturer):
    debrief = lecturer.ask("debrief")
    phones = [(one.view(), one.ask("rounds")) for one in lecturer.phones]
    played = [row for row in lecturer.ask("rules")["rows"] if row["isPlayed"]]
    cards = [debrief[key] for key in ("rounds", "verdict", "master", "leaders", "grid")]
    return phones, lecturer.ask("stage"), cards, played, lecturer.ask("csv")


def test_a_changed_master_plays_on_from_what_was_told(post, restart_with):
    restart_with(TRUSTING)
    lecturer = Lecturer(post, phones=3, mechanism="own").play("ccw", "ccw")
    told, cheat = shown(lecturer, lecturer.phones), lecturer.phones[0]
    restart_with(STRICT)
    assert shown(lecturer, lecturer.phones) == told
    lecturer.play("ccw")
    assert [row[2:] for row in cheat.ask("rounds")["rows"]] == [
        ["Caught", "−5"],
        *[["Paid", "+10"]] * 2,
    ]
    assert "“Strict”, went from 2 to 3." in cheat.view()["report"]["reasons"][-1]
    assert lecturer.ask("stage")["totals"]["cost"] == 20 + 20 + 200
    lecturer.press("finish")
    debrief = lecturer.ask("debrief")
    assert debrief["replay"] == "" and "no longer plays these moves" in debrief["whyNoReplay"]
    assert "figure" not in lecturer.ask("learners")


@pytest.mark.parametrize("later", [STRICT, None], ids=["changed", "gone"])
def test_a_finished_class_stands_whatever_becomes_of_its_master(post, restart_with, later):
    restart_with(TRUSTING)
    lecturer = Lecturer(post, phones=3, mechanism="own").play("ccw", "wcw", "wwc")
    lecturer.press("finish")
    told = of_the_end(lecturer)
    assert lecturer.ask("debrief")["replay"]
    restart_with(later)
    assert of_the_end(lecturer) == told
    assert not lecturer.ask("debrief")["replay"]


def test_a_master_that_breaks_a_rule_leaves_the_rounds_so_far(post, restart_with):
    restart_with(TRUSTING)
    lecturer = Lecturer(post, phones=3, mechanism="own").play(*["ccw"] * 3)
    told = shown(lecturer, lecturer.phones)
    lecturer.press("timer", seconds=5)
    view = lecturer.play("www").view()
    assert view["problem"] == "In round 4, the master 'own' accepted answer 77, which nobody sent."
    assert (view["round"], view["isOpen"], lecturer.phones[0].view()["hasFailed"]) == (3, 0, True)
    told["screen"]["answered"] = 3  # the moves of the round that could not be played
    assert shown(lecturer, lecturer.phones) == told
    assert lecturer.attempt("control", action="play", round=5)[0] == 409
    assert lecturer.attempt("control", action="timer", seconds=5)[0] == 409
    assert lecturer.phones[0].attempt("move", move="work", round=5)[0] == 409
    lecturer.press("finish")
    told = of_the_end(lecturer)
    assert lecturer.ask("csv")["text"].count("\n") == 1 + 3 * 3
    assert lecturer.ask("debrief")["replay"] and lecturer.ask("learners")["headline"]
    restart_with(STRICT)
    assert of_the_end(lecturer) == told


def test_a_mended_master_plays_the_round_with_the_moves_that_were_made(post, restart_with, wait):
    restart_with(TRUSTING)
    lecturer = Lecturer(post, phones=3, mechanism="own").play(*["ccw"] * 3)
    lecturer.press("timer", seconds=5)
    lecturer.play("wwc")
    for _ in range(12):
        wait(1)
        lecturer.phones[0].view()
    restart_with(STRICT)
    assert (lecturer.view()["round"], lecturer.view()["problem"]) == (4, "")
    assert lecturer.phones[2].ask("rounds")["rows"][0] == ["4", "Cheat", "Caught", "−5"]


@pytest.mark.parametrize("rounds", [(), ("ccw",)])
def test_a_class_waits_for_a_master_that_is_not_loaded(post, restart_with, rounds):
    restart_with(TRUSTING)
    lobby = Lecturer(post, phones=1, mechanism="own")
    lecturer = Lecturer(post, phones=3, mechanism="own").play(*rounds)
    told = shown(lecturer, lecturer.phones)
    restart_with(None)
    assert "'own' is not loaded here" in lecturer.view()["problem"]
    assert shown(lecturer, lecturer.phones) == told or not rounds
    assert lecturer.attempt("control", action="play", round=len(rounds) + 1)[0] == 409
    assert "is not loaded here" in lobby.view()["warning"]
    assert lobby.ask("form", typed={"mechanism": "paper"})["warning"] == ""
    restart_with(TRUSTING)
    assert lecturer.play("www").view()["round"] == len(rounds) + 1


def test_a_class_stands_without_its_reputation_rule(post, restart, tmp_path):
    (tmp_path / "rule.py").write_text(RULE)
    load_rules(tmp_path / "rule.py")
    try:
        lecturer = Lecturer(post, phones=3, reputation="own", p_audit=1).play("ccw", "wcw")
        lecturer.press("finish")
        told = of_the_end(lecturer)
    finally:
        del RULES["own"]
    restart()
    assert of_the_end(lecturer) == told
