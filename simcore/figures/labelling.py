"""Finds room for a name beside each point of a chart, at every width that it may be drawn at."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

Point = tuple[float, float]
_Box = tuple[float, float, float, float]  # left, top, right, bottom

LINE_HEIGHT = 14
_LETTER_WIDTH = 6.6  # at 11 px, in a wide font
_MARKER = 9
_LEADER = (3, 3)  # half the size of the room that the line to a far label needs
_GAPS = (9, 20, 36, 56, 80)
_DIRECTIONS = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)]
_PASSES = 3


def label_offsets(
    points: Sequence[Point],
    labels: Sequence[Sequence[str]],
    stairs: Sequence[Point],
    widths: Sequence[int],
    height: int,
) -> list[Point]:
    """How many pixels right of and below its point each label's centre goes.

    A point is in shares of the plot, from its top left corner. A label is a list of lines.
    `stairs` are the corners of a line that goes right and down, which labels keep off.
    """
    halves = [
        (max(map(len, one)) * _LETTER_WIDTH / 2, len(one) * LINE_HEIGHT / 2) for one in labels
    ]
    offsets: dict[int, Point] = {}

    def box(place: int, width: int, offset: Point, half: Point) -> _Box:
        x, y = points[place][0] * width + offset[0], points[place][1] * height + offset[1]
        return x - half[0], y - half[1], x + half[0], y + half[1]

    for _, place in product(range(_PASSES), range(len(points))):
        offsets.pop(place, None)
        taken = {
            width: [box(k, width, (0, 0), (_MARKER, _MARKER)) for k in range(len(points))]
            + [box(k, width, offset, halves[k]) for k, offset in offsets.items()]
            + [
                (left * width - 2, top * height - 2, right * width + 2, bottom * height + 2)
                for (left, top), (right, bottom) in pairwise(stairs)
            ]
            for width in widths
        }
        least = math.inf
        for gap, offset, midway in _candidates(halves[place]):
            if gap >= least:
                break
            parts = [(offset, halves[place])] + [(midway, _LEADER)] * (gap > 2 * _MARKER)
            score = gap + sum(
                _clash(box(place, width, *part), taken[width], width, height)
                for width, part in product(widths, parts)
            )
            if score < least:
                least, offsets[place] = score, offset
    return [offsets[place] for place in range(len(points))]


def _candidates(half: Point) -> Iterator[tuple[int, Point, Point]]:
    """The nearest first: its gap, the label's centre, and the middle of the line to it."""
    for gap, (right, down) in product(_GAPS, _DIRECTIONS):
        step = gap / math.hypot(right, down)
        centre = right * round(half[0] + step), down * round(half[1] + step)
        yield gap, centre, (right * step * 0.6, down * step * 0.6)


def _clash(box: _Box, others: Sequence[_Box], width: int, height: int) -> float:
    """The area that is over something else, or off the plot."""
    outside = _shared(box, box) - _shared(box, (0, 0, width, height))
    return round(2 * outside + sum(_shared(box, other) for other in others), 3)


def _shared(a: _Box, b: _Box) -> float:
    across = min(a[2], b[2]) - max(a[0], b[0])
    return across * max(0, min(a[3], b[3]) - max(a[1], b[1])) if across > 0 else 0
