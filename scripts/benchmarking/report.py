"""Markdown tables of results."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean, median

from .compare import Comparison


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of labels and right-aligned figures, padded to read well as plain text too."""
    lines = [heading, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])

    def draw(line: Sequence[str]) -> str:
        cells = [line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]
        return f"| {' | '.join(cells)} |"

    return "\n".join(map(draw, lines))


def comparison_table(rival: str, comparisons: Sequence[Comparison]) -> str:
    """A row for each program, from the best time ratio to the worst, then the summaries."""
    heading = ["Program", "hoist, s", f"{rival}, s", "Time ratio"]
    heading += ["hoist, MiB", f"{rival}, MiB", "Memory ratio"]
    rows = [
        [
            each.name,
            f"{each.hoist.cpu_seconds:.3f}",
            f"{each.rival.cpu_seconds:.3f}",
            f"{each.time_ratio:.2f}",
            f"{each.hoist.peak_mebibytes:.0f}",
            f"{each.rival.peak_mebibytes:.0f}",
            f"{each.memory_ratio:.2f}",
        ]
        for each in sorted(comparisons, key=lambda each: each.time_ratio)
    ]
    times = [each.time_ratio for each in comparisons]
    memories = [each.memory_ratio for each in comparisons]
    for label, time, memory in [
        ("Geometric mean", geometric_mean(times), geometric_mean(memories)),
        ("Median", median(times), median(memories)),
        ("Worst", max(times), max(memories)),
    ]:
        rows.append([f"**{label}**", "", "", f"**{time:.2f}**", "", "", f"**{memory:.2f}**"])
    return table(heading, rows)
