"""`cracklife life`: K, C*, the life and the growth curve of one design."""

from pathlib import Path

from .._base.errors import InputError, warn
from .._case.document import read_case
from .._io.figures import FIGURE_SUFFIXES, save_figure
from .._report.assessment import assess
from .._report.life_files import growth_figure, write_curves, write_report
from ._output import JsonFlag, check_output, show


def life(
    case: Path,
    /,
    *,
    out: Path | None = None,
    plot: Path | None = None,
    report: Path | None = None,
    as_json: JsonFlag = False,
) -> None:
    """One design: K, C*, the life, what ends it, an inspection interval and the growth curve.

    Args:
        case: The TOML case file.
        out: A CSV file for the growth curve.
        plot: A PNG, PDF or SVG file for the growth curve.
        report: An HTML page with the results, the curve, the assumptions and the case.
    """
    check_output("--out", out, [case], [".csv"])
    check_output("--plot", plot, [case], FIGURE_SUFFIXES)
    check_output("--report", report, [case], [".html"])
    found = assess(read_case(case))
    if not found.lives and (out or plot or report):
        raise InputError(f"{case}: a growth curve needs the section [creep_law] or [fatigue_law]")
    for message in found.warnings:
        warn(message)
    if out:
        write_curves(found, out)
    if plot:
        save_figure(growth_figure(found), plot)
    if report:
        write_report(found, report)
    show(found.rows, as_json, assumptions=found.assumptions, warnings=found.warnings)
