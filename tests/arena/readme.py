"""Writes the README's headlines and charts, from the arena and the attack: `make readme`.

The charts are the page's own figures, drawn as plain SVG so that making them needs no browser.
"""

import math
import re
import textwrap

from harness.processes import ROOT
from simcore.arena import run_arena
from simcore.attack import run_attack
from simcore.figures.arena import failures_against_cost
from simcore.figures.attack import failures_against_peace
from simcore.figures.frontier import HEIGHT, MARGIN, on_plot
from simcore.figures.labelling import LINE_HEIGHT

README = ROOT / "README.md"
_QUOTATION = re.compile(r"(<!-- `make readme`.*-->\n)(>.*\n)+")
_WIDTH, _PADDING = 560, 10
_STYLE = (
    "text{font:11px system-ui,sans-serif;fill:#3a4250;text-anchor:middle}"
    ".title{font-size:13px}.end{text-anchor:end}path{fill:none;stroke:#868e96}.grid{stroke:#e4e7ec}"
)


def files():
    """The text that each should have."""
    arena, attack = run_arena(), run_attack()
    answers = [arena.verdict, *arena.remarks], [attack.verdict, attack.remarks[0]]
    quoted = [textwrap.indent(textwrap.fill(" ".join(one), 108), "> ") for one in answers]
    text = _QUOTATION.sub(lambda found: f"{found[1]}{quoted.pop(0)}\n", README.read_text("utf-8"))
    assert not quoted, "the README has lost a comment that marks an answer"
    return {
        README: text,
        ROOT / "docs" / "arena.svg": chart(failures_against_cost(arena)),
        ROOT / "docs" / "attack.svg": chart(failures_against_peace(attack)),
    }


def chart(figure):
    layout, (frontier, *dots) = figure["layout"], figure["data"]
    across, up = layout["xaxis"], layout["yaxis"]
    left, right, top, bottom = MARGIN["l"], _WIDTH - MARGIN["r"], MARGIN["t"], HEIGHT - MARGIN["b"]

    def at(cost, failed):
        x, y = on_plot((cost, failed), across, up)
        return round(left + x * (right - left)), round(top + y * (bottom - top))

    parts = []
    for tick, label in zip(across["tickvals"], across["ticktext"], strict=True):
        x = at(tick, 1)[0]
        parts += [_line([(x, top), (x, bottom)], 'class="grid"'), _text(x, bottom + 15, label)]
    for tick, label in zip(up["tickvals"], up["ticktext"], strict=True):
        y = at(0, tick)[1]
        parts += [_line([(left, y), (right, y)], 'class="grid"')]
        parts += [_text(left - 5, y + 4, label, 'class="end"')]
    key = "★ is the best; the dashed line is the frontier"
    parts += [
        _text(
            (left + right) // 2, HEIGHT - 6, f"{across['title']['text']} ({key})", 'class="title"'
        ),
        _text(-HEIGHT // 2, 12, up["title"]["text"], 'class="title" transform="rotate(-90)"'),
        _line(map(at, frontier["x"], frontier["y"]), 'stroke-dasharray="6 5" stroke-width="1.5"'),
    ]
    for shape in layout["shapes"]:
        points = [at(*map(float, point.split(","))) for point in shape["path"][1:].split("L")]
        parts.append(_line(dict.fromkeys(points), 'stroke-dasharray="2 3" stroke-width="2"'))
        parts.append(_text(left + 65, points[0][1] + 20, "Do every task yourself"))
    for name in layout["annotations"]:
        parts += _name(name, *at(name["x"], 10 ** name["y"]))
    parts += [_marker(dot["marker"], *at(dot["x"][0], dot["y"][0])) for dot in dots]
    width = _WIDTH + 2 * _PADDING
    view = f"0 0 {width} {HEIGHT + 2 * _PADDING}"
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" viewBox="{view}">',
            f'<style>{_STYLE}</style><rect width="100%" height="100%" rx="10" fill="#fff"/>',
            f'<g transform="translate({_PADDING} {_PADDING})">',
            *parts,
            "</g></svg>\n",
        ]
    )


def _name(name, x, y):
    lines, right, down = name["text"].split("<br>"), name["ax"], name["ay"]
    half = 3.1 * max(map(len, lines)), LINE_HEIGHT * len(lines) / 2
    reach = 1 - min(
        side / (abs(step) or 1e-9) for side, step in zip(half, (right, down), strict=True)
    )
    first = round(y + down - half[1]) + 11
    return [
        _line([(x, y), (round(x + reach * right), round(y + reach * down))]),
        *(_text(x + right, first + LINE_HEIGHT * k, line) for k, line in enumerate(lines)),
    ]


def _marker(marker, x, y):
    colour = marker["color"]
    paint = f'fill="{"#fff" if "open" in marker["symbol"] else colour}" stroke="{colour}"'
    if "star" not in marker["symbol"]:
        return f'<circle cx="{x}" cy="{y}" r="5" {paint} stroke-width="2"/>'
    tips = [((10, 4.5)[k % 2], k * math.pi / 5) for k in range(10)]
    corners = (f"{x + r * math.sin(a):.1f},{y - r * math.cos(a):.1f}" for r, a in tips)
    return f'<polygon points="{" ".join(corners)}" {paint}/>'


def _line(corners, attributes=""):
    return f'<path d="M{" ".join(f"{x},{y}" for x, y in corners)}" {attributes}/>'


def _text(x, y, words, attributes=""):
    return f'<text x="{x}" y="{y}" {attributes}>{words}</text>'


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8", newline="\n")
