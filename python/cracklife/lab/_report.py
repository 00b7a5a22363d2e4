"""One self-contained HTML page: inputs, method, laws, plots, notes and points."""

from .._io.page import Page
from . import _summary
from ._notes import summarise
from ._output import Table, cells
from ._plots import figure
from ._reduction import Reduction
from ._study import Study

_MOST_POINTS = 12_000
_RATES = {
    "incremental": "Each rate is the slope of a least-squares parabola through {points} readings, "
    "at the middle one, and belongs to the fitted length there.",
    "secant": "Each rate is the slope between two neighbouring readings, at their mean length.",
    "three-point": "Each rate is the slope of the parabola through three readings, at the middle.",
    "table": "The rates and their driving force are the table's own.",
}
_FORCES = {
    "delta_k": "ΔK is the standard's closed form, and is K max if the load ratio is negative.",
    "c_star": "C* is P V̇c H η over the ligament's area, where V̇c is the load-line rate less "
    "the elastic part that the crack's growth causes, if Young's modulus is given.",
}
_STANDARD = (
    "The rules of validity have not been compared with the standard's text, "
    "so this page does not certify that the test conforms to it."
)
_FITS = (
    "Laws are least-squares lines in logarithms through the valid points. Confidence limits come "
    "from leaving out one specimen at a time or, for a single specimen, one run of neighbouring "
    "points at a time; those then say nothing of how specimens differ."
)


def report(reduction: Reduction, study: Study | None, points: Table) -> Page:
    record = reduction.record
    kind = "Creep" if "c_star" in reduction else "Fatigue"
    page = Page(f"{kind} crack growth: {', '.join(path.name for path in record.sources)}")
    page.add("p", f"{_summary.counts(reduction)}.")
    for group in reduction.groups:
        heading, pairs = _summary.law_rows(reduction, group)
        page.add("h3", heading)
        page.table(pairs)
    page.figure(figure(reduction, study), "Crack length and growth rate", dpi=120)
    if study is not None:
        (headings, *rows), verdict = _summary.study_rows(study)
        page.add("h2", "Four variants")
        page.table(rows, headings)
        page.add("p", verdict)
    page.add("h2", "Inputs")
    page.table(_summary.inputs(reduction))
    if record.header:
        page.add("p", "Above the table, the file says:")
        page.add("pre", "\n".join(record.header))
    method = [_RATES[str(reduction.options["method"])].format_map(reduction.options)]
    if "length" not in reduction:
        method.append(_FITS)
    elif reduction.setup.specimen is not None:
        method += [_FORCES[_summary.force_name(reduction)], _FITS, _STANDARD]
    page.add("h2", "Method")
    page.add("p", " ".join(method))
    if reduction.notes:
        page.add("h2", "Notes")
        page.items(brief := summarise(reduction.notes))
        if len(brief) < len(reduction.notes):
            with page.folded("By specimen"):
                page.items(reduction.notes)
    shown = min(len(reduction), _MOST_POINTS)
    page.add("h2", "Points")
    with page.folded(f"{shown:,} of {len(reduction):,} points"):
        page.table(zip(*(cells(x, shown) for x in points.values()), strict=True), list(points))
    return page
