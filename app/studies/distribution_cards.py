"""A few settings side by side: each measure's distribution, and the paired differences."""

import math

import numpy as np

from simcore.experiments.results import OVERVIEW_NOTE, Results
from simcore.experiments.statistics import exact
from simcore.figures.distributions import Swarm, histograms, played_settings, ridges, swarms
from simcore.figures.settings import run_query, setting_colour, worst_run
from simcore.measures import CHARTED, values_of
from simcore.reports.cards import Card, Node, node, run_link, table

_MOST_POINTS = 3_000
_LISTED_RUNS = 100


def distribution_cards(results: Results) -> list[Card]:
    """The overview, a chart for each measure, and the single runs."""
    played = played_settings(results)
    charts = [_measure_card(results, played, measure) for measure in CHARTED]
    return [overview_card(results), *charts, _runs_card(results, played)]


def overview_card(results: Results) -> Card:
    """Every setting's means, and how many of its runs never converged."""
    means = table("Means of each setting", *results.overview())
    return Card("overview", "At a glance", notes=[means, node("p.muted", OVERVIEW_NOTE)])


def _measure_card(results: Results, played: list[int], measure: str) -> Card:
    title, (drawn, width) = CHARTED[measure].title, histograms(results, measure)
    listed = [
        [ridge.name, span, f"{count:,}", run_link("Open the highest", query)]
        for ridge in drawn
        for span, count, query in zip(ridge.spans, ridge.counts, ridge.queries, strict=True)
    ]
    if any(values_of(results.rows_of(index), measure).any() for index in played):
        worst = [_worst_link(results, index, measure) for index in played]
        findings = [
            node("li.clear" if difference.is_clear else "li", difference.sentence)
            for difference in results.differences(measure)
        ]
        notes = [node("p.worst", "Open the worst run:", *worst), node("ul.findings", *findings)]
    else:
        notes = [node("p.muted", "None in any run, so there is no clear difference.")]
    alternative = table(title, ["Setting", title, "Runs", "Run"], listed)
    return Card(measure, title, 2, figure=ridges(drawn, width), table=alternative, notes=notes)


def _worst_link(results: Results, index: int, measure: str) -> Node:
    value, query = worst_run(results, index, measure)
    shown = "never" if math.isnan(value) else exact(value)
    return run_link(f"{results.settings[index].label} {shown}", query)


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
        drawn.append(
            Swarm(setting.label, setting_colour(results, index), costs, failures, seeds, queries)
        )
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
