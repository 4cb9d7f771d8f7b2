"""Batches in which rival masters play."""

import math

import pytest

from simcore import InputError, Scenario, Simulation, run_batch
from simcore.experiments.baselines import always_auditing, majority_voting, paper_defaults
from simcore.experiments.cautions import master_cautions
from simcore.experiments.naming import plain_name
from simcore.experiments.sweep import make_settings, parse_vary
from simcore.experiments.verdict import batch_verdict
from simcore.masters import BUILT_IN
from simcore.scenario.effort import run_effort

POOL = Scenario.preset("faulty").with_settings({"rounds": 60})
HANDOVER = [{"round": 30, "set": {"mechanism": "lead"}}]


def under(name, **more):
    return POOL.with_settings({f"master.{k}": v for k, v in ({"mechanism": name} | more).items()})


@pytest.fixture(scope="module")
def mixed():
    return run_batch(POOL, 8, {"master.mechanism": ["paper", "majority", "gold"]})


def test_a_row_is_the_run_of_its_seed_under_every_master():
    vary = {"master.mechanism": BUILT_IN, "workers.0.colludes": [False], "workers.0.spell": [4]}
    for row in run_batch(POOL.with_settings({"workers.0.availability": 0.7}), 2, vary):
        settings = {key: row[key] for key in [*vary, "seed"]} | {"workers.0.availability": 0.7}
        summary = Simulation(POOL.with_settings(settings)).advance()
        assert {key: row[key] for key in summary} == dict(summary)


def test_a_masters_own_key_can_be_varied_and_replies_is_the_last_column():
    results = run_batch(under("lead"), 2, parse_vary(["master.lead=1,3"]))
    header, first, *_ = results.to_csv().splitlines()
    assert (header.split(",")[0], header.split(",")[-2:]) == ("master.lead", ["cost", "replies"])
    assert (first.split(",")[0], first.split(",")[-1]) == ("1", "60")


def test_a_rival_neither_converges_nor_fails_to(mixed):
    assert (mixed.never_converged(1), mixed.never_converged_text(1)) == (0, "–")
    assert math.isnan(mixed.estimate(1, "wrong_before").mean)
    assert mixed.estimate(0, "wrong_before").runs == 8
    assert mixed.differences("wrong_before") == []
    with pytest.raises(InputError, match="means nothing under a rival"):
        mixed.difference(0, 1, "rounds_to_converge")
    assert "converge" not in str(mixed.overview()) + batch_verdict(mixed)


def test_a_master_that_is_cheap_because_it_accepts_nothing_is_not_left_looking_good():
    results = run_batch(under("iexec", trust=10**9), 3, {"master.max_asked": [2, 3]})
    assert "they cost 0 a run and fail on 100% of tasks" in batch_verdict(results)


def test_audits_are_compared_only_among_masters_that_audit(mixed):
    [pair] = mixed.differences("audits")
    assert (pair.first, pair.second) == ("Gold questions", "The paper's master")
    assert "never audits" in mixed.plot("audits").layout.annotations[1].text
    assert " than the paper's master " in mixed.difference(0, 1, "cost").sentence


@pytest.mark.parametrize("view", ["distributions", "sweep"])
@pytest.mark.parametrize("measure", ["audits", "wrong_after"])
def test_a_measure_that_no_master_has_is_not_plotted(measure, view):
    results = run_batch(under("majority"), 2, {"master.select": [1, 3]})
    with pytest.raises(InputError, match=r"nothing .* one of cost, wrong, unanswered, replies\.$"):
        results.plot(measure, view)


def test_masters_are_dots_that_no_line_joins_and_a_switch_is_no_number(mixed):
    [dots] = mixed.plot("replies", "sweep").data
    assert dots.mode == "markers"
    assert list(dots.x) == [mixed.estimate(place, "replies").mean for place in range(3)]
    switched = run_batch(under("majority"), 2, {"workers.0.colludes": [True, False]})
    assert switched.plot("wrong", "sweep").data[-1].x == ("yes", "no")


def test_a_setting_is_never_named_for_a_rule_that_its_master_ignores():
    def names(scenario, vary):
        return [plain_name(setting) for setting in make_settings(scenario, vary)]

    assert names(under("lead"), {"master.reputation": ["boinc"]}) == ["reputation type BOINC"]
    vary = {"master.mechanism": ["majority"], "master.select": [3], "workers.0.colludes": ["no"]}
    assert names(POOL, vary) == ["Majority vote with 3 replies wanted and group 1 not colluding"]


@pytest.mark.parametrize(
    ("scenario", "vary", "warned"),
    [
        (under("majority"), {"master.tolerance": [0.5, 0.3]}, ["master.tolerance"]),
        (POOL, {"master.lead": [2, 3, 4]}, ["master.lead"]),
        (POOL, {"master.mechanism": ["paper", "lead"], "master.lead": [2, 4]}, []),
        (under("paper", lead=5), {"master.mechanism": ["majority", "lead"]}, []),
        (under("paper", p_audit=1), {"master.mechanism": ["gold", "lead"]}, ["master.p_audit"]),
        (under("majority"), {"master.select": [5, 20]}, ["master.select"]),
    ],
)
def test_a_key_is_warned_of_unless_some_setting_reads_it(scenario, vary, warned):
    assert [one.key for one in master_cautions(make_settings(scenario, vary))] == warned


def test_python_warns_of_varying_a_key_that_changes_nothing():
    with pytest.warns(UserWarning, match="master.trust: the master 'lead' ignores"):
        run_batch(under("lead"), 1, {"master.trust": [2, 9]})


@pytest.mark.parametrize("baseline", [majority_voting, always_auditing, paper_defaults])
def test_a_baseline_is_the_papers_master_whatever_the_scenario_has(baseline):
    for scenario in (under("majority", select=99), POOL.with_settings({"events": HANDOVER})):
        made = baseline(scenario)
        assert [one.name for one in made.mechanisms] == ["paper"]
        assert Scenario.from_dict(made.to_dict()) == made


def test_a_rivals_effort_is_what_it_usually_asks_but_never_less_than_what_it_may():
    large = under("lead").with_settings({"workers": [{"type": "faulty", "count": 1000}]})
    assert run_effort(under("lead")) == 9 + 60 * 3 * 5
    assert run_effort(large.with_settings({"master.max_asked": 500})) == 1000 + 60 * 500
