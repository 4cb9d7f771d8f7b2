"""The charts of one run. Each is drawn whole, once; the player uncovers it round by round."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from simcore.classroom.choices import share_who_cheated
from simcore.declarations import Kept, label_of
from simcore.engine.state import Array
from simcore.explain.kept import drawn_number
from simcore.explain.students import stays
from simcore.figures.colours import (
    LANE_DASHES,
    NEUTRAL,
    OUTCOME_COLOURS,
    OUTCOME_TITLES,
    group_colours,
    master_colour,
    translucent,
)
from simcore.figures.scales import Scale, growing_scales, round_up
from simcore.figures.series import RESULTS, Series
from simcore.figures.stints import Stint, stints
from simcore.figures.style import Figure, literal
from simcore.figures.thinning import thin_line, thin_marks
from simcore.figures.traces import Band, Trace, figure, line, milestone, upright
from simcore.masters import Mechanism
from simcore.scenario import WORKER_TYPES, Scenario
from simcore.scenario.model import asks_in_turn
from simcore.scenario.turnover import group_finder
from simcore.wording import joined, number
from simcore.wording.vocabulary import Vocabulary, words_for

_PROBABILITIES = {0: "0", 0.5: "0.5", 1: "1"}  # percentages are kept for shares of results
_ROW_TITLES = {**OUTCOME_TITLES, "correct": "Vote right", "unanswered": "No answer"}
_ROW_HEIGHT = 0.36
_AVERAGED = 20  # tasks
_REPLIES_TO_COME = "This will show how many replies each task takes."
_MARKS_TO_COME = "Each round leaves a mark here, to show how its task ended."
# In a lane's row each result has a height of its own, so that colour is not the only cue.
_REACHES = {
    "correct": (-0.06, 0.06),
    "audited": (0.0, 0.24),
    "unanswered": (-0.24, 0.0),
    "wrong": (-0.24, 0.24),
}


@dataclass(frozen=True)
class Lane:
    """What a chart is drawn from."""

    scenario: Scenario
    series: Series
    edges: Array  # of the buckets of rounds that share a pixel
    label: str
    band: Band | None = None
    own_colour: str = ""  # among other lanes
    counts_replies: bool = False  # since a lane beside it asks in turn

    @property
    def colour(self) -> str:
        return self.own_colour or master_colour(self.scenario.master)

    @property
    def say(self) -> Vocabulary:
        """The words that its results are told in."""
        return words_for(self.scenario)

    @property
    def rounds(self) -> tuple[int, int]:
        """The ends of its time axis."""
        return self.series.start, self.scenario.rounds

    @cached_property
    def floors(self) -> dict[int, float]:
        """The least that p_A may be, by the round from which that holds."""
        changes = sorted({0, *(e.round for e in self.scenario.events if "p_audit_min" in e.set)})
        return {first: self.scenario.master_at(first).p_audit_min for first in changes}

    @cached_property
    def stints(self) -> list[Stint]:
        """Those of its masters that play any of its rounds."""
        return [stint for stint in stints(self.scenario) if stint.last > self.series.start]

    @property
    def has_floor(self) -> bool:
        """Whether a master with a falling chance of an audit plays any of its rounds."""
        return any(stint.kind.has_floor for stint in self.stints)

    @property
    def charts(self) -> dict[str, "Chart"]:
        """Those that mean something under its masters, and one for each number they remember."""
        return {name: one for name, one in CHARTS.items() if one.suits(self)} | {
            f"memory-{kind.name}-{kept.name}": _memory_chart(kind, kept)
            for _, _, kind in self.stints
            for kept in kind.remembers
        }

    @cached_property
    def p_audit(self) -> Array:
        """p_A, which is NaN under a rival."""
        values = self.series.p_audit.copy()
        for stint in stints(self.scenario):
            if not stint.kind.has_floor:
                values[self._places(stint)] = np.nan
        return values

    @property
    def fell_to_floor_at(self) -> int | None:
        """As the series has it, but the paper's master does not fall from a rival's audit rate."""
        reached = self.series.converged_at
        if not reached or all(stint.first != reached for stint in self.stints):
            return self.series.fell_to_floor_at
        master = self.scenario.master_at(reached)
        return reached if master.p_audit > master.p_audit_min else None

    @cached_property
    def mean_replies(self) -> Array:
        """The mean over the latest few tasks."""
        totals = np.cumsum(self.series.replies, dtype=float)
        tasks = np.arange(1, len(totals))
        before = np.maximum(tasks - _AVERAGED, 0)
        return np.concatenate([[np.nan], (totals[1:] - totals[before]) / (tasks - before)])

    def scales(self, stint: Stint) -> list[Scale]:
        """For the bars of a rival's first number."""
        places, start = self._places(stint), stint.kind.keeps[0].start
        lows, highs = self.series.lowest[places], self.series.highest[places]
        return growing_scales(stint.first, np.fmin(lows, start), np.fmax(highs, start))

    def points(self, values: Array) -> dict[str, list[Any]]:
        """One of the series' arrays as a line's x and y."""
        points = thin_line(values, self.edges)
        return points | {"x": [self.series.start + index for index in points["x"]]}

    def remembered(self, kind: Mechanism, kept: Kept) -> Array:
        """One of a master's numbers, which is NaN while another master is in charge."""
        values = np.full(len(self.series.result), np.nan)
        for places in (self._places(one) for one in self.stints if one.kind == kind):
            values[places] = self.series.memory[kept.name][places]
        return np.where(np.isfinite(values), values, np.nan)

    def rounds_with(self, result: str) -> list[int]:
        happened = self.series.result == RESULTS.index(result)
        return self._thinned(happened, self.series.audit_errors if result == "audited" else [])

    def rounds_with_a_ban(self) -> list[int]:
        rounds = [round_number for round_number, _ in self.series.bans]
        return self._thinned(np.zeros(len(self.series.result), bool), rounds)

    def _thinned(self, happened: Array, more_rounds: list[int]) -> list[int]:
        happened[np.array(more_rounds, int) - self.series.start] = True
        happened[0] = False
        return [self.series.start + index for index in thin_marks(happened, self.edges)]

    def _places(self, stint: Stint) -> slice:
        start = self.series.start
        return slice(max(stint.first - start, 0), max(stint.last - start + 1, 0))


Drawing = tuple[str, Figure | None]  # a caption, and a figure unless the player draws bars
Draw = Callable[[Lane], Drawing]


class Chart(NamedTuple):
    """One of the views of a run. In the master's view, a `secret` is shown in its place."""

    title: str
    secret: str
    draw: Draw
    suits: Callable[[Lane], bool]


CHARTS: dict[str, Chart] = {}  # by name, in the page's order


def chart(
    title: str, secret: str = "", suits: Callable[[Lane], bool] = lambda _: True
) -> Callable[[Draw], Draw]:
    """Give this chart, under the function's name, to every lane that it `suits`."""

    def register(draw: Draw) -> Draw:
        CHARTS[draw.__name__] = Chart(title, secret, draw, suits)
        return draw

    return register


@chart("Audit probability p_A", suits=lambda lane: lane.has_floor)
def audit(lane: Lane) -> Drawing:
    """p_A, with its floor, each audit, convergence and the events."""
    scenario, series = lane.scenario, lane.series
    traces = [
        *(lane.band.traces if lane.band else []),
        line(_floor(lane), "Floor", NEUTRAL, width=1, dash="dash"),
        _interventions(scenario, 1),
        upright(lane.rounds_with("audited"), -0.22, -0.1, "Audit", "audited"),
        line(lane.points(lane.p_audit), "p<sub>A</sub>", lane.colour, width=2.2),
    ]
    if reached := lane.fell_to_floor_at:
        traces.append(milestone(reached, "Floor reached"))
    caption = "How often the master checks (dashed: minimum)"
    ticks = {-0.16: "Audits"} | _PROBABILITIES
    at_first = f"The chance of an audit starts at {number(series.p_audit[0])}."
    if len(lane.stints) > 1:
        caption = "Only the paper's master has one (dashed: minimum)"
    if not lane.stints[0].kind.has_floor:
        at_first = "This line begins when the paper's master takes over."
    drawn = figure(traces, lane.rounds, ticks, (-0.26, 1.05), at_first=at_first)
    return f"Band: {lane.band.caption}" if lane.band else caption, drawn


@chart("Replies", suits=lambda lane: lane.counts_replies or asks_in_turn(lane.scenario))
def replies(lane: Lane) -> Drawing:
    """How many answers each task took, which is how most rivals pay for being sure."""
    counts = np.concatenate([[np.nan], lane.series.replies[1:]])
    top = _top(counts)
    traces = [
        _interventions(lane.scenario, top),
        line(lane.points(counts), "Replies", translucent(lane.colour, 0.35), width=1),
        line(lane.points(lane.mean_replies), "Recent mean", lane.colour, width=2.2),
        *(milestone(stint.first, "New master", top) for stint in lane.stints[1:2]),
    ]
    caption = f"For each task, and the mean of the last {_AVERAGED}"
    return caption, _counts_figure(traces, lane, top)


@chart(
    "Reputation",
    suits=lambda lane: any(
        one.kind.has_reputation or drawn_number(one.kind) for one in lane.stints
    ),
)
def reputation(lane: Lane) -> Drawing:
    """Bars move in every round, which Plotly is too slow for. A rival's have its own title."""
    return lane.say("Trust after this round: replying × honesty"), None


@chart("Cheating probability p_C", "The master cannot see how likely anyone is to cheat.")
def cheating(lane: Lane) -> Drawing:
    """Some workers' p_C, and the mean of all rational workers."""
    scenario, series = lane.scenario, lane.series
    traces = [
        _workers_line(lane, worker, kind, values)
        for worker, kind, values in zip(
            series.workers, series.worker_types, series.p_cheat, strict=True
        )
    ]
    if students := _students_line(lane):
        traces.append(students)
        caption = "The thick line is the share of the students who chose to cheat"
    elif series.lies:
        traces += [_lies_line(lane, kind) for kind in series.lies]
        caption = f"Thick: how often {joined([*series.lies])} lied in the last {_AVERAGED} rounds"
    elif not traces:
        caption = "None: these answers are real"
    elif "faulty" in series.worker_types and np.isnan(series.mean_p_cheat).all():
        caption = lane.say("For a faulty worker, this is its rate of mistakes")
    elif np.isnan(series.mean_p_cheat).all():
        caption = "Nobody here is rational, so none learns"
    else:
        rational = sum(group.count for group in scenario.workers if group.type == "rational")
        which = f"The {len(traces)} most chosen" if rational > len(traces) else "Each worker"
        caption = f"{which}, with the rational workers' mean dotted"
        mean = lane.points(series.mean_p_cheat)
        traces.append(line(mean, "Rational workers' mean", NEUTRAL, width=2.4, dash="dot"))
    at_first = "The dots show how likely the workers are to cheat at first."
    if students:
        at_first = "This will show how many of the students chose to cheat in each round."
    elif series.lies:
        at_first = f"This will show how often the {joined(list(series.lies))} workers lie."
    elif not traces:
        at_first = "Recorded workers have no cheating probability."
    return caption, figure(traces, lane.rounds, _PROBABILITIES, (-0.05, 1.05), at_first=at_first)


@chart("Results", "Without an audit, the master never learns whether a result was right.")
def results(lane: Lane) -> Drawing:
    """The share of rounds with a correct result so far, above a row for each kind of result."""
    correct = np.cumsum(lane.series.result[1:] <= RESULTS.index("correct"))
    share = np.concatenate([[np.nan], correct / np.arange(1, len(correct) + 1)])
    points, say = lane.points(share), lane.say
    hover = {"hovertemplate": "Round %{x}: %{y:.1%} " + say("correct so far") + "<extra></extra>"}
    so_far = line(points, say("Correct so far"), OUTCOME_COLOURS["correct"], shape="linear")
    traces = [so_far | hover]
    ticks: dict[float, str] = {0: "0%", 1: "100%"}
    audits = any(stint.kind.audits for stint in lane.stints)
    rows = [result for result in RESULTS if audits or result != "audited"]
    for row, result in enumerate(rows, 1):
        middle, reach = -row * _ROW_HEIGHT, 0.36 * _ROW_HEIGHT
        ticks[middle] = say(_ROW_TITLES[result])
        rounds, title = lane.rounds_with(result), say(OUTCOME_TITLES[result])
        traces.append(upright(rounds, middle - reach, middle + reach, title, result))
    if any(stint.kind.bans for stint in lane.stints):
        rows.append("ban")
        middle = -len(rows) * _ROW_HEIGHT
        ticks[middle] = "Ban"
        traces.append(upright(lane.rounds_with_a_ban(), middle - reach, middle + reach, "Ban"))
    bottom = -(len(rows) + 0.6) * _ROW_HEIGHT
    drawn = figure(traces, lane.rounds, ticks, (bottom, 1.12), 76, _MARKS_TO_COME)
    return say("The share correct so far, and how each task ended"), drawn


def overlay(lanes: Sequence[Lane], parted_at: int | None) -> Figure | None:
    """The p_A of every lane that has one, and where the lanes first part."""
    if not any(each.has_floor for each in lanes):
        return None
    traces = [trace for each in lanes if each.band for trace in each.band.traces]
    traces += [
        line(each.points(each.p_audit), literal(each.label), each.colour, dash=dash)
        for each, dash in zip(lanes, LANE_DASHES, strict=False)
        if each.has_floor
    ]
    if parted_at and all(each.has_floor for each in lanes):
        traces.append(milestone(parted_at, "They part ways"))
    whose = "each master" if all(each.has_floor for each in lanes) else "the paper's master"
    at_first = f"The dots show how often {whose} checks at first."
    y_range = (-0.05, 1.3)  # with room for the label
    return figure(traces, lanes[0].rounds, _PROBABILITIES, y_range, at_first=at_first)


def replies_by_lane(lanes: Sequence[Lane]) -> Figure:
    """Every lane's recent replies for each task, on one chart."""
    traces = [
        line(each.points(each.mean_replies), literal(each.label), each.colour, dash=dash)
        for each, dash in zip(lanes, LANE_DASHES, strict=False)
    ]
    return _counts_figure(traces, lanes[0], max(_top(each.mean_replies) for each in lanes))


def results_by_lane(lanes: Sequence[Lane]) -> Figure:
    """Every lane's results on one chart, with a row for each lane."""
    traces = [
        upright(lane.rounds_with(result), low - row, high - row, title, result)
        for row, lane in enumerate(lanes)
        for result, (low, high) in _REACHES.items()
        for title in [f"{literal(lane.label)}: {lane.say(OUTCOME_TITLES[result]).lower()}"]
    ]
    ticks: dict[float, str] = {-row: literal(lane.label) for row, lane in enumerate(lanes)}
    y_range = (0.73 - len(lanes), 0.73)  # with room for a name over each row
    return figure(traces, lanes[0].rounds, ticks, y_range, at_first=_MARKS_TO_COME)


def _memory_chart(kind: Mechanism, kept: Kept) -> Chart:
    def draw(lane: Lane) -> Drawing:
        values, label = lane.remembered(kind, kept), literal(label_of(kept))
        low = -round_up(-np.nanmin(values, initial=0))
        high = round_up(np.nanmax(values, initial=0)) or (0 if low else 1)
        ticks = {end: number(end) for end in (low, 0 if low and high else (low + high) / 2, high)}
        room, traces = 0.05 * (high - low), [line(lane.points(values), label, lane.colour)]
        at_first = f"It starts at {number(kept.start)}."
        drawn = figure(traces, lane.rounds, ticks, (low - room, high + room), at_first=at_first)
        return kept.help or f"What “{kind.title}” remembers", drawn

    return Chart(label_of(kept), "", draw, lambda _: True)


def _workers_line(lane: Lane, worker: int, kind: str, values: Array) -> Trace:
    group = group_finder(lane.scenario)(worker).name
    colour = group_colours(lane.scenario).get(group, WORKER_TYPES[kind].colour)
    name = f"Worker {worker} ({group})" if group else f"Worker {worker}"
    return line(lane.points(values), literal(name), colour, width=1.2)


def _lies_line(lane: Lane, kind: str) -> Trace:
    """A behaviour may have no chance of lying to show, so its deeds are counted."""
    totals = np.cumsum(lane.series.lies[kind], axis=1, dtype=float)
    lies, replies = totals - totals[:, np.maximum(np.arange(totals.shape[1]) - _AVERAGED, 0)]
    shares = np.divide(lies, replies, out=np.full(len(lies), np.nan), where=replies > 0)
    return line(lane.points(shares), f"Lies of {kind}", WORKER_TYPES[kind].colour, width=3)


def _students_line(lane: Lane) -> Trace | None:
    """Students have no p_C, but all of them choose in every round."""
    if not stays(lane.scenario):
        return None
    shares = np.concatenate([[np.nan], share_who_cheated(lane.scenario)])
    points = lane.points(shares[lane.series.start : lane.scenario.rounds + 1])
    return line(points, "Students who cheated", WORKER_TYPES["student"].colour, width=3)


def _floor(lane: Lane) -> dict[str, list[Any]]:
    """The floor's line, which is broken while a rival is in charge."""
    rounds = sorted({*lane.floors, *(stint.first for stint in lane.stints)})
    masters = map(lane.scenario.master_at, (max(first, 1) for first in rounds))
    points: list[tuple[int, float | None]] = []
    for first, master in zip(rounds, masters, strict=True):
        if master.kind.has_floor:
            points.append((first, lane.floors.get(first, master.p_audit_min)))
        elif points and points[-1][1] is not None:
            points += [(first - 1, points[-1][1]), (first, None)]
    points.append((lane.scenario.rounds, points[-1][1]))
    return {"x": [x for x, _ in points], "y": [y for _, y in points]}


def _interventions(scenario: Scenario, top: float) -> Trace:
    rounds = [event.round for event in scenario.events]
    return upright(rounds, 0, top, "Intervention", dash="dashdot")


def _top(counts: Array) -> int:
    """An even number, so that the tick halfway is a whole one."""
    most = float(np.nanmax(counts))
    step = max(2, int(round_up(most / 10)) * 2)
    return step * max(1, math.ceil(most / step))


def _counts_figure(traces: list[Trace], lane: Lane, top: int) -> Figure:
    ticks: dict[float, str] = {count: f"{count:,}" for count in (0, top // 2, top)}
    return figure(traces, lane.rounds, ticks, (-0.05 * top, 1.08 * top), at_first=_REPLIES_TO_COME)
