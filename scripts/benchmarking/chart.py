"""An SVG chart of time ratios: bars grow from parity, on a logarithmic axis."""

import math
from collections.abc import Sequence
from html import escape
from statistics import geometric_mean

from .compare import Comparison

WIDTH = 720
LEFT = 190
RIGHT = 60
TOP = 64
ROW = 20
FASTER = "#2a78b8"
SLOWER = "#d1622b"
INK = "#24292f"
GRID = "#d8dee4"


def text(x: float, y: float, anchor: str, content: str, weight: str = "normal") -> str:
    """A label."""
    return (
        f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}" font-weight="{weight}">'
        f"{escape(content)}</text>"
    )


def chart(rival: str, comparisons: Sequence[Comparison]) -> str:
    """A bar for each program, and one for the geometric mean."""
    bars = sorted((each.time_ratio, each.name, "normal") for each in comparisons)
    lowest = min(-1, math.floor(math.log2(bars[0][0])))
    highest = max(1, math.ceil(math.log2(bars[-1][0])))
    bars.append((geometric_mean(each.time_ratio for each in comparisons), "geometric mean", "bold"))
    bottom = TOP + ROW * len(bars)

    def position(ratio: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * (math.log2(ratio) - lowest) / (highest - lowest)

    title = f"CPU time of hoist as a multiple of {rival}'s (left is faster)"
    shapes = ['<rect width="100%" height="100%" fill="white"/>']
    shapes.append(text(WIDTH / 2, 24, "middle", title, "bold"))
    for power in range(lowest, highest + 1):
        x = position(2**power)
        colour = GRID if power else INK
        shapes.append(f'<path d="M{x:.1f} {TOP - 6}V{bottom}" stroke="{colour}"/>')
        shapes.append(text(x, TOP - 12, "middle", f"{2**power:g}"))
    for row, (ratio, name, weight) in enumerate(bars):
        y = TOP + ROW * row
        start, end = sorted((position(ratio), position(1)))
        colour, x, anchor = (FASTER, start - 4, "end") if ratio <= 1 else (SLOWER, end + 4, "start")
        shapes += [
            text(LEFT - 50, y + 12, "end", name, weight),
            f'<path d="M{start:.1f} {y + 8}H{end:.1f}" stroke="{colour}" stroke-width="14"/>',
            text(x, y + 12, anchor, f"{ratio:.2f}", weight),
        ]
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
        f'font-family="sans-serif" font-size="12" fill="{INK}">'
    )
    return "\n".join([opening, *shapes, "</svg>\n"])
