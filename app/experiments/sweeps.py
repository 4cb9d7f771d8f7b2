"""A measure across one parameter, as lines with bands, or across two, as a heat map."""

from typing import Any

from app.experiments.cards import Card, Node, node, run_link, table
from app.experiments.distributions import overview_card
from app.experiments.labels import COLOURS, colour_of, key_label, named_value, worst_run
from app.figures.experiments import Line, Point, heat_map, lines_with_bands
from app.figures.style import Figure
from simcore.experiments.measures import CHARTED
from simcore.experiments.results import Results
from simcore.experiments.statistics import Estimate
from simcore.experiments.sweep import value_label

_NEVER = "never_converged"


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
        titles[_NEVER] = "Never converged (%)"
    for measure, title in titles.items():
        points = [_point(results, index, measure) for index in range(len(results.settings))]
        rows: list[list[Node]] = [
            [setting.label, point.text, run_link("Open the worst run", point.query)]
            for setting, point in zip(results.settings, points, strict=True)
            if point.query
        ]
        figure = _figure(results, points, as_heat_map)
        alternative = table(title, ["Setting", title, "Run"], rows)
        span = 6 if measure == _NEVER else 2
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


def _point(results: Results, index: int, measure: str) -> Point:
    runs, never = results.runs_of(index), results.never_converged_text(index)
    query = (
        worst_run(results, index, measure.replace(_NEVER, "rounds_to_converge"))[1] if runs else ""
    )
    if measure == _NEVER:
        share = 100 * results.never_converged(index) / runs if runs else float("nan")
        return Point(Estimate(share, share, share, 0, runs), never, query)
    mean = results.estimate(index, measure)
    return Point(mean, f"{mean}; never converged: {never}", query)


def _figure(results: Results, points: list[Point], as_heat_map: bool) -> Figure:
    across, *others = results.settings[0].values
    xs = _values(results, across)
    labels = [value_label(across, value) for value in xs]
    if not others:
        lines = [Line("Mean", COLOURS[0], points)]
    else:
        ys = _values(results, others[0])
        name = value_label if as_heat_map else named_value
        lines = [
            Line(
                name(others[0], y),
                "" if as_heat_map else colour_of(others[0], y, k),
                points[k :: len(ys)],
            )
            for k, y in enumerate(ys)
        ]
    if as_heat_map:
        return heat_map(labels, lines, key_label(across), key_label(others[0]))
    numeric = all(isinstance(value, int | float) for value in xs)
    return lines_with_bands(xs if numeric else labels, lines, key_label(across))


def _values(results: Results, key: str) -> list[Any]:
    return list(dict.fromkeys(setting.values[key] for setting in results.settings))
