"""The replay gives the log's own answers, and the fit and the comparison measure it truly."""

import pytest

from simcore import InputError, Simulation
from simcore.logs import EXAMPLE, Source, fitted_scenario, read_log, replay_scenario
from simcore.logs.comparison import compare_with_majority
from tests.logs.tables import HEADER, ROWS, read

NO_AUDITS = {"master.p_audit": 0, "master.p_audit_min": 0}


@pytest.mark.parametrize(("missing", "absent"), [("silent", "-"), ("skipped", "")])
def test_each_task_is_played_once_with_its_recorded_answers(missing, absent):
    scenario = replay_scenario(read([HEADER, *ROWS]), missing=missing)
    played = [
        "".join(
            "-" if not worker.replied else "x" if worker.cheated else "o"
            for worker in sorted(one.workers, key=lambda worker: worker.id)
        )
        for one in Simulation(scenario).run(scenario.rounds)
    ]
    assert sorted(played) == sorted([f"oxo{absent}", "ooxo", "oooo", f"oo{absent}x"])


def test_a_blank_answer_is_kept_as_silence_in_both_pools():
    log = read([HEADER, *ROWS, ["Di", "101", "", "1"], ["Bo", "101", "", "1"]])
    replay = replay_scenario(log)
    assert (replay.log.missing, replay.log.tasks[0]) == ("skipped", "1 0:1 1:0 2:1 3:-")
    fitted = [(group.coverage, group.availability) for group in fitted_scenario(log).workers]
    assert fitted == [(1, 1), (1, 1), (3 / 4, 1), (1, 3 / 4)]


def test_a_sparse_logs_fitted_pool_has_as_many_answers_to_each_task():
    rows = [[f"w{(7 * t + 11 * k) % 50}", f"t{t}", "a", "a"] for t in range(200) for k in range(3)]
    simulation = Simulation(fitted_scenario(read([HEADER, *rows])))
    assert set(simulation.run().replied.sum(axis=1)) == {3}
    assert (simulation.pool().responsiveness == 1).all()


def test_an_unknown_meaning_is_refused():
    with pytest.raises(InputError, match=r"missing: 'skiped' .* 'skipped'"):
        fitted_scenario(read([HEADER, *ROWS]), missing="skiped")


@pytest.mark.parametrize(("answers", "wrong"), [("aabcd", 0), ("aabbb", 1)])
def test_the_vote_is_among_the_actual_answers(answers, wrong):
    log = read([HEADER, *([f"w{n}", "t", answer, "a"] for n, answer in enumerate(answers))])
    assert Simulation(replay_scenario(log).with_settings(NO_AUDITS)).advance().wrong == wrong


def test_ids_are_left_out_unless_asked_for():
    log = read([HEADER, *ROWS])
    assert "Zoë" not in replay_scenario(log).to_toml() + fitted_scenario(log).to_toml()
    assert "Zoë" in replay_scenario(log, keep_ids=True).to_toml()


def test_the_fit_has_each_workers_availability_and_error_rate():
    groups = fitted_scenario(read([HEADER, *ROWS]), missing="silent").workers
    measured = [(group.availability, group.p_cheat) for group in groups]
    assert measured == [(1, 0), (1, 1 / 4), (3 / 4, 1 / 3), (3 / 4, 1 / 3)]


def test_a_huge_pool_with_a_label_for_each_task_still_fits():
    rows = [
        [f"w{worker}-{task}", f"t{task}", f"{answer}{task}", f"a{task}"]
        for task in range(4000)
        for worker, answer in enumerate("abcb")
    ]
    log = read([HEADER, *rows])
    replayed = replay_scenario(log).log
    assert replayed.labels == ("truth", "wrong 1", "wrong 2")
    assert replayed.tasks[1] == "0 4:0 5:1 6:2 7:1"
    groups = fitted_scenario(log).workers
    assert [(group.count, group.p_cheat) for group in groups] == [(4000, 0), (12000, 1)]


def test_majority_voting_by_the_whole_pool_is_the_logs_own_majority():
    answers = ["aab", "abb", "aaa", "aba"]
    rows = [
        [f"w{w}", f"t{t}", a, "a"] for t, said in enumerate(answers) for w, a in enumerate(said)
    ]
    _, majority = compare_with_majority({"Replay": replay_scenario(read([HEADER, *rows]))}).outcomes
    assert majority.cells()[:5] == ["Replay", "Majority", "25.00 ± 0.00", *["0.00 ± 0.00"] * 2]


def test_the_verdict_says_when_the_mechanism_does_worse():
    # The one worker who always replies is always wrong; the rest are right but seldom there.
    rows = [["liar", f"t{task}", "b", "a"] for task in range(90)]
    rows += [[f"w{task % 9}", f"t{task}", "a", "a"] for task in range(90)]
    scenario = replay_scenario(read([HEADER, *rows]), missing="silent").with_settings(
        NO_AUDITS | {"master.select": 1}
    )
    (verdict,) = compare_with_majority({"Replay": scenario}).verdicts
    assert "does worse on wrong results" in verdict
    assert "does better on unanswered tasks" in verdict


def test_the_example_is_labelled_synthetic_and_clean():
    log = read_log(Source.open(EXAMPLE))
    assert EXAMPLE.read_text().startswith("# Synthetic")
    assert (log.counts(), log.set_aside) == ("12 workers, 150 tasks, 1,370 answers", [])
    (layout,) = log.notes
    assert "column 1 ('worker')" in layout
