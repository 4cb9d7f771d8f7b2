"""The figure of means with intervals, for print."""

import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

from simcore import InputError, Scenario, run_batch
from simcore.arena import run_arena
from simcore.experiments.statistics import Estimate
from simcore.figures.means import Means, Series, batch_means
from simcore.figures.printed import draw

POOL = Scenario.preset("s3").with_settings({"rounds": 40})
ODD = r"_$\frac{$ <b>& τ"
LONG = "WWWW and a very long name for one setting, " * 4


def labels_of(figure):
    """Every text that is drawn. An axis also has ticks beyond its ends, which are not."""
    (axes,) = figure.axes
    texts = [axes.xaxis.label, axes.yaxis.label, *figure.texts]
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        ticks = zip(axis.get_majorticklocs(), axis.get_ticklabels(), strict=True)
        texts += [label for at, label in ticks if low <= at <= high]
    for legend in figure.legends:
        texts += [legend.get_title(), *legend.get_texts()]
    return texts


def made_up(places, names=("",), scale=1):
    means = [
        Estimate(scale * k, scale * (k - 1), scale * (k + 1), 1, 9) for k in range(len(places))
    ]
    series = [Series(name, "#000000", means) for name in names]
    legend = "Reputation type" if names[1:] else ""
    title = "Unanswered after convergence\n(mean of up to 10,000 runs, 95% interval)"
    return Means(title, "Group 1: chance of a mistake", places, series, legend, note=LONG)


@pytest.mark.parametrize(
    "means",
    [
        made_up([LONG, "W" * 200, "a", ODD], scale=1e9),
        made_up([f"Setting {k}" for k in range(40)]),
        made_up(["Only"], [f"{k} {LONG}" for k in range(9)]),
        made_up([k * 10**8 for k in range(60)], [f"Line number {k}" for k in range(9)]),
        made_up([2, 100, 10**6, 10**9], scale=1e-5),
    ],
    ids=["long names", "many rows", "long legend", "large numbers", "logarithmic"],
)
def test_no_label_overlaps_another_or_leaves_the_figure(means):
    figure = draw(means)
    figure.draw_without_rendering()
    boxes = [(text.get_text(), text.get_window_extent()) for text in labels_of(figure)]
    assert len(boxes) > 6
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    inside = figure.bbox.padded(1)
    assert [name for name, box in boxes if inside.count_contains(box.corners()) < 4] == []


def test_it_draws_the_estimates_and_its_text_stays_text(tmp_path):
    results = run_batch(POOL, 5, settings={ODD: {"master.select": 3}, "Five": {}})
    (axes,) = results.plot_means("cost", tmp_path / "a.svg").axes
    dots, _, (bars,) = axes.containers[0]
    wanted = [results.estimate(place, "cost") for place in (0, 1)]
    assert list(dots.get_xdata()) == [one.mean for one in wanted]
    ends = [end for bar in bars.get_segments() for end in bar[:, 0]]
    assert ends == pytest.approx([end for one in wanted for end in (one.low, one.high)])
    texts = {one.text for one in ElementTree.parse(tmp_path / "a.svg").iterfind(".//{*}text")}
    assert {ODD, "Five", "Setting", "Cost", "(mean of 5 runs, 95% interval)"} <= texts
    results.plot_means("failed", tmp_path / "a.PDF")
    pdf = (tmp_path / "a.PDF").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/ToUnicode" in pdf and b"/Type3" not in pdf


def test_a_sweep_has_lines_and_says_what_it_leaves_out():
    vary = {"master.p_audit": [1, 0.01], "master.select": [3, 5]}
    results = run_batch(POOL, 3, vary)
    means = batch_means(results, "audits_to_converge")
    assert (means.places, [one.name for one in means.series]) == ([1, 0.01], ["3", "5"])
    assert means.series[1].means[0] == results.estimate(1, "audits_to_converge")
    assert means.series[1].means[1].runs == 0
    assert "starts at its floor" in means.note
    three = run_batch(POOL, 1, vary | {"master.penalty": [0, 1]})
    assert len(set(batch_means(three, "cost").places)) == 8


def test_the_arena_has_a_row_for_each_master():
    arena = run_arena(POOL, 2, attack=False)
    (axes,) = arena.plot_means("failed").axes
    ranking = arena.ranking()
    assert [one.get_text() for one in axes.get_yticklabels()] == [one.title for one in ranking]
    assert list(axes.containers[0][0].get_xdata()) == [100 * one.failed.mean for one in ranking]


def test_what_cannot_be_drawn_is_refused(monkeypatch, tmp_path):
    results = run_batch(POOL.with_settings({"master.mechanism": "lead"}), 2)
    with pytest.raises(InputError, match="Did you mean 'cost'"):
        results.plot_means("cots")
    with pytest.raises(InputError, match="never audits"):
        results.plot_means("audits")
    with pytest.raises(InputError, match=r"must end in \.svg or \.pdf"):
        results.plot_means("cost", tmp_path / "a.png")
    with pytest.raises(InputError, match="2 of the 2 runs never converged"):
        run_batch(POOL.with_settings({"rounds": 2}), 2).plot_means("rounds_to_converge")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match=r"\[figures\]"):
        results.plot_means()


def test_crowded_values_are_spread_and_a_legend_reads_along_its_rows():
    floors = [0.001, 0.002, 0.005, 0.01, 0.1, 0.5]
    vary = {"master.p_audit_min": floors, "master.select": range(1, 10)}
    figure = run_batch(POOL, 1, vary).plot_means()
    assert figure.axes[0].get_xscale() == "log"
    boxes = {one.get_text(): one.get_window_extent() for one in figure.legends[0].get_texts()}
    in_order = sorted(boxes, key=lambda name: (-round(boxes[name].y0 / 5), boxes[name].x0))
    assert in_order == list("123456789")
