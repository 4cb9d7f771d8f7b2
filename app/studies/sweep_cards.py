"""The cards of a sweep or a heat map."""

from app.studies.distribution_cards import overview_card
from simcore.experiments.results import Results
from simcore.figures.sweeps import NEVER_CONVERGED, sweep_figure, sweep_points
from simcore.measures import CHARTED
from simcore.reports.cards import Card, Node, node, run_link, table
from simcore.scenario.labels import key_label


def sweep_cards(results: Results, as_heat_map: bool) -> list[Card]:
    """A chart for each measure and for the share that never converged, then every mean."""
    never = sum(map(results.never_converged, range(len(results.settings))))
    share = f"{never:,} of the {len(results):,} runs never converged."
    keys = [key_label(key) for key in results.settings[0].values]
    reading = (
        "Each cell is a mean." if as_heat_map else "Lines are means, and bands their 95% intervals."
    )
    lead = node("p.muted", f"{reading} Click one to watch its worst run. {share}")
    cards = [Card("sweep", " × ".join(keys), lead=[lead], plain=True)]
    titles = {name: one.title for name, one in CHARTED.items()}
    if never:
        titles[NEVER_CONVERGED] = "Never converged (%)"
    for measure, title in titles.items():
        points = sweep_points(results, measure)
        rows: list[list[Node]] = [
            [setting.label, point.text, run_link("Open the worst run", point.query)]
            for setting, point in zip(results.settings, points, strict=True)
            if point.query
        ]
        figure = sweep_figure(results, points, as_heat_map)
        alternative = table(title, ["Setting", title, "Run"], rows)
        span = 6 if measure == NEVER_CONVERGED else 2
        cards.append(
            Card(
                f"{measure}-{'map' if as_heat_map else 'sweep'}",
                title,
                span,
                figure=figure,
                table=alternative,
            )
        )
    return [*cards, overview_card(results)]
