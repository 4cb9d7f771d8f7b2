"""Explanations have the run's numbers, their sums add up, and the master's view leaks nothing."""

import json
import re
from dataclasses import asdict
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import InputError, Scenario, Simulation
from simcore.explain import explain_round, explain_worker
from simcore.glossary import glossary
from simcore.scenario import WORKER_TYPES, Master
from simcore.wording import named, number, told_apart
from tests.engine.scenarios import group, pool, scenarios

ANY = scenarios() | scenarios(logged=True)
NEVER_AUDIT = {"p_audit": 0, "p_audit_min": 0}
NUMBER = r"−?\d[\d,]*(?:\.\d+)?(?:e−\d+)?"
SUM = re.compile(rf"(\(?{NUMBER}(?:\)* ?[-+−×/^] ?\(*{NUMBER})+\)*) = ({NUMBER})")


def text(reasons):
    return " ".join(sentence for reason in reasons for sentence in reason.sentences)


def value_of(formula):
    python = formula.translate({ord("−"): "-", ord("×"): "*", ord("^"): "**", ord(","): ""})
    return eval(re.sub(r"\d[\d.]*(e-\d+)?", r"D('\g<0>')", python), {"D": Decimal})


def assert_adds_up(words):
    for formula, result in SUM.findall(words):
        # p_A and p_C are differences of numbers that are shown to four digits.
        slack = Decimal("2e-3") if (" + " in formula and " × " in formula) or "− " in formula else 0
        slack = 0 if "^" in formula else slack
        exact, shown = value_of(formula), value_of(result)
        assert abs(exact - shown) <= abs(shown) * Decimal("2e-3") + slack, (formula, result)
    return len(SUM.findall(words))


@settings(max_examples=200)
@given(ANY, st.integers(1, 25))
def test_any_round_is_explained_as_it_happened(scenario, round_number):
    played = Simulation(scenario).run()[round_number - 1]
    reasons = explain_round(scenario, round_number)
    words = text(reasons)
    assert_adds_up(words)
    assert ("The master audited" in words) == played.audited
    assert ("accepts a wrong result" in words) == (played.outcome == "wrong")
    assert ("goes unanswered" in words) == (played.outcome == "unanswered")
    (p_audit,) = (reason for reason in reasons if reason.topic.endswith("p_A"))
    assert re.search(rf"(=|at) {number(played.p_audit)}[,.]", p_audit.sentences[-1])
    assert not re.search(r"\bnan\b|\binf\b|np\.|None", words)
    json.dumps([asdict(reason) for reason in reasons], allow_nan=False)

    hidden = text(explain_round(scenario, round_number, masters_view=True))
    assert not re.search(
        "|".join([*WORKER_TYPES, "p_C", "vailability", "wrong", "cheated"]), hidden
    )


def test_a_vote_worked_by_hand():
    events = [{"round": 2, "set": NEVER_AUDIT}]
    workers = group("rational", 2, p_cheat=0), group("malicious", 3)
    scenario = pool(*workers, events=events, p_audit=1)
    audit, vote = (text(explain_round(scenario, n)) for n in (1, 2))
    assert "Workers 2, 3 and 4: truthfulness went from 1 to (0 + 1) / (1 + 1) = 0.5." in audit
    assert "1 + 0.1 × (1.5/3.5 − 0.5) = 0.9929, so p_A falls from 1 to 0.9929." in audit
    assert "Workers 0 and 1 sent the correct answer, which weighs 1 + 1 = 2." in vote
    assert "The heavier answer wins, 2 against 1.5." in vote
    assert "“Audit floor” became 0 for the master" in vote
    assert assert_adds_up(audit + vote) == 5


def test_learning_worked_by_hand():
    scenario = pool(group("rational", p_cheat=1), select=1, p_audit=1, penalty=2)
    expected = (
        "Worker 0 cheated and got −2: 1 + 0.1 × (−2 − 0.1) = 0.79, so p_C falls from 1 to 0.79."
    )
    assert explain_round(scenario, 1)[-1].sentences[-1] == expected


def test_the_master_cannot_tell_a_pool_from_its_mirror_image():
    def mirrored(first, second):
        events = [{"round": 3, "workers": [0], "set": {"type": second}}]
        workers = group(first, 4, availability=0.7), group(second, 5)
        return pool(*workers, events=events, **NEVER_AUDIT)

    one, other = mirrored("altruistic", "malicious"), mirrored("malicious", "altruistic")
    decided = [n for n in range(1, 30) if "fair coin" not in text(explain_round(one, n))]
    assert len(decided) > 15
    for n in decided:
        assert explain_round(one, n, True) == explain_round(other, n, True)
        assert explain_round(one, n) != explain_round(other, n)
    assert explain_worker(one, 1, 5, True) == explain_worker(other, 1, 5, True)


def test_a_tiny_reputation_is_never_shown_as_zero():
    workers = group("altruistic"), group("malicious", 4)
    scenario = pool(*workers, reputation="exponential", p_audit=1, p_audit_min=1, rounds=2000)
    words = text(explain_round(scenario, 2000))
    assert "0.5 ^ (2,000 − 0) = 8.71e−603" in words
    assert "F = 3.484e−602" in words


def test_a_large_round_is_summarised():
    scenario = Scenario.preset("volunteer-grid").with_settings({"master.select": 5000})
    for round_number in (1, 30):
        assert len(text(explain_round(scenario, round_number))) < 5000


def test_a_logged_answer_is_shown_by_its_label():
    log = {"labels": ["cat", "dog", "fox"], "tasks": ["0 0:0 1:2 2:2 3:1"]}
    words = text(explain_round(pool(group("recorded", 5), log=log, **NEVER_AUDIT), 1))
    assert "Workers 1 and 2 sent a wrong answer ('fox')" in words
    assert "Worker 4 stayed silent (no answer to this task in the log)" in words


@settings(max_examples=40)
@given(ANY, st.integers(0, 25))
def test_any_workers_report_matches_the_run(scenario, round_number):
    simulation = Simulation(scenario)
    rounds = list(simulation.run(round_number))
    report = explain_worker(scenario, round_number, 0)
    expected = [(r.round, one.payoff) for r in rounds for one in r.workers if one.id == 0]
    assert [(one.round, one.payoff) for one in report.history] == expected
    assert report.path[-1] == (round_number, simulation.pool().reputation[0])
    assert report.type == simulation.pool().type[0]
    assert assert_adds_up(" ".join(report.reputation)) >= 2
    json.dumps(asdict(report), allow_nan=False)


def test_a_long_history_is_cut_to_its_latest():
    scenario = Scenario.preset("s3").with_settings({"rounds": 100_000})
    report = explain_worker(scenario, 90_000, 0, masters_view=True)
    assert [one.round for one in report.history] == list(range(89_971, 90_001))
    assert (len(report.path), report.path[0], report.type, report.traits) == (300, (0, 1), None, [])


@pytest.mark.parametrize(
    ("round_number", "worker", "key"),
    [(-1, 0, "round"), (501, 0, "round"), ("3", 0, "round"), (3, 9, "worker"), (3, True, "worker")],
)
def test_a_round_or_worker_that_does_not_exist_is_refused(round_number, worker, key):
    with pytest.raises(InputError, match=f"^{key}: .* give a whole number from 0 to"):
        explain_worker(Scenario.preset("s3"), round_number, worker)


def test_wording():
    values = [0.5, 2 / 3, -0.0, 1234567.0, 0.00012345, 1e-9, 0.99999]
    assert " ".join(map(number, values)) == "0.5 0.6667 0 1,234,567 0.0001234 1e−9 1"
    assert told_apart(0.499999, 0.5) == ("0.499999", "0.5")
    assert named(range(100)) == "workers 0, 1, 2, 3, 4 and 95 more"


def test_the_glossary_has_each_word_once_and_the_papers_symbols():
    terms = glossary()
    assert len({term.word for term in terms}) == len(terms)
    symbols = {parameter.symbol for parameter in Master.parameters().values()}
    assert symbols | {"N", "d", "p_C", "ρ", "ρ_rs", "ρ_tr", "Π"} <= {term.symbol for term in terms}
