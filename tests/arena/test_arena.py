"""The arena's figures are a plain batch's, and its words follow from them."""

import csv
import io
from itertools import combinations

import numpy as np
import pytest

from simcore import InputError, Scenario, master, run_batch
from simcore.arena import built_in_pools, run_arena, verdict
from simcore.arena.contest import Contest, Entrant, own_cost
from simcore.arena.pools import in_brief
from simcore.arena.standings import rank, winners_by_price
from simcore.experiments.statistics import estimate
from simcore.figures.arena import failures_against_cost
from simcore.figures.labelling import label_offsets
from tests.arena import readme

S3 = Scenario.preset("s3").with_settings({"rounds": 100})
PRICED = Scenario.preset("faulty").with_settings(
    {"rounds": 60, "seed": 9, "master.reward": 2, "master.audit_cost": 7, "master.lead": 2}
)
RIVALS = ["majority", "lead", "boinc-adaptive", "iexec", "gold", "confidence", "storj", "sprt"]
NAMES = ["paper:linear", "paper:exponential", "paper:boinc", *RIVALS]


@pytest.fixture(scope="module")
def arena():
    return run_arena([S3, PRICED], runs=12, wrong_cost=30)


def totals(pool, name, wrong_cost):
    mechanism, _, rule = name.partition(":")
    keys = {"master.mechanism": mechanism, "master.reputation": rule or "linear"}
    rows = run_batch(pool.with_settings(keys), 12).rows_of(0)
    return (rows["cost"] + wrong_cost * (rows["wrong"] + rows["unanswered"])) / pool.rounds


def ranked(wrong_cost=10, **masters):
    """From each master's costs, seed by seed, and its rate of failure."""
    costs = np.array([cost for cost, _ in masters.values()], float)
    failed = np.array([[rate] for _, rate in masters.values()]) + 0 * costs
    rates = {"cost": costs, "failed": failed, "audits": failed, "replies": costs}
    return rank([Entrant(name, name, name, "") for name in masters], rates, wrong_cost)


@pytest.mark.parametrize("wrong_cost", [0, 30])
def test_every_figure_is_a_batchs_at_the_pools_own_prices(arena, wrong_cost):
    each = {pool.name: {n: totals(pool, n, wrong_cost) for n in NAMES} for pool in (S3, PRICED)}
    each[None] = {name: (each[S3.name][name] + each[PRICED.name][name]) / 2 for name in NAMES}
    for pool, expected in each.items():
        standings = arena.at(wrong_cost).ranking(pool)
        assert sorted(one.master for one in standings) == sorted(NAMES)
        best = expected[standings[0].master]
        for one in standings:
            assert one.total == pytest.approx(estimate(expected[one.master]), abs=1e-8)
            assert one.behind == pytest.approx(estimate(expected[one.master] - best), abs=1e-8)
        means = [round(one.total.mean, 9) for one in standings]
        assert means == sorted(means)


def test_the_csv_has_a_line_for_each_pool_and_master(arena):
    lines = list(csv.DictReader(io.StringIO(arena.to_csv())))
    expected = [(pool, one) for pool in arena.pools for one in arena.ranking(pool)]
    found = [(line["pool"], line["master"], float(line["failed_high"])) for line in lines]
    assert found == [(pool, one.master, one.failed.high) for pool, one in expected]


def test_a_small_lead_on_every_seed_is_clear_and_a_noisy_one_is_not():
    luck = np.array([1, 9, 4, 6])
    steady = verdict.headline(ranked(B=(luck + 1, 0), A=(luck, 0)), 1, 10)
    assert "A is best on this pool. It costs 5.00 a task in all, which is 17% less" in steady
    noisy = verdict.headline(ranked(A=(luck, 0), B=(luck[::-1] + 1, 0), C=(luck + 2, 0)), 1, 10)
    assert "no master is clearly best" in noisy
    assert noisy.endswith("its lead over B is within the noise.")
    assert verdict.headline(ranked(A=(luck, 0), B=(luck, 0)), 1, 10).endswith("ties with B.")
    assert verdict.headline(ranked(A=([1], 0), B=([9], 0)), 1, 10).startswith("One run is too few")
    collapses = ranked(A=([1] * 6, 0), B=([2] * 5 + [90], 0))
    assert collapses[1].behind.low < 0
    assert "A is best" in verdict.headline(collapses, 1, 10)
    assert "3.00 less" in verdict.headline(ranked(A=([-2, -2], 0), B=([1, 1], 0)), 1, 10)


def test_the_frontier_and_the_prices_at_which_the_winner_changes():
    masters = {"A": (1, 0.5), "B": (2, 0.1), "C": (3.9, 0.09), "D": (4, 0), "E": (4, 0.01)}
    standings = ranked(**{name: ([cost] * 2, rate) for name, (cost, rate) in masters.items()})
    assert sorted(one.master for one in standings if one.on_frontier) == ["A", "B", "C", "D"]
    turns = [(round(price, 9), one.master) for price, one in winners_by_price(standings)]
    assert turns == [(0, "A"), (2.5, "B"), (20, "D")]
    assert verdict.by_price(standings).endswith("under 2.5, B from there to 20, and D above that.")


def test_the_winners_losses_and_a_lead_that_rests_on_luck_are_told():
    a, b = ranked(A=([1, 1], 0), B=([2, 2], 0.001)), ranked(A=([3, 3], 0), B=([2, 2], 0))
    told = verdict.by_pool(a[0], {"X": a, "Y": b, "Z": ranked(B=([1, 1], 0), A=([1, 1], 0))})
    assert (
        told == "A wins on 1 of the 3 pools, and is level with the best on 1. It loses to B on “Y”."
    )
    assert "a rate of 30% could have gone unseen" in verdict.unseen_failures(a, 10, 10)
    assert verdict.unseen_failures(a, 1000, 10) == ""


def test_events_that_change_the_master_are_left_out_and_select_fits_the_pool():
    events = [
        {"round": 5, "set": {"mechanism": "lead"}},
        {"round": 6, "set": {"reputation": "boinc", "reward": 3, "select": 4}},
        {"round": 7, "workers": [0], "set": {"type": "malicious"}},
    ]
    workers = [{"type": "altruistic", "count": 3}]
    pool = Scenario.from_dict(
        {"master": {"mechanism": "gold"}, "workers": workers, "events": events}
    )
    contest = Contest.of(pool)
    for entrant, (_, match) in zip(contest.entrants, contest.matches, strict=True):
        assert match == Scenario.from_dict(match.to_dict())
        assert [one.name for one in match.mechanisms] == [entrant.mechanism]
        assert [one.set for one in match.events] == [{"reward": 3, "select": 3}, events[2]["set"]]
    assert ["mid-run" in contest.notes[0], "only 3" in contest.notes[1]] == [True, True]


def test_lanes_of_one_pool_play_once_and_bring_their_rules():
    beta, other = (S3.with_settings(keys) for keys in ({"master.reputation": "beta"}, {"seed": 2}))
    contest = Contest.of([S3, beta, other])
    assert list(contest.pools) == [S3.name, f"{S3.name} (2)"]
    assert [one.name for one in contest.entrants] == [*NAMES[:3], "paper:beta", *RIVALS]


def test_a_users_master_plays_stays_text_and_is_named_if_faulty():
    @master("echo", title="=<b>Echo</b>")
    def echo(task, workers, settings):
        first = task.anyone()
        return task.ask(first) if settings.reward == 1 else task.ask(first) + task.ask(first)

    played = run_arena(Scenario.preset("s1"), runs=2, wrong_cost=0)
    assert next(one for one in played.ranking() if one.master == "echo").replies.mean == 1
    assert "'=<b>Echo" in played.to_csv()
    assert "<b>" not in str(failures_against_cost(played))
    assert "the master 'echo' asked worker" in run_arena(PRICED, runs=2).remarks[0]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"pools": "s3"}, "'s3' is not a Scenario"),
        ({"pools": []}, "pools: has 0"),
        ({"pools": [S3] * 101}, "pools: has 101; give 1 to 100"),
        ({"wrong_cost": float("nan")}, "wrong_cost: nan is not allowed"),
        ({"runs": 0}, "runs: 0 is not allowed"),
    ],
)
def test_bad_arguments_are_named(given, message):
    with pytest.raises(InputError, match=message):
        run_arena(**given)


def test_the_chart_shows_masters_that_never_fail_and_costs_below_zero():
    pool = S3.with_settings({"master.penalty": 500, "master.p_audit": 1})
    figure = run_arena(pool, runs=2).plot()
    (left, right), (bottom, top) = figure.layout.xaxis.range, figure.layout.yaxis.range
    assert left < 0
    assert figure.layout.yaxis.ticktext[0] == "none"
    assert len(figure.data[1:]) == len(figure.layout.annotations) == len(NAMES)
    assert all(
        left < dot.x[0] < right and bottom < np.log10(dot.y[0]) < top for dot in figure.data[1:]
    )


def test_names_of_points_that_coincide_keep_apart():
    offsets = label_offsets([(0.5, 0.5)] * 6, [["ten letter"]] * 6, [], [230], 300)
    assert all(abs(a - c) >= 61 or abs(b - d) >= 14 for (a, b), (c, d) in combinations(offsets, 2))


def test_the_manual_describes_each_built_in_pool():
    manual = (readme.ROOT / "docs" / "arena.md").read_text(encoding="utf-8")
    for name, pool in built_in_pools().items():
        assert pool.pool_size == 30
        assert f"| `{name}` | {pool.name} | {in_brief(pool)} |" in manual


@pytest.mark.slow
def test_the_readmes_headlines_and_charts_are_computed():
    for path, content in readme.files().items():
        assert path.read_text(encoding="utf-8") == content, "run `make readme`"


def test_doing_every_task_yourself_is_what_a_master_has_to_beat(arena):
    assert [arena.own_cost(pool) for pool in (*arena.pools, None)] == [20, 7, 13.5]
    assert arena.to_dict()["own_cost"] == 13.5
    dearer = S3.with_settings({"events": [{"round": 76, "set": {"audit_cost": 60}}]})
    assert own_cost(dearer) == 30
    standings = ranked(cheap=([2, 2], 0.5), safe=([8, 8], 0.01))
    assert "once such a result costs over 1,200." in verdict.against_yourself(standings, 20)
    assert "whatever such a result costs" in verdict.against_yourself(standings, 1)
    assert "never beats safe" in verdict.against_yourself(ranked(safe=([8, 8], 0)), 20)
    assert "not worth asking" in verdict.headline(standings, 1, 10, own_cost=6.9)
    assert "cheap is best" in verdict.headline(standings, 1, 10, own_cost=7.1)


def test_the_charts_dotted_line_is_where_a_total_equals_doing_it_yourself(arena):
    (line,) = failures_against_cost(arena)["layout"]["shapes"]
    points = np.array([point.split(",") for point in line["path"][1:].split("L")], float)
    assert points @ [1, 30] == pytest.approx(13.5, abs=0.001)
