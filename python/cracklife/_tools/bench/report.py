"""The benchmarks' table and plot."""

import math
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from ..._io.files import atomic_path
from .timing import Skipped, Timing


def digits(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{float(f'{value:.3g}'):g}"


def duration(seconds: float) -> str:
    unit, scale = next((u, s) for u, s in (("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= s)
    return f"{digits(seconds / (scale or 1e-9))} {unit}"


def table(rows: Sequence[Timing]) -> str:
    """A ratio above 1 means we are faster."""
    cells = [["Job", "Points", "Time per point", "Peer", "Ratio", "Difference"]]
    for _, group in groupby(rows, lambda row: (row.job, row.points)):
        for i, row in enumerate(group):
            ours = [row.job, f"{row.points:,}", duration(row.seconds / row.points)]
            difference = "" if row.difference is None else f"{row.difference:.0e}"
            difference += "" if row.agrees else " too large"
            cells.append([*([""] * 3 if i else ours), row.peer, digits(row.ratio), difference])
    return markdown(cells)


def markdown(cells: Sequence[Sequence[str]]) -> str:
    """A table whose first row holds the headings, padded to read well on a terminal."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = [cells[0], ["-" * width for width in widths], *cells[1:]]
    padded = (map(str.ljust, line, widths) for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)


def skips(skipped: Sequence[Skipped]) -> str:
    """A line for each missing package, with what was left out for want of it."""
    found: dict[str, dict[str, None]] = {}
    for job, peer, reason in skipped:
        found.setdefault(reason, {})[peer or job] = None
    return "\n".join(f"Skipped {'; '.join(names)}: {reason}" for reason, names in found.items())


def plot(rows: Sequence[Timing], title: str, path: Path) -> None:
    """The time of a point for each job: against the number of points, if that varies."""
    from matplotlib.figure import Figure

    jobs = list(dict.fromkeys(row.job for row in rows))
    columns = min(3, len(jobs))
    lines = math.ceil(len(jobs) / columns)
    figure = Figure(figsize=(4.6 * columns, 2.8 * lines + 0.4), layout="constrained")
    figure.suptitle(title, fontsize=10)
    for i, job in enumerate(jobs):
        axes = figure.add_subplot(lines, columns, i + 1)
        axes.set_title(job, fontsize=10)
        times: dict[str, dict[int, float]] = {"cracklife": {}}
        for row in (row for row in rows if row.job == job):
            times["cracklife"][row.points] = 1e9 * row.seconds / row.points
            times.setdefault(row.peer, {})[row.points] = 1e9 * row.peer_seconds / row.points
        if len(times["cracklife"]) > 1:
            for name, series in times.items():
                own = name == "cracklife"
                axes.loglog(list(series), list(series.values()), "o-", ms=3, lw=1 + own, label=name)
            axes.set(xlabel="points", ylabel="ns a point")
            axes.legend(fontsize=7)
        else:
            values = [max(series.values()) for series in times.values()]
            bars = axes.barh(list(times), values, color=["C0"] + ["0.7"] * (len(times) - 1))
            axes.bar_label(bars, [duration(ns * 1e-9) for ns in values], padding=2, fontsize=8)
            axes.set(xticks=[], xlim=(0, 1.25 * max(values)), xlabel="time of a point")
            axes.invert_yaxis()
    with atomic_path(path) as draft:
        figure.savefig(draft, dpi=90)
