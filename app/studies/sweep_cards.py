"""The cards of a sweep or a heat map."""

from app.studies.folding import empty_measures, with_empty_folded
from app.studies.overview_card import overview_card
from app.studies.verdict_card import batch_verdict_card
from simcore.experiments.convergence import Convergence
from simcore.experiments.moments import Moments
from simcore.experiments.relevance import any_lacks_floor, measures_for
from simcore.experiments.results import Results
from simcore.experiments.sweep import column_label
from simcore.figures.sweeps import NEVER_CONVERGED, UNORDERED, sweep_figure, sweep_points
from simcore.reports.cards import Card, Node, needs_site, node, run_link, table


def sweep_cards(results: Results, as_heat_map: bool) -> list[Card]:
    """A chart for each measure and for the share that never converged, then every mean."""
    places = () if any_lacks_floor(results.settings) else range(len(results.settings))
    never = sum(map(results.never_converged, places))
    share = f" {never:,} of the {len(results):,} runs never converged." if never else ""
    keys = [column_label(key) for key in results.settings[0].values]
    reading = "Lines are means, and bands their 95% intervals."
    if as_heat_map:
        reading = "Each cell is a mean."
    elif next(iter(results.settings[0].values)) in UNORDERED:
        reading = "Dots are means, and bars their 95% intervals."
    lead = node("p.muted", reading, needs_site(" Click one to watch its worst run."), share)
    titles = {name: results.say(one.title) for name, one in measures_for(results.settings).items()}
    if never:
        titles[NEVER_CONVERGED] = "Never converged (%)"
    convergence, moments, charts = Convergence(results), Moments(results), {}
    for measure, title in titles.items():
        points = sweep_points(results, measure, moments)
        rows: list[list[Node]] = [
            [setting.label, point.text, point.query and run_link("Open the worst run", point.query)]
            for setting, point in zip(results.settings, points, strict=True)
        ]
        charts[measure] = Card(
            f"{measure}-{'map' if as_heat_map else 'sweep'}",
            title,
            figure=sweep_figure(results, points, as_heat_map),
            table=table(title, ["Setting", title, "Run"], rows, ends_in_links=True),
            notes=[node("p.muted", text) for text in convergence.cautions(measure)],
        )
    empty = empty_measures(results, convergence)
    return [
        Card("sweep", " × ".join(keys), lead=[lead], plain=True),
        *with_empty_folded(results, convergence, charts, empty),
        overview_card(results, convergence, empty),
        batch_verdict_card(results),
    ]
