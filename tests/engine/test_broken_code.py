"""A user's bad code stops its own run, by name, and hurts nobody else."""

import os
import signal
import subprocess
import sys
import time

import pytest

from simcore import InputError, Scenario, Simulation, load_rules, master
from simcore.advice.search import advise
from simcore.arena import run_arena
from simcore.engine.linking import forcing
from simcore.engine.own_code import rewriting, watchdog
from simcore.explain import explain_round
from simcore.masters import Kept
from tests.classroom.players import Lecturer, through
from tests.engine.scenarios import group, pool

HEAD = "import time\nfrom simcore import behaviour, master, rule\n"
# Each has the line at fault as its fifth.
KINDS = {
    "master": "@master('bad')\ndef bad(task, workers, settings):\n    {}\n    return -1\n",
    "behaviour": "@behaviour('bad')\ndef bad(turn, me, group, settings):\n    {}\n    return 0\n",
    "reputation rule": "@rule('bad')\ndef bad(worker, master):\n    {}\n    return 1\n",
}
USES = {
    "master": {"master.mechanism": "bad"},
    "behaviour": {"workers.0.type": "bad"},
    "reputation rule": {"master.reputation": "bad"},
}
ENDLESS = "while True: pass"
SMALL = pool(group("altruistic", 5), rounds=20)


@pytest.fixture
def broken(tmp_path, monkeypatch):
    monkeypatch.setattr(rewriting, "MOST_TURNS", 1000)

    def load(kind, line):
        (tmp_path / "bad.py").write_text(HEAD + KINDS[kind].format(line))
        load_rules(tmp_path / "bad.py")
        return SMALL.with_settings(USES[kind])

    return load


@pytest.mark.filterwarnings("error")  # Each of these compiles.
@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize(
    ("kind", "line", "words"),
    [
        *(
            (kind, "for _ in range(10**15): pass", "never left the loop in line 5 of bad.py")
            for kind in KINDS
        ),
        ("master", "while task.replies() < 1: task.can_ask()", "never left the loop in line 5"),
        ("master", "task.happens(1.0 / task.asked())", "raised .* line 5 .*ZeroDivisionError"),
        ("behaviour", "turn.happens(1 % (turn.round - 7))", "raised .* line 5 .*ZeroDivision"),
        ("behaviour", "return 2", "returned 2, which is not HONEST, LIE or SILENT"),
        ("behaviour", "if turn.round > 3: return", "ended without a `return`"),
    ],
)
def test_the_run_stops_and_names_the_code(broken, kind, line, words, compiled):
    scenario = broken(kind, line)
    with forcing(compiled), pytest.raises(InputError, match=f"the {kind} 'bad' {words}"):
        Simulation(scenario).run()


@pytest.mark.parametrize("kind", KINDS)
def test_ending_the_program_is_an_error_like_any_other(broken, kind):
    with pytest.raises(InputError, match=rf"the {kind} 'bad' .* line 5 .* tried to end the whole"):
        Simulation(broken(kind, "raise SystemExit")).run()


def test_a_file_that_ends_the_program_is_refused(tmp_path):
    (tmp_path / "bad.py").write_text("raise SystemExit")
    with pytest.raises(InputError, match="it ends the program"):
        load_rules(tmp_path / "bad.py")


def test_a_missing_argument_is_explained():
    master("bad", remembers=[Kept("x")])(lambda task, workers, settings: -1)
    with pytest.raises(InputError, match="and memory too if it has `remembers`"):
        Simulation(SMALL.with_settings(USES["master"])).run()


def test_what_no_count_catches_is_given_up_once(broken, monkeypatch):
    monkeypatch.setattr(watchdog, "PATIENCE_SECONDS", 0.2)
    scenario = broken("master", "time.sleep(5)")
    with pytest.raises(InputError, match=r"the master 'bad' did not finish a round in 0\.2 s"):
        Simulation(scenario).run()
    monkeypatch.setattr(watchdog.threading, "Thread", pytest.fail)  # A retry holds no thread.
    with pytest.raises(InputError, match="did not finish a round"):
        Simulation(scenario).run()


def test_an_explanation_that_never_ends_is_stopped(tmp_path, broken):
    source = f"def why(seen):\n    {ENDLESS}\nmaster('bad', explain=why)(lambda task, *_: -1)"
    (tmp_path / "why.py").write_text(HEAD + source)
    load_rules(tmp_path / "why.py")
    with pytest.raises(InputError, match=r"could not explain .* a loop took over 1,000 turns"):
        explain_round(SMALL.with_settings(USES["master"]), 1)


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("line", ["run s3 --rounds 100000", "batch s3 --runs 200"])
def test_ctrl_c_ends_compiled_code_that_never_returns(tmp_path, line):
    # Each of its loops is short enough to pass.
    spins = "x = 0.5; print('in')\n    for a in range(4_000_000):\n"
    spins += "        for b in range(4_000_000): x = x * 3.9 * (1 - x)\n    task.happens(x)"
    (tmp_path / "bad.py").write_text(HEAD + KINDS["master"].format(spins))
    words = [sys.executable, "-u", "-m", "app.cli", *line.split(), "--rule", tmp_path / "bad.py"]
    words += ["--set", "master.mechanism=bad"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().startswith(b"in")
            time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert process.wait(watchdog.PATIENCE_SECONDS - 2) == 130
        finally:
            process.kill()
        assert b"Traceback" not in process.stderr.read()


def test_the_arena_leaves_broken_ones_out_and_says_so(broken):
    usual = run_arena(SMALL, runs=3)
    broken("master", ENDLESS)
    arena = run_arena(broken("reputation rule", "return 2"), runs=3)
    assert arena.ranking() == usual.ranking()
    assert [one["kind"] for one in arena.to_dict()["left_out"]] == ["reputation rule", "master"]
    assert "The master 'bad' is left out, because in round 1" in arena.remarks[1]


def test_a_pools_broken_behaviour_is_an_error_for_the_whole_arena(broken):
    with pytest.raises(InputError, match="the behaviour 'bad' never left"):
        run_arena(broken("behaviour", ENDLESS), runs=2)


def test_the_arenas_page_goes_on_too(broken, client):
    broken("master", "task.ask(99)")
    address = "/experiments?view=arena&pool=careless&runs=3&rounds=20"
    while (reply := client.post("/api/study", json={"address": address}).json)["progress"] < 1:
        pass
    assert "The master 'bad' is left out" in str(reply["cards"])


def test_the_advisor_leaves_it_out_unless_it_is_the_only_one(broken):
    scenario = broken("master", "task.ask(99)")
    advice = advise(Scenario.preset("s1").with_settings({"rounds": 5}), 0.1, all_masters=True)
    assert [one.culprit.name for one in advice.question.left_out] == ["bad"]
    with pytest.raises(InputError, match="the master 'bad' asked worker 99"):
        advise(scenario, 0.1)


def test_a_debrief_leaves_it_out_and_says_so(broken, client):
    broken("master", ENDLESS)
    lecturer = Lecturer(through(client), phones=2).play("wc", "ww")
    lecturer.press("finish")
    rules = lecturer.ask("rules", rivals=True)
    (problem,) = (row["problem"] for row in rules["rows"] if "cells" not in row)
    assert "the master 'bad' never left the loop" in problem
    assert rules["isComplete"]
