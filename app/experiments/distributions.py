"""A few settings side by side: each measure's distribution, and the paired differences."""

import math

import numpy as np

from app.experiments.cards import Card, Node, node, run_link, run_query, table
from app.experiments.labels import COLOURS, colour_of, worst_run
from app.figures.experiments import Ridge, Swarm, ridges, swarms
from simcore.engine.state import Array
from simcore.experiments.measures import CHARTED, values_of
from simcore.experiments.results import OVERVIEW_NOTE, Results
from simcore.experiments.statistics import exact

_BINS = 36
_MOST_POINTS = 3_000
_LISTED_RUNS = 100


def distribution_cards(results: Results) -> list[Card]:
    """The overview, a chart for each measure, and the single runs."""
    played = [index for index in range(len(results.settings)) if results.runs_of(index)]
    charts = [_measure_card(results, played, measure) for measure in CHARTED]
    return [overview_card(results), *charts, _runs_card(results, played)]


def overview_card(results: Results) -> Card:
    """Every setting's means, and how many of its runs never converged."""
    means = table("Means of each setting", *results.overview())
    return Card("overview", "At a glance", notes=[means, node("p.muted", OVERVIEW_NOTE)])


def _colour(results: Results, index: int) -> str:
    values = results.settings[index].values
    return colour_of(*next(iter(values.items())), index) if len(values) == 1 else COLOURS[index]


def _measure_card(results: Results, played: list[int], measure: str) -> Card:
    title = CHARTED[measure].title
    rows = {index: results.rows_of(index) for index in played}
    everything = np.concatenate([values_of(one, measure) for one in rows.values()])
    start, width = _bins(everything[~np.isnan(everything)])
    drawn: list[Ridge] = []
    listed: list[list[Node]] = []
    worst: list[Node] = []
    for index in played:
        setting, values = results.settings[index], values_of(rows[index], measure)
        order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
        places = ((values[order] - start) // width).astype(int)
        bins, firsts, counts = np.unique(places, return_index=True, return_counts=True)
        lows, highs = values[order[firsts]], values[tops := order[firsts + counts - 1]]
        spans = [_span(low, high) for low, high in zip(lows, highs, strict=True)]
        queries = [run_query(setting.values, seed) for seed in rows[index]["seed"][tops]]
        centres = (start + (bins + 0.5) * width).tolist()
        mean, colour = results.estimate(index, measure), _colour(results, index)
        drawn.append(Ridge(setting.label, colour, centres, counts.tolist(), spans, queries, mean))
        listed += [
            [setting.label, span, f"{count:,}", run_link("Open the highest", query)]
            for span, count, query in zip(spans, counts, queries, strict=True)
        ]
        value, query = worst_run(results, index, measure)
        worst.append(
            run_link(f"{setting.label} {'never' if math.isnan(value) else exact(value)}", query)
        )
    if everything.any():
        findings = [
            node("li.clear" if difference.is_clear else "li", difference.sentence)
            for difference in results.differences(measure)
        ]
        notes = [node("p.worst", "Open the worst run:", *worst), node("ul.findings", *findings)]
    else:
        notes = [node("p.muted", "None in any run, so there is no clear difference.")]
    alternative = table(title, ["Setting", title, "Runs", "Run"], listed)
    return Card(measure, title, 2, figure=ridges(drawn, width), table=alternative, notes=notes)


def _bins(values: Array) -> tuple[float, float]:
    """Where the bins start, and their width. Whole numbers never fall on an edge."""
    if not len(values):
        return 0.0, 1.0
    low, extent = float(values.min()), float(np.ptp(values))
    if extent and (values % 1).any():
        return low - extent / _BINS / 2, extent / _BINS
    return low - 0.5, max(1, math.ceil(extent / _BINS))


def _span(low: float, high: float) -> str:
    return exact(low) if low == high else f"{exact(low)} to {exact(high)}"


def _runs_card(results: Results, played: list[int]) -> Card:
    drawn, listed, share = [], [], _MOST_POINTS // len(results.settings)
    for index in played:
        setting, rows = results.settings[index], results.rows_of(index)
        failed = rows["wrong"] + rows["unanswered"]
        worst = np.argsort(-failed, kind="stable")[:_LISTED_RUNS]
        shown = np.union1d(np.arange(min(len(rows), share)), worst)
        seeds, costs, failures = (
            one[shown].tolist() for one in (rows["seed"], rows["cost"], failed)
        )
        prefix = run_query(setting.values, 0).removesuffix("0")
        queries = [f"{prefix}{seed}" for seed in seeds]
        drawn.append(Swarm(setting.label, _colour(results, index), costs, failures, seeds, queries))
        listed += [
            [setting.label, run_link(str(seed), f"{prefix}{seed}"), exact(cost), f"{count:,}"]
            for seed, cost, count in zip(
                rows["seed"][worst], rows["cost"][worst], failed[worst], strict=True
            )
        ]
    headings = ["Setting", "Seed", "Cost", "Wrong or unanswered"]
    which = (
        "one run"
        if results.batch.runs <= share
        else f"one of the first {share:,} or worst {_LISTED_RUNS} runs"
    )
    return Card(
        "runs",
        "Run by run",
        lead=[node("p.muted", f"Each point is {which}. Click it to watch that very run.")],
        figure=swarms(drawn, *headings[2:]),
        table=table("The worst runs of each setting", headings, listed),
    )
