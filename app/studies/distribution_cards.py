"""A few settings side by side: each measure's distribution, and the paired differences."""

import math
from itertools import combinations

import numpy as np

from app.studies.folding import empty_measures, with_empty_folded
from app.studies.group_card import group_card
from app.studies.overview_card import overview_card
from app.studies.verdict_card import batch_verdict_card
from simcore.experiments.convergence import Convergence
from simcore.experiments.moments import Moments
from simcore.experiments.relevance import measures_for
from simcore.experiments.results import Results
from simcore.experiments.statistics import exact
from simcore.figures.distributions import Swarm, histograms, played_settings, ridges, swarms
from simcore.figures.settings import run_query, setting_colour, worst_run
from simcore.measures import COMPARED
from simcore.reports.cards import Card, Node, csv_offer, cut, needs_site, node, run_link, table

_MOST_POINTS = 3_000
_LISTED_RUNS = 100
_MOST_PAIRS = 6
_READING = (
    "Bars count runs, a dot marks one too low to see, and the triangle is the mean.",
    needs_site(" Click a bar or a dot to open its highest run."),
)


def distribution_cards(results: Results) -> list[Card]:
    """The overview, a chart for each measure, the single runs and the verdict."""
    convergence, moments = Convergence(results), Moments(results)
    played, empty = played_settings(results), empty_measures(results, convergence)
    measures = measures_for(results.settings)
    # The worst runs come first, so that the bars cannot use up what `moments` may replay.
    worst = {
        name: [
            _worst_link(results, place, name, moments)
            for place in played
            if not convergence.is_void(place, name)
        ]
        for name in measures
    }
    charts = {}
    for measure in measures:
        notes = [node("p.muted", text) for text in convergence.cautions(measure)]
        if measure not in empty:
            notes.append(needs_site(node("p.worst", "Open the worst run:", *worst[measure])))
            notes.append(_findings(results, convergence, measure))
        charts[measure] = _measure_card(results, measure, moments, notes)
    return [
        overview_card(results, convergence, empty),
        group_card(results),
        Card("spread", "How the runs differ", lead=[node("p.muted", *_READING)], plain=True),
        *with_empty_folded(results, convergence, charts, empty),
        _runs_card(results, played),
        batch_verdict_card(results, above_pairs=True),
    ]


def _measure_card(results: Results, measure: str, moments: Moments, notes: list[Node]) -> Card:
    title = results.say(COMPARED[measure].title)
    drawn, width = histograms(results, measure, moments)
    listed = [
        [ridge.name, span, f"{count:,}", run_link("Open the highest", query)]
        for ridge in drawn
        for span, count, query in zip(ridge.spans, ridge.counts, ridge.queries, strict=True)
    ]
    alternative = table(title, ["Setting", title, "Runs", "Run"], listed, ends_in_links=True)
    return Card(measure, title, figure=ridges(drawn, width), table=alternative, notes=notes)


def _findings(results: Results, convergence: Convergence, measure: str) -> Node:
    """Every two settings compared. Of many, only those with the first are shown at once."""
    places = [k for k in range(len(results.settings)) if not convergence.is_void(k, measure)]
    pairs = list(combinations(places, 2))
    is_cut, items = len(pairs) > _MOST_PAIRS, []
    for first, second in pairs:
        sentence, is_clear = convergence.comparison(second, first, measure)
        is_hidden = is_cut and first != places[0]
        items.append(node("li" + ".clear" * is_clear + ".rest" * is_hidden, sentence))
    findings = node("ul.findings", *items)
    note = "These compare each setting only with the first."
    return cut(f"pairs of {measure}", note, len(pairs), findings) if is_cut else findings


def _worst_link(results: Results, index: int, measure: str, moments: Moments) -> Node:
    value, query = worst_run(results, index, measure, moments)
    label = results.settings[index].label
    if not results.rows_of(index)[measure].any() and not math.isnan(value):
        return node("span", f"{label}: none")  # no run is worse than another
    return run_link(f"{label}: {'never' if math.isnan(value) else exact(value)}", query)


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
        # Both axes are totals of the whole run, so it opens at its end.
        unseeded = run_query(setting.values, 0).removesuffix("0")
        prefix = f"round={setting.scenario.rounds}&{unseeded}"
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
    headings = ["Setting", "Seed", "Cost", results.say("Wrong or unanswered")]
    most = max(map(results.runs_of, played))
    everything = f"Download all {len(results):,} runs"
    lead = [
        node("p.muted", "Each point is one run.", needs_site(" Click it to open that very run."))
    ]
    if most > share:
        left_out = f"Only each setting's first {share:,} and worst {_LISTED_RUNS} runs are drawn."
        lead.append(csv_offer(left_out, everything))
    alternative = table("The worst runs of each setting", headings, listed)
    if most > _LISTED_RUNS:
        left_out = (
            f"This lists only the {_LISTED_RUNS} runs of each setting that failed most often."
        )
        alternative = node("div", csv_offer(left_out, everything), alternative)
    figure = swarms(drawn, *headings[2:])
    return Card("runs", "Run by run", lead=lead, figure=figure, table=alternative)
