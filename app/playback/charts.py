"""The live charts. Each is drawn whole, once; the player uncovers it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.figures.style import Figure, literal
from app.playback.band import Band
from app.playback.series import RESULTS, Series
from app.playback.thinning import thin_line, thin_marks
from app.playback.traces import figure, line, milestone, upright
from app.theme import (
    LANE_DASHES,
    NEUTRAL,
    OUTCOME_COLOURS,
    OUTCOME_TITLES,
    WORKER_COLOURS,
    rule_colour,
)
from simcore.engine.state import Array
from simcore.scenario import Scenario

_PROBABILITIES = {0: "0", 0.5: "0.5", 1: "1"}
_ROW_TITLES = {**OUTCOME_TITLES, "correct": "Vote right", "unanswered": "No answer"}
_ROW_HEIGHT = 0.36


@dataclass(frozen=True)
class Lane:
    """What a chart is drawn from."""

    scenario: Scenario
    series: Series
    edges: Array  # of the buckets of rounds that share a pixel
    label: str
    band: Band | None

    @property
    def colour(self) -> str:
        return rule_colour(self.scenario.master.reputation)

    def rounds_with(self, result: str) -> list[int]:
        happened = self.series.result == RESULTS.index(result)
        happened[0] = False
        return thin_marks(happened, self.edges)


Drawing = tuple[str, Figure | None]  # a caption, and a figure unless the player draws bars
Draw = Callable[[Lane], Drawing]
_CHARTS: list[tuple[dict[str, str], Draw]] = []


def chart(title: str, secret: str = "") -> Callable[[Draw], Draw]:
    """Give every lane this chart. In the master's view, a `secret` is shown in its place."""

    def register(draw: Draw) -> Draw:
        _CHARTS.append(({"name": draw.__name__, "title": title, "secret": secret}, draw))
        return draw

    return register


def lane_charts(lane: Lane) -> list[dict[str, Any]]:
    """Every chart of one lane, in the page's order."""
    return [
        about | dict(zip(("caption", "figure"), draw(lane), strict=True)) for about, draw in _CHARTS
    ]


@chart("Audit probability p_A")
def audit(lane: Lane) -> Drawing:
    """p_A, with its floor, each audit, convergence and the events."""
    scenario, series = lane.scenario, lane.series
    changes = sorted({0, *(e.round for e in scenario.events if "p_audit_min" in e.set)})
    floors = [scenario.master_at(number).p_audit_min for number in changes]
    floor = {"x": [*changes, scenario.rounds], "y": [*floors, floors[-1]]}
    traces = [
        *(lane.band.traces if lane.band else []),
        line(floor, "Floor", NEUTRAL, width=1, dash="dash"),
        upright([event.round for event in scenario.events], 0, 1, "Intervention", dash="dashdot"),
        upright(lane.rounds_with("audited"), -0.15, -0.06, "Audit", "audited"),
        line(thin_line(series.p_audit, lane.edges), "p<sub>A</sub>", lane.colour, width=2.2),
    ]
    if converged := series.converged_at:
        traces.append(milestone(converged, "Floor reached"))
    caption = f"Band: {lane.band.caption}" if lane.band else "The dashed line is its floor"
    ticks = {-0.105: "Audits"} | _PROBABILITIES
    return caption, figure(traces, scenario.rounds, ticks, bottom=-0.18)


@chart("Reputation")
def reputation(_: Lane) -> Drawing:
    """Bars move in every round, which Plotly is too slow for."""
    return "Responsiveness × truthfulness. Click a worker", None


@chart("Cheating probability p_C", "The master cannot see how likely anyone is to cheat.")
def cheating(lane: Lane) -> Drawing:
    """Some workers' p_C, and the mean of all rational workers."""
    scenario, series = lane.scenario, lane.series
    traces = [
        line(thin_line(values, lane.edges), f"Worker {worker}", WORKER_COLOURS[kind], width=1.2)
        for worker, kind, values in zip(
            series.workers, series.worker_types, series.p_cheat, strict=True
        )
    ]
    if not traces:
        caption = "None: these answers are real"
    elif np.isnan(series.mean_p_cheat).all():
        caption = "Nobody here is rational, so none learns"
    else:
        rational = sum(group.count for group in scenario.workers if group.type == "rational")
        which = f"The {len(traces)} most chosen" if rational > len(traces) else "Each"
        caption = f"{which}, and the rational mean (dotted)"
        mean = thin_line(series.mean_p_cheat, lane.edges)
        traces.append(line(mean, "Rational workers' mean", NEUTRAL, width=2.4, dash="dot"))
    return caption, figure(traces, scenario.rounds, _PROBABILITIES, bottom=-0.05)


@chart("Results", "Without an audit, the master never learns whether a result was right.")
def results(lane: Lane) -> Drawing:
    """The share of rounds with a correct result so far, above a row for each kind of result."""
    correct = np.cumsum(lane.series.result[1:] <= RESULTS.index("correct"))
    share = np.concatenate([[np.nan], correct / np.arange(1, len(correct) + 1)])
    points = thin_line(share, lane.edges)
    hover = {"hovertemplate": "Round %{x}: %{y:.1%} correct so far<extra></extra>"}
    traces = [line(points, "Correct so far", OUTCOME_COLOURS["correct"], shape="linear") | hover]
    ticks: dict[float, str] = {0: "0%", 1: "100%"}
    for row, result in enumerate(RESULTS, 1):
        middle, reach = -row * _ROW_HEIGHT, 0.36 * _ROW_HEIGHT
        ticks[middle] = _ROW_TITLES[result]
        rounds, title = lane.rounds_with(result), OUTCOME_TITLES[result]
        traces.append(upright(rounds, middle - reach, middle + reach, title, result))
    bottom = -4.6 * _ROW_HEIGHT
    drawn = figure(traces, lane.scenario.rounds, ticks, bottom, top=1.12, left=76)
    return "Share correct so far, and each round", drawn


def overlay(lanes: Sequence[Lane], parted_at: int | None) -> Figure:
    """Every lane's p_A on one chart, and where they first part."""
    traces = [
        line(
            thin_line(each.series.p_audit, each.edges), literal(each.label), each.colour, dash=dash
        )
        for each, dash in zip(lanes, LANE_DASHES, strict=False)
    ]
    if parted_at:
        traces.append(milestone(parted_at, "They part ways"))
    rounds = lanes[0].scenario.rounds
    return figure(traces, rounds, _PROBABILITIES, bottom=-0.05, top=1.36)  # room for the label
