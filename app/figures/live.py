"""The live page's line charts. Each is drawn whole, once; the player uncovers it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from app.figures.style import Figure, literal, styled
from app.figures.thinning import thin_line, thin_marks
from app.playback.series import RESULTS, Series
from app.theme import (
    LANE_DASHES,
    NEUTRAL,
    OUTCOME_COLOURS,
    OUTCOME_TITLES,
    WORKER_COLOURS,
    rule_colour,
    translucent,
)
from simcore.engine.state import Array
from simcore.scenario import Scenario

Trace = dict[str, Any]
_PROBABILITIES = {0: "0", 0.5: "0.5", 1: "1"}
_ROW_TITLES = {**OUTCOME_TITLES, "correct": "Vote right", "unanswered": "No answer"}
_ROW_HEIGHT = 0.36


def audit_figure(scenario: Scenario, series: Series, edges: Array, band: list[Trace]) -> Figure:
    """p_A, with its floor, each audit, convergence and the events."""
    changes = sorted({0, *(e.round for e in scenario.events if "p_audit_min" in e.set)})
    floors = [scenario.master_at(number).p_audit_min for number in changes]
    floor = {"x": [*changes, scenario.rounds], "y": [*floors, floors[-1]]}
    traces = [
        *band,
        _line(floor, "Floor", NEUTRAL, width=1, dash="dash"),
        _upright([event.round for event in scenario.events], 0, 1, "Intervention", dash="dashdot"),
        _upright(_rounds_of("audited", series, edges), -0.15, -0.06, "Audit", "audited"),
        _line(thin_line(series.p_audit, edges), "p<sub>A</sub>", _colour(scenario), width=2.2),
    ]
    if converged := series.summary.rounds_to_converge:
        traces.append(_milestone(converged, "Floor reached"))
    return _figure(traces, scenario.rounds, {-0.105: "Audits"} | _PROBABILITIES, bottom=-0.18)


def cheating_figure(scenario: Scenario, series: Series, edges: Array) -> Figure:
    """Some workers' p_C, and the mean of all rational workers."""
    traces = [
        _line(thin_line(line, edges), f"Worker {worker}", WORKER_COLOURS[kind], width=1.2)
        for worker, kind, line in zip(
            series.workers, series.worker_types, series.p_cheat, strict=True
        )
    ]
    if not np.isnan(series.mean_p_cheat).all():
        mean = thin_line(series.mean_p_cheat, edges)
        traces.append(_line(mean, "Rational workers' mean", NEUTRAL, width=2.4, dash="dot"))
    return _figure(traces, scenario.rounds, _PROBABILITIES, bottom=-0.05)


def results_figure(scenario: Scenario, series: Series, edges: Array) -> Figure:
    """The share of rounds with a correct result so far, above a row for each kind of result."""
    correct = np.cumsum(series.result[1:] <= RESULTS.index("correct"))
    share = np.concatenate([[np.nan], correct / np.arange(1, len(correct) + 1)])
    line = _line(
        thin_line(share, edges), "Correct so far", OUTCOME_COLOURS["correct"], shape="linear"
    )
    traces = [line | {"hovertemplate": "Round %{x}: %{y:.1%} correct so far<extra></extra>"}]
    ticks: dict[float, str] = {0: "0%", 1: "100%"}
    for row, result in enumerate(RESULTS, 1):
        middle, reach = -row * _ROW_HEIGHT, 0.36 * _ROW_HEIGHT
        ticks[middle] = _ROW_TITLES[result]
        rounds = _rounds_of(result, series, edges)
        traces.append(
            _upright(rounds, middle - reach, middle + reach, OUTCOME_TITLES[result], result)
        )
    return _figure(traces, scenario.rounds, ticks, bottom=-4.6 * _ROW_HEIGHT, top=1.12, left=76)


def overlay_figure(
    lanes: Sequence[tuple[Scenario, Series, str]], edges: Array, parted_at: int | None
) -> Figure:
    """Every lane's p_A on one chart, and where they first part."""
    traces = [
        _line(thin_line(series.p_audit, edges), literal(label), _colour(scenario), dash=dash)
        for (scenario, series, label), dash in zip(lanes, LANE_DASHES, strict=False)
    ]
    rounds = lanes[0][0].rounds
    if parted_at:
        traces.append(_milestone(parted_at, "They part ways"))
    return _figure(traces, rounds, _PROBABILITIES, bottom=-0.05, top=1.36)  # room for the label


def band_traces(scenario: Scenario, rounds: Array, low: Array, high: Array) -> list[Trace]:
    """The area between two lines, in the run's colour."""
    edge = {"x": rounds.tolist(), "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    fill = {"fill": "tonexty", "fillcolor": translucent(_colour(scenario), 0.28)}
    return [edge | {"y": low.round(4).tolist()}, edge | fill | {"y": high.round(4).tolist()}]


def _colour(scenario: Scenario) -> str:
    return rule_colour(scenario.master.reputation)


def _rounds_of(result: str, series: Series, edges: Array) -> list[int]:
    happened = series.result == RESULTS.index(result)
    happened[0] = False
    return thin_marks(happened, edges)


def _line(points: dict[str, Any], name: str, colour: str, **look: Any) -> Trace:
    return points | {
        "name": name,
        "mode": "lines",
        "line": {"color": colour, "width": 2, "shape": "hv"} | look,
        "hovertemplate": "%{fullData.name}, round %{x}: %{y:.3f}<extra></extra>",
    }


def _upright(
    rounds: list[int], low: float, high: float, name: str, result: str = "", **look: Any
) -> Trace:
    """Strokes as one broken line, which is far cheaper to draw than as many markers."""
    points = {
        "x": [x for number in rounds for x in (number, number, None)],
        "y": [round(low, 3), round(high, 3), None] * len(rounds),
    }
    colour, width = (OUTCOME_COLOURS[result], 1.6) if result else (NEUTRAL, 1)
    trace = _line(points, name, colour, width=width, shape="linear", **look)
    return trace | {"hovertemplate": "Round %{x}: %{fullData.name}<extra></extra>"}


def _milestone(number: int, text: str) -> Trace:
    # The player writes the label once that round is reached; a cover would cut it in two.
    label = {"meta": {"label": f"{text}: round {number:,}"}}
    return _upright([number], 0, 1, text, dash="dot") | label


def _figure(
    traces: list[Trace],
    rounds: int,
    ticks: dict[float, str],
    bottom: float,
    top: float = 1.05,
    left: int = 54,
) -> Figure:
    # Fixed margins and ranges: nothing jumps, and nothing hints at the rounds still to come.
    still = {"automargin": False}
    x_axis = {"range": [0, rounds], "minallowed": 0, "maxallowed": rounds, "tickformat": ",d"}
    y_axis = {"range": [bottom, top], "tickvals": [*ticks], "ticktext": [*ticks.values()]}
    layout = {
        "margin": {"l": left, "r": 20, "t": 4, "b": 24},
        "showlegend": False,
        "hovermode": "closest",
        "xaxis": x_axis | still | {"showgrid": False, "nticks": 6, "ticklabelstandoff": 3},
        "yaxis": y_axis | still | {"fixedrange": True, "ticklabelstandoff": 4},
    }
    return styled({"data": traces, "layout": layout})
