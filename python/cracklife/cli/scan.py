"""`cracklife scan`: a grid of designs."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from .._io.figures import FIGURE_SUFFIXES
from .._io.progress import progress_bar
from .._kernel.stop import Stop
from .._report.rows import Row
from .._scan.plot import section
from .._scan.scan import Scan
from .._scan.summary import ScanSummary
from .._scan.writers import SUFFIXES
from ._output import JsonFlag, Scheduler, Threads, check_output, cluster, show

_Names = Annotated[list[str] | None, Parameter(consume_multiple=True, negative="")]


def scan(
    case: Path,
    /,
    *,
    out: Path | None = None,
    plot: Path | None = None,
    plot_axes: _Names = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    as_json: JsonFlag = False,
) -> None:
    """A grid of designs: every list or range in the case file is an axis.

    Args:
        case: The TOML case file.
        out: A CSV file, a Parquet file or a Zarr store for every design.
        plot: A PNG, PDF or SVG file for contour maps of C* and the lives.
        plot_axes: The one or two axes to draw; by default, the first two.
    """
    check_output("--out", out, [case], SUFFIXES)
    check_output("--plot", plot, [case], FIGURE_SUFFIXES)
    grid = Scan.from_case(case, threads=1 if scheduler and threads is None else threads)
    if plot:
        section(grid._grid, plot_axes)  # a wrong name should not wait for the scan
    with cluster(scheduler) as client, progress_bar("Scanning") as progress:
        summary = grid.summarise(out=out, client=client, progress=progress)
        if plot:
            grid.plot(plot, axes=plot_axes, client=client, progress=progress)
    if as_json:
        report = {"required": grid._required, "share": summary.share, **asdict(summary)}
        for end in ("lowest", "highest"):
            report[end] = {name: _named(design) for name, design in report[end].items()}
        report["unchecked"] = grid._unchecked
        axes = {name: len(values) for name, values in grid.axes.items()}
        used = [*axes, *summary.invalid]
        units = {name: unit for name, unit in grid._grid.units.items() if unit and name in used}
        show([], True, axes=axes, **report, units=units)
    else:
        show(_table(grid, summary), False)


def _named(design: Mapping[str, Any]) -> dict[str, Any]:
    return {name: x.name if isinstance(x, Stop) else x for name, x in design.items()}


def _table(grid: Scan, summary: ScanSummary) -> list[Row]:
    def text(name: str, value: float) -> str:
        return f"{value:.6g} {grid._grid.units.get(name, '')}".rstrip()

    sizes = " x ".join(f"{len(values)} {name}" for name, values in grid.axes.items())
    lines = [("designs", f"{summary.points:,} ({sizes})")]
    if grid._required:
        lines.append(("required", ", ".join(text(*life) for life in grid._required.items())))
        lines.append(("survive", f"{summary.passing:,} ({100 * summary.share:.4g} %)"))
        if summary.undecided:
            lines.append(("undecided", f"{summary.undecided:,}, outside the model's range"))
    lines += [(f"no {name}", f"{n:,} designs") for name, n in summary.invalid.items() if n]
    if grid._required and summary.passing:
        lines.append(("of the survivors:", ""))
    for name in filter(summary.lowest.__contains__, summary.invalid):
        for end, design in (("lowest", summary.lowest[name]), ("highest", summary.highest[name])):
            place = ", ".join(f"{axis} = {text(axis, design[axis])}" for axis in grid.axes)
            lines.append((f"{end} {name}", f"{text(name, design[name])} at {place}"))
    lines += [(f"not checked in {kind}", ", ".join(x)) for kind, x in grid._unchecked.items()]
    return [Row("", label, value) for label, value in lines]
