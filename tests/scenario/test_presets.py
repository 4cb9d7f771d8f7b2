"""The presets are the paper's, and what each says to watch for happens."""

import numpy as np
import pytest

from simcore import InputError, Scenario, Simulation
from simcore.presets import preset_files
from simcore.scenario import Group, Master
from tests.engine.scenarios import many_runs

RATIOS = {"r5m4": [(3, 2), (5, 4), (55, 44)], "r4m5": [(2, 3), (4, 5), (44, 55)]}
RATIOS["r1m8"] = [(1, 4), (1, 8), (11, 88)]
PAPER = {
    f"{name}-p{rational + malicious}": [("rational", rational, 1), ("malicious", malicious, 1)]
    for name, pools in RATIOS.items()
    for rational, malicious in pools
} | {
    "s1": [("altruistic", 9, 1)],
    "s2": [("altruistic", 1, 1), ("altruistic", 8, 0.5)],
    "s3": [("altruistic", 1, 1), ("malicious", 8, 0.5)],
    "s4": [("rational", 9, 1)],
    "s5": [("rational", 1, 1), ("rational", 8, 0.5)],
    "s6": [("rational", 1, 1), ("malicious", 8, 0.5)],
}


def played(name):
    simulation = Simulation(Scenario.preset(name))
    return simulation.run(), simulation.pool()


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_presets_change_nothing_but_the_pool(name):
    scenario = Scenario.preset(name)
    groups = [Group(type=kind, count=count, availability=d) for kind, count, d in PAPER[name]]
    assert list(scenario.workers) == groups
    assert (scenario.master, scenario.seed, scenario.rounds) == (Master(), 1, 500)


def test_every_preset_has_its_own_title_and_something_to_watch():
    presets = [Scenario.preset(name) for name in preset_files()]
    assert len({preset.name for preset in presets}) == len(presets)
    assert all(preset.name and preset.description for preset in presets)


def test_an_unknown_preset_suggests_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'paradox'"):
        Scenario.load("paradx")


@pytest.mark.parametrize("name", PAPER)
def test_in_the_end_the_team_is_honest_or_its_liars_are_outweighed(name):
    history, everyone = played(name)
    assert history.summary.converged
    assert set(history.outcome[-100:]) == {"correct"}
    assert (history.honest_weight[-100:] > history.lie_weight[-100:]).all()
    team = history.workers[-1]
    assert everyone.p_cheat[team][everyone.type[team] == "rational"].sum() == 0


def test_s1_lowers_the_audit_probability_by_the_same_step():
    history, _ = played("s1")
    assert history.p_audit[history.audited][:9] == pytest.approx(0.5 - 0.05 * np.arange(1, 10))


@pytest.mark.parametrize("name", ["s2", "s3", "s6", "r1m8-p5", "r1m8-p9"])
def test_the_one_good_worker_ends_on_top(name):
    _, everyone = played(name)
    assert everyone.reputation[0] > everyone.reputation[1:].max()


def test_s5_leaves_late_rounds_unanswered_in_about_one_seed_in_ten():
    assert 0.07 < (many_runs(Scenario.preset("s5"), 1000)["unanswered_after"] > 0).mean() < 0.13


@pytest.mark.parametrize(("name", "liars"), [("r5m4-p9", 0), ("r4m5-p9", 1), ("r1m8-p99", 0)])
def test_liars_are_pushed_out_where_there_is_someone_to_replace_them(name, liars):
    history, everyone = played(name)
    assert (everyone.type[history.workers[-1]] == "malicious").sum() == liars


def test_a_large_pool_keeps_the_master_busy_with_strangers():
    assert played("r4m5-p99")[0].p_audit.max() > 0.7
    assert played("r5m4-p99")[0].summary.audits > 1.5 * played("r5m4-p9")[0].summary.audits


def test_the_paradox_shows_on_its_seed_and_on_about_half_of_all():
    history, _ = played("paradox")
    assert history.summary.unanswered_after > 0
    assert len(set(history.workers[300:].ravel()) - {0}) == 5
    assert 0 not in history.workers[300:]
    assert 0.4 < (many_runs(Scenario.preset("paradox"), 500)["unanswered_after"] > 0).mean() < 0.6


def test_the_volunteer_grid_has_the_availability_that_the_paper_reports():
    history, everyone = played("volunteer-grid")
    availability = everyone.records["availability"]
    assert len(everyone) == 100_000
    assert ((availability > 0.8).mean(), (availability < 0.4).mean()) == (0.05, 0.5)
    assert len(np.unique(history.workers)) > 5000


@pytest.mark.parametrize(
    ("name", "better", "worse"),
    [
        ("faulty", "linear", "exponential"),
        ("faulty", "linear", "boinc"),
        ("sleeper", "exponential", "linear"),
        ("sleeper", "boinc", "exponential"),
        ("whitewasher", "boinc", "linear"),
        ("whitewasher", "boinc", "exponential"),
        ("whitewasher", "beta", "linear"),
    ],
)
def test_an_extension_sets_reputation_types_apart(name, better, worse):
    few, many = (
        many_runs(Scenario.preset(name).with_settings({"master.reputation": rule}), 100)["wrong"]
        for rule in (better, worse)
    )
    assert many.mean() > 1.4 * few.mean()
    assert many[0] > 1.4 * few[0], "on the preset's own seed"
