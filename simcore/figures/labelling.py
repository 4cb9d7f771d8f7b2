"""Finds room for a name beside each point of a chart, at every width that it may be drawn at."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

Point = tuple[float, float]
_Box = tuple[float, float, float, float]  # left, top, right, bottom
_Part = tuple[Point, Point]  # a box's centre, from its point, and half its size

LINE_HEIGHT = 14
_LETTER_WIDTH = 6.1  # at 11 px, in a wide font
_MARKER = 9
_SPILL = 8  # into the right margin
_LEADER = 6  # the room on each side of the line to a far label
_FOR_A_PIXEL = 3  # the area of overlap that is as bad as a gap one pixel longer
_GAPS = (9, 22, 38, 60, 90)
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
    Where they go back to the left, another such line starts.
    """
    halves = [
        (max(map(len, one)) * _LETTER_WIDTH / 2, len(one) * LINE_HEIGHT / 2) for one in labels
    ]
    chosen: dict[int, list[_Part]] = {}

    def box(place: int, width: int, offset: Point, half: Point) -> _Box:
        x, y = points[place][0] * width + offset[0], points[place][1] * height + offset[1]
        return x - half[0], y - half[1], x + half[0], y + half[1]

    for _, place in product(range(_PASSES), range(len(points))):
        chosen.pop(place, None)
        taken = {
            width: [box(k, width, (0, 0), (_MARKER, _MARKER)) for k in range(len(points))]
            + [box(k, width, *part) for k, parts in chosen.items() for part in parts]
            + [
                (left * width - 4, top * height - 2, right * width + 4, bottom * height + 2)
                for (left, top), (right, bottom) in pairwise(stairs)
                if left <= right
            ]
            for width in widths
        }
        least = math.inf
        for gap, parts in _candidates(halves[place]):
            score = float(_FOR_A_PIXEL * gap)
            for width, part in product(widths, parts):
                if score < least:
                    score += _clash(box(place, width, *part), taken[width], width, height)
            if score < least:
                least, chosen[place] = score, parts
    return [chosen[place][0][0] for place in range(len(points))]


def _candidates(half: Point) -> Iterator[tuple[int, list[_Part]]]:
    """The nearest first: its gap, and the room that the label and the line to it take."""
    for gap, (right, down) in product(_GAPS, _DIRECTIONS):
        step = gap / math.hypot(right, down)
        x, y = right * round(half[0] + step), down * round(half[1] + step)
        shares = [along / math.hypot(x, y) for along in range(_MARKER + 6, gap, 2 * _LEADER)]
        yield gap, [((x, y), half), *(((x * k, y * k), (_LEADER, _LEADER)) for k in shares)]


def _clash(box: _Box, others: Sequence[_Box], width: int, height: int) -> float:
    """The area that is over something else, or off the plot."""
    outside = _shared(box, box) - _shared(box, (0, 0, width + _SPILL, height))
    return round(6 * outside + sum(_shared(box, other) for other in others), 3)


def _shared(a: _Box, b: _Box) -> float:
    across = min(a[2], b[2]) - max(a[0], b[0])
    return across * max(0, min(a[3], b[3]) - max(a[1], b[1])) if across > 0 else 0
