"""An explanation says when each number held, and blames nobody for more than is known."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import Scenario, Simulation
from simcore.explain import explain_round, explain_worker
from simcore.wording import number
from tests.engine.scenarios import group, pool, scenarios

ANY = scenarios() | scenarios(logged=True)
INTENT = re.compile(r"cheat|\blie[sd]?\b|liar|lying|caught|honest|came back|p_C", re.IGNORECASE)
STANDING = re.compile(r"(?i)reputation|truthfulness|responsiveness|p_A|p_C|×|tied|left out")
WHEN = re.compile(r"began the round|[Aa]fter |Before |from \S+ (to|and stops at) |stay(s|ed) at ")
NO_STANDING = re.compile(r"takes the top|ignores reputation|As this round began")


def sentences_of(scenario, round_number, masters_view=False):
    reasons = explain_round(scenario, round_number, masters_view)
    return [sentence for reason in reasons for sentence in reason.sentences]


def test_the_standing_before_a_round_is_told_from_the_standing_after_it():
    scenario = Scenario.preset("s3")
    simulation = Simulation(scenario)
    simulation.advance(2)
    before = simulation.pool()
    simulation.advance(1)
    after, words = simulation.pool(), " ".join(sentences_of(scenario, 3))
    assert (number(before.reputation[3]), number(after.reputation[3])) == ("0.6667", "0.75")
    assert "Worker 3 began the round at 0.6667 × 1 = 0.6667, and ended it at 0.75." in words
    last = explain_worker(scenario, 3, 3).reputation[2]
    assert re.fullmatch(r"After round 3, reputation is .* = 0.75\.", last)


@settings(max_examples=100)
@given(ANY, st.integers(1, 25))
def test_every_standing_says_when_it_held(scenario, round_number):
    report = explain_worker(scenario, round_number, 0)
    for sentence in sentences_of(scenario, round_number) + report.reputation:
        if STANDING.search(sentence) and re.search(r"\d", sentence):
            assert WHEN.search(sentence) or NO_STANDING.search(sentence)
    for label, _ in report.traits:
        assert "p_C" not in label or label.endswith(f"after round {round_number}")


@settings(max_examples=100)
@given(ANY, st.integers(1, 25))
def test_the_masters_view_knows_nothing_of_intent(scenario, round_number):
    assert not INTENT.search(" ".join(sentences_of(scenario, round_number, masters_view=True)))
    assert not INTENT.search(str(explain_worker(scenario, round_number, 0, masters_view=True)))


def test_the_master_takes_a_whitewasher_for_a_newcomer():
    scenario = pool(group("whitewasher"), select=1, p_audit=1)
    assert "Worker 0 then left, and came back with a clean record." in sentences_of(scenario, 1)
    hidden = sentences_of(scenario, 1, masters_view=True)
    assert "Worker 0 then left, making way for a newcomer with a clean record." in hidden


@pytest.mark.parametrize("p_audit", [0, 1])
def test_a_mistake_is_never_called_cheating(p_audit):
    scenario = pool(
        group("recorded", 2),
        group("faulty", 2, p_cheat=0.5),
        group("faulty", p_cheat=1),
        log={"labels": ["cat", "dog"], "tasks": ["0 0:0 1:1"]},
        events=[{"round": 2, "workers": [2], "set": {"p_cheat": 0.9}}],
        p_audit=p_audit,
        p_audit_min=p_audit,
    )
    words = " ".join(sentences_of(scenario, 2))
    assert "(recorded) answered wrongly" in words
    assert "(faulty) answered wrongly" in words
    reports = [explain_worker(scenario, 2, worker) for worker in range(5)]
    assert not INTENT.search(words + str(reports))
