"""Draws means with their intervals for print, as SVG or PDF whose text stays text."""

import io
import os
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from simcore import optional
from simcore.errors import InputError, quote
from simcore.experiments.statistics import Estimate
from simcore.figures.means import Means

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}  # so that equal runs give one file
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "trustpool",
    "pdf.fonttype": 42,  # TrueType, since publishers refuse Type 3
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e7ec",
    "legend.frameon": False,
}
# A second cue, for print in grey.
_MARKERS, _DASHES = "osD^vPX*h", ("-", "--", ":", "-.")
# In inches.
_WIDTH, _CHART_HEIGHT, _AROUND_ROWS, _LINE, _ROW_GAP, _DOT = 6.0, 3.4, 0.9, 0.165, 0.1, 0.09
_BESIDE_NAMES = 3.5  # the least room, so that the title of the means fits
# In characters.
_NAME_WIDTH, _TITLE_WIDTH, _NOTE_WIDTH, _LEGEND_WIDTH = 32, 44, 90, 60
_LOG_SPAN = 1_000  # values this many times apart get a logarithmic axis
_CROWDED = 0.05  # and so do those of which half lie in this first share of a plain axis
_MOST_MARKED = 40  # points on a line; more get a band in place of bars
_styling = threading.Lock()  # Matplotlib's settings belong to the whole process


def format_of(path: str | os.PathLike[str], key: str = "path") -> str:
    """`svg` or `pdf`, by the file's ending. It also checks that Matplotlib is there."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise InputError(f"{quote(str(path))} must end in .svg or .pdf.", key)
    optional.matplotlib()
    return ending


def draw(means: Means, path: str | os.PathLike[str] | None = None) -> "Figure":
    """The figure, which is first saved to `path` if there is one."""
    ending = "" if path is None else format_of(path)
    with _our_style():
        figure = _figure(means)
        if path is not None:
            Path(path).write_bytes(_content(figure, ending))
    return figure


def picture(means: Means, ending: str) -> bytes:
    """The content of its file, in one of the `FORMATS`."""
    with _our_style():
        return _content(_figure(means), ending)


@contextmanager
def _our_style() -> Iterator[None]:
    optional.matplotlib()
    from matplotlib import style

    with _styling, style.context(["default", _STYLE]):
        yield


def _content(figure: "Figure", ending: str) -> bytes:
    figure.savefig(content := io.BytesIO(), format=ending, metadata=FORMATS[ending])
    return content.getvalue()


def _figure(means: Means) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    axes = figure.add_subplot()
    height = _rows(axes, means) if means.has_rows else _lines(axes, means)
    if means.legend:
        height += _legend(figure, axes, means)
    if means.note:
        note = _wrapped(means.note, _NOTE_WIDTH)
        figure.supxlabel(note, x=0.01, ha="left", size=7.5, color="#4a5260", parse_math=False)
        height += _height(note)
    widest = max(label.get_window_extent().width for label in axes.get_yticklabels()) / figure.dpi
    figure.set_size_inches(max(_WIDTH, widest + _BESIDE_NAMES), height)
    _thin_the_ticks(figure, axes)
    return figure


def _rows(axes: "Axes", means: Means) -> float:
    """A row for each place, as high as its name needs. Gives the figure's height."""
    names, count = [_wrapped(name, _NAME_WIDTH) for name in means.places], len(means.series)
    heights = [max(_height(name), count * _DOT) + _ROW_GAP for name in names]
    edges = [0.0, *accumulate(heights)]
    middles = [(top + bottom) / 2 for top, bottom in pairwise(edges)]
    for place, series in enumerate(means.series):
        ys = [middle + (place - (count - 1) / 2) * _DOT for middle in middles]
        xs = [one.mean for one in series.means]
        axes.errorbar(xs, ys, xerr=_margins(series.means), ls="", **_look(series.colour, place))
    axes.set_yticks(middles, names, parse_math=False)
    axes.set_ylim(edges[-1], 0)
    axes.tick_params(axis="y", length=0, pad=6)
    axes.grid(axis="both" if count == 1 else "x")
    for edge in edges[1:-1] if count > 1 else ():
        axes.axhline(edge, color="#c5cad3", linewidth=0.5)
    across = _wrapped(means.across, _TITLE_WIDTH // 2)
    axes.set_xlabel(means.measure, parse_math=False)
    axes.set_ylabel(across, parse_math=False)
    axes.xaxis.set_major_formatter(_number)
    title_length = 0.08 * max(map(len, across.splitlines()))
    return max(edges[-1], title_length) + _AROUND_ROWS


def _lines(axes: "Axes", means: Means) -> float:
    """A line for each series. Gives the figure's height."""
    order = sorted(range(len(means.places)), key=means.places.__getitem__)
    xs = [means.places[k] for k in order]
    for place, series in enumerate(means.series):
        points, dash = [series.means[k] for k in order], _DASHES[place % len(_DASHES)]
        ys, look = [one.mean for one in points], _look(series.colour, place)
        if len(xs) <= _MOST_MARKED:
            axes.errorbar(xs, ys, yerr=_margins(points), ls=dash, **look)
        else:
            axes.errorbar(xs, ys, ls=dash, markevery=0.1, **look)
            lows, highs = [one.low for one in points], [one.high for one in points]
            axes.fill_between(xs, lows, highs, color=series.colour, alpha=0.2, linewidth=0)
    is_crowded = len(xs) > 2 and xs[len(xs) // 2] - xs[0] <= _CROWDED * (xs[-1] - xs[0])
    if xs[0] > 0 and (is_crowded or xs[-1] >= _LOG_SPAN * xs[0]):
        axes.set_xscale("log")
        axes.minorticks_off()
    elif all(isinstance(x, int) for x in xs):
        axes.locator_params(axis="x", integer=True)
    axes.grid(axis="y")
    axes.set_xlabel(_wrapped(means.across, _LEGEND_WIDTH), parse_math=False)
    axes.set_ylabel(means.measure, parse_math=False)
    axes.xaxis.set_major_formatter(_number)
    axes.yaxis.set_major_formatter(_number)
    return _CHART_HEIGHT


def _legend(figure: "Figure", axes: "Axes", means: Means) -> float:
    """Above the chart, where it hides nothing. Gives its height."""
    names = [_wrapped(series.name, _TITLE_WIDTH) for series in means.series]
    columns = max(1, min(len(names), _LEGEND_WIDTH // (max(map(len, names)) + 6)))
    title = _wrapped(means.legend, _TITLE_WIDTH)
    # Matplotlib fills a column at a time, but a legend is read along its rows.
    order = sorted(range(len(names)), key=lambda place: place % columns)
    handles: list[Any] = [axes.containers[place] for place in order]
    names = [names[place] for place in order]
    legend = figure.legend(handles, names, loc="outside upper center", ncols=columns, title=title)
    return float(legend.get_window_extent().height / figure.dpi) + _ROW_GAP


def _thin_the_ticks(figure: "Figure", axes: "Axes") -> None:
    """Matplotlib spaces the numbers along an axis as if each were three letters wide."""
    fewer = "numticks" if axes.get_xscale() == "log" else "nbins"
    for most in (6, 4, 3, 2, 1):
        figure.draw_without_rendering()
        boxes = [label.get_window_extent().padded(3) for label in axes.get_xticklabels()]
        if not any(left.overlaps(right) for left, right in pairwise(boxes)):
            return
        axes.locator_params("x", None, **{fewer: most})


def _look(colour: str, place: int) -> dict[str, Any]:
    marker = _MARKERS[place % len(_MARKERS)]
    return {"color": colour, "marker": marker, "markersize": 4, "linewidth": 1.1, "capsize": 2.5}


def _margins(means: Sequence[Estimate]) -> list[list[float]]:
    return [[abs(one.mean - one.low) for one in means], [abs(one.high - one.mean) for one in means]]


def _number(value: float, _place: object) -> str:
    return f"{value + 0.0:,.10g}".replace("-", "−")


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill("".join(sign if sign.isprintable() else " " for sign in text), width)


def _height(text: str) -> float:
    return _LINE * (text.count("\n") + 1)
