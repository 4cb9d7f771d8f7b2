"""The advisor, given a scenario under a rival."""

import pytest

from simcore import Scenario, advise, run_batch
from simcore.advice.advice import error_rates, scope_of
from simcore.advice.grids import MOST_OF_A_RIVAL, searched_keys
from simcore.advice.question import Question
from simcore.advice.verdict import advice_verdict
from simcore.masters import BUILT_IN, find_master
from simcore.scenario.cautions import cautions
from tests.experiments.users_masters import loaded

CARELESS = Scenario.from_dict(
    {"rounds": 40, "workers": [{"type": "faulty", "count": 99, "p_cheat": 0.3}]}
)
RELEASED = "reputation select p_audit p_audit_min tolerance penalty"


def under(name, **more):
    return CARELESS.with_settings({"master.mechanism": name} | more)


def tried(question, key):
    return sorted({dict(one.scenario.master)[key] for one in question.candidates})


@pytest.mark.parametrize("name", BUILT_IN[1:])
def test_every_key_of_a_rival_is_searched_and_no_other(name):
    question = Question.read(under(name, **{"master.p_audit": 0.9}), 0.01)
    keys = searched_keys(find_master(name))
    varied = [key for key, _ in CARELESS.master if len(tried(question, key)) > 1]
    assert sorted(varied) == sorted(keys)
    assert len(question.candidates) <= MOST_OF_A_RIVAL
    assert not any(cautions(one.scenario) for one in question.candidates)


def test_it_finds_the_lead_that_the_gamblers_ruin_gives():
    # A lead of k is wrong 1 / (1 + (7/3)^k) of the time: 7.3% at 3, and 3.3% at 4.
    advice = advise(under("lead", **{"master.max_asked": 99}), 0.05)
    assert advice.recommendation.scenario.master.lead == 4
    assert "setting of “Vote to a lead”" in advice.sentence
    assert "has “Lead needed” at 4, and never audits" in advice_verdict(advice)
    assert {trial.scenario.master.mechanism for trial in advice.trials[1:]} == {"paper"}
    released = [f"master.{key}" for key in RELEASED.split()] + ["runs", "cost", "error", "frontier"]
    assert list(advice.rows()[0]) == [*released, "master.mechanism", "master.lead"]


def test_a_rival_that_cannot_meet_the_target_is_not_said_to_need_audits():
    advice = advise(under("majority"), 0)
    assert advice.recommendation is None
    for text in (advice.sentence, advice_verdict(advice)):
        assert text.startswith("No setting of “Majority vote” that we searched")
        assert "auditing every" not in text


def test_it_says_when_it_leaves_a_handover_out():
    events = [{"round": 9, "set": {"mechanism": "lead"}}]
    question = Question.read(CARELESS.with_settings({"events": events}), 0.01)
    assert scope_of(question) == "The events that change the master are left out."
    assert question.candidates[0].scenario.events == ()
    assert scope_of(Question.read(CARELESS, 0.01)) == ""


def test_all_masters_are_searched_on_request():
    pool = under("majority", rounds=20)
    alone, among_all = advise(pool, 0.05), advise(pool, 0.05, all_masters=True)
    assert {row["master.mechanism"] for row in among_all.rows()} >= set(BUILT_IN)
    assert len({tuple(row) for row in among_all.rows()}) == 1
    best = among_all.recommendation
    assert best.cost.high < alone.recommendation.cost.low
    rows = run_batch(best.scenario.with_settings({"seed": 10**6}), 1000).rows_of(0)
    assert error_rates(rows, pool).mean() <= 0.05


def test_a_users_keys_get_a_grid_from_their_declarations(tmp_path):
    keys = 'Key("few", 2, low=1), Key("share", 0.2, high=1)'
    with loaded(tmp_path, keys=keys) as name:
        question = Question.read(under(name, **{"master.few": 7}), 0.01)
        assert tried(question, "few") == [1, 2, 3, 4, 7, 8, 20]
        assert tried(question, "share") == [0, 0.02, 0.05, 0.1, 0.2, 0.25, 0.4, 0.5, 0.75, 0.8, 1]


@pytest.mark.parametrize("count", [0, 4, 12])
def test_any_number_of_keys_gives_a_grid_of_bounded_size(tmp_path, count):
    with loaded(tmp_path, keys=", ".join(f'Key("k{n}", 0.5)' for n in range(count))) as name:
        question = Question.read(under(name), 0.01)
        assert 1 <= len(question.candidates) <= MOST_OF_A_RIVAL
        assert all(len(tried(question, f"k{n}")) > 2 for n in range(count))
