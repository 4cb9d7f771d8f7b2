"""The sentences that head each study."""

import numpy as np
import pytest

from app.studies.distribution_cards import distribution_cards
from simcore import Scenario, advise, run_batch
from simcore.advice.verdict import advice_verdict
from simcore.experiments.statistics import figure, percent
from simcore.experiments.verdict import batch_verdict
from simcore.paper.checks import FAILS, HOLDS, IN_PART, UNDECIDED
from simcore.paper.claims import Finding
from simcore.paper.verdict import paper_verdict

S3 = Scenario.preset("s3")


def test_it_names_the_cheapest_and_the_most_reliable_with_their_numbers():
    results = run_batch(S3, 60, {"master.reputation": ["linear", "exponential", "boinc"]})
    costs = [figure(results.estimate(k, "cost").mean) for k in range(3)]
    rows = map(results.rows_of, range(3))
    fails = [percent(np.mean((one["wrong"] + one["unanswered"]) / 500)) for one in rows]
    assert batch_verdict(results) == (
        f"The cheapest setting is Exponential: it costs {costs[1]} a run, and fails on {fails[1]} "
        f"of tasks. The most reliable is the BOINC rule: it fails on {fails[2]} of tasks, and "
        f"costs {costs[2]} a run."
    )


@pytest.mark.parametrize(("runs", "is_clear"), [(15, False), (60, True)])
def test_a_winner_is_named_just_when_its_interval_is_clear_of_all_others(runs, is_clear):
    results = run_batch(S3, runs, {"master.tolerance": [0.5, 0.52, 0.56]})
    best, *others = sorted(results.estimate(place, "cost") for place in range(3))
    assert all(best.high < other.low for other in others) == is_clear
    assert results.difference(1, 2, "cost").is_clear  # seed by seed, which is not enough
    opening = "The cheapest setting is" if is_clear else "No setting stands out as the cheapest"
    assert batch_verdict(results).startswith(opening)


@pytest.mark.parametrize(("runs", "is_explained"), [(15, True), (1, False)])
def test_no_winner_above_a_clear_difference_is_explained(runs, is_explained):
    results = run_batch(S3, runs, {"master.tolerance": [0.5, 0.52, 0.56]})
    *evidence, verdict = distribution_cards(results)
    assert ("li.clear" in str(evidence)) == ("stands out" in str(verdict.lead)) == is_explained
    assert ("seed by seed" in str(verdict.notes)) == is_explained


def test_two_clear_winners_need_no_such_explanation():
    results = run_batch(S3, 60, {"master.reputation": ["exponential", "boinc"]})
    assert "stands out" not in str(distribution_cards(results)[-1])


@pytest.mark.parametrize(
    ("settings", "runs", "vary", "words"),
    [
        ({}, 9, None, "This setting costs"),
        ({}, 1, {"master.select": [3, 5]}, "One run of each is too few to name a winner"),
        ({}, 9, {"master.epsilon": [0.3, 0.5]}, "No setting stands out as the cheapest: they"),
        ({}, 9, {"master.epsilon": [0.3, 0.5]}, "None stands out as the most reliable: they"),
        ({}, 9, {"master.epsilon": [0.3, 0.5], "master.reward": [1, 9]}, "the best 2 cost"),
        ({}, 9, {"master.epsilon": [0.3, 0.5], "master.reward": [1, 9]},
         "such as Exponential's factor 0.3 with reward 1."),
        ({}, 9, {"master.reward": [1, 1.001, 9]}, ": reward 1 and reward 1.001 cost"),
        ({}, 9, {"workers.1.availability": [0.2, 0.9]}, "is group 2's availability 0.2:"),
        ({}, 9, {"rounds": [50, 900]}, "The cheapest setting is 900 rounds"),
        ({}, 40, {"master.p_audit": [0.1, 1]}, "reliable is first audit probability 1:"),
        ({"master.p_audit": 1}, 40, {"master.p_audit_min": [0.01, 1]}, "master audits every one"),
        ({"workers.1.type": "altruistic", "workers.1.availability": 1}, 5,
         {"master.select": [1, 3]}, "fails on no task. Nor does any other setting fail."),
    ],
)  # fmt: skip
def test_it_claims_no_more_than_the_runs_show(settings, runs, vary, words):
    assert words in batch_verdict(run_batch(S3.with_settings(settings), runs, vary))


def test_the_advice_says_what_to_do_and_never_hides_a_cheaper_baseline():
    advice = advise(S3.with_settings({"rounds": 20}), 0.1)
    choice, defaults, *_ = advice.trials
    verdict = advice_verdict(advice)
    assert f"picks {choice.scenario.master.select} worker" in verdict
    assert f"{figure(choice.cost.mean)} a run, against {figure(defaults.cost.mean)}" in verdict

    cheap = choice.cost._replace(mean=1, low=1, high=1)
    advice.trials[1] = defaults._replace(cost=cheap, error=choice.error)
    assert "but “The paper's defaults” meets the target for 1.00." in advice_verdict(advice)
    advice.trials[:2] = choice._replace(name="Closest"), advice.trials[-1]
    assert advice_verdict(advice).startswith("No master that we searched")
    assert "“Always auditing” meets the target" in advice_verdict(advice)


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ([HOLDS, HOLDS, IN_PART], "3 claims, 2 hold and 1 holds in part. None fails outright."),
        ([HOLDS, FAILS, UNDECIDED], "1 holds, 1 does not hold and 1 needs more runs to tell."),
        ([UNDECIDED] * 2, "to judge the paper's 2 claims. That takes at least 20 of each setting."),
    ],
)
def test_the_papers_verdict_counts_the_claims(verdicts, expected):
    assert paper_verdict([Finding(1, "", one, []) for one in verdicts], 3).endswith(expected)
