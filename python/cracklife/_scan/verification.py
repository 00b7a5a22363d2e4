"""A scan's best designs, solved again by finite elements: a search seeks out a map's errors."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import inf, isnan
from typing import Any, TypeAlias

import numpy as np

from .._base.errors import InputError, collected_warnings, warn
from .._base.tasks import Progress, run_tasks
from .._kernel.stop import Stop
from .grid import Design, Grid, number_or_stop, with_unit
from .summary import Limits, ScanSummary

#: From the axes' values at one design: the quantities by finite elements, the reason for each that
#: they do not check, and the relative error that the maps may have in each. A quantity that is in
#: neither of the first two does not depend on the method.
Solver: TypeAlias = Callable[[Mapping[str, float]], tuple[Design, dict[str, str], dict[str, float]]]

#: The worst error of a map of H up to n = 12. Nothing says what a user's own quantity rests on.
_TOLERANCE = 0.03
_UNCHANGED = 'method="fe" does not change it'


@dataclass(frozen=True, repr=False)
class Verification:
    """What `Scan.verify` found. It prints as a table, with the scan's values beside the elements'.

    Its dicts are by each design's label, such as `"lowest mass"` or `"front[12]"`.
    """

    #: Every axis and quantity, as the scan found them.
    designs: dict[str, Design]
    #: The quantities that the finite elements gave.
    solved: dict[str, Design]
    #: For each other quantity, why they did not.
    unchecked: dict[str, dict[str, str]]
    #: Each disagreement, and each requirement that fails or is in doubt. Each was a warning too.
    warnings: tuple[str, ...]
    #: The unit of each axis and quantity that has one.
    units: dict[str, str]

    def __repr__(self) -> str:
        return "\n".join(self._lines()) or "No design passes, so none was verified."

    def _lines(self) -> Iterator[str]:
        shown: dict[tuple[tuple[str, float], ...], list[str]] = {}
        for label, design in self.designs.items():
            quantities = {*self.solved[label], *self.unchecked[label]}
            axes = tuple(item for item in design.items() if item[0] not in quantities)
            shown.setdefault(axes, []).append(label)
        for axes, labels in shown.items():
            design, solved = self.designs[labels[0]], self.solved[labels[0]]
            place = ", ".join(f"{name} = {with_unit(x, name, self.units)}" for name, x in axes)
            rows = [("", "scan", "elements", "scan's error")]
            for name, value in solved.items():
                both = (with_unit(x, name, self.units) for x in (design[name], value))
                error = "" if isinstance(value, Stop) else _per_cent(_error(design[name], value))
                rows.append((name, next(both), next(both), error))
            unchecked = [
                (name, with_unit(design[name], name, self.units), f"not checked: {reason}", "")
                for name, reason in self.unchecked[labels[0]].items()
            ]
            widths = [max(len(row[i]) for row in rows + unchecked * (i < 2)) for i in range(4)]
            yield f"{', '.join(labels)}: {place}"
            for row in rows + unchecked:
                yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()


def function_solver(grid: Grid) -> Solver:
    """For a user's function, which says by its argument `method` where the elements come in."""
    try:
        takes_method = "method" in inspect.signature(grid.function).parameters
    except (TypeError, ValueError):
        takes_method = False
    if not takes_method or "method" in grid.axes:
        raise InputError(
            'to be verified, the scan\'s function needs an argument such as method="fitted", '
            'which it passes on to creep_life or c_star: it is then called with method="fe"'
        )
    return partial(_solve_function, grid)


def _solve_function(grid: Grid, axes: Mapping[str, float]) -> Any:
    point = replace(grid, axes={name: grid.axis_at(name, x) for name, x in axes.items()})
    (tile,) = point.tiles()
    with collected_warnings():  # the scan gave them
        mapped = point.evaluate(tile)
    try:
        found = replace(point, function=partial(grid.function, method="fe")).evaluate(tile)
    except InputError as error:
        return {}, dict.fromkeys(mapped, str(error)), {}
    solved, unchecked = {}, {}
    for name, values in mapped.items():
        value = number_or_stop(found[name].flat[0]) if name in found else np.nan
        if isnan(value) or value is Stop.INVALID:
            unchecked[name] = 'method="fe" gave no value'
        elif value != values.item() or isinstance(value, Stop):
            solved[name] = value
    return solved, unchecked, dict.fromkeys(solved, _TOLERANCE)


def chosen_designs(summary: ScanSummary, count: int) -> dict[str, Design]:
    """The winners, and up to `count` designs that are evenly spaced along the front."""
    designs = summary.winners
    if count:
        if (front := summary.front) is None:
            raise InputError(
                f"front is {count}, but the summary has no objectives, and so no front"
            )
        places = np.linspace(0, len(front) - 1, min(count, len(front))).round().astype(int)
        designs |= {f"front[{place}]": front[place] for place in places}
    return designs


def verify(
    grid: Grid,
    solver: Solver,
    designs: dict[str, Design],
    limits: Limits,
    tolerance: float | None,
    client: Any,
    progress: Progress | None,
) -> Verification:
    labels: dict[tuple[float, ...], list[str]] = {}  # one design may win several times
    for label, design in designs.items():
        if list(design)[: len(grid.axes)] != list(grid.axes):
            raise InputError(f"summary is of another scan: this one's axes are {list(grid.axes)}")
        labels.setdefault(tuple(design[name] for name in grid.axes), []).append(label)
    points = (dict(zip(grid.axes, place, strict=True)) for place in labels)
    answers = zip(labels.values(), run_tasks(solver, points, client=client), strict=True)
    solved: dict[str, Design] = {label: {} for label in designs}
    unchecked: dict[str, dict[str, str]] = {label: {} for label in designs}
    warnings = [] if designs else ["no design passes, so none was verified"]
    for done, (names, (values, reasons, allowed)) in enumerate(answers, 1):
        design = designs[names[0]]
        others = (name for name in design if name not in grid.axes and name not in values)
        reasons = {name: reasons.get(name, _UNCHANGED) for name in others}
        solved |= dict.fromkeys(names, values)
        unchecked |= dict.fromkeys(names, reasons)
        allowed = allowed if tolerance is None else dict.fromkeys(values, tolerance)
        found = [
            *_disagreements(design, values, allowed, grid.units),
            *_doubts(values, reasons, limits, grid.units),
        ]
        warnings += [f"{', '.join(names)}: {text}" for text in found]
        if progress:
            progress(done, len(labels))
    for text in warnings:
        warn(text)
    units = {name: unit for name, unit in grid.units.items() if unit}
    return Verification(designs, solved, unchecked, tuple(warnings), units)


def _disagreements(
    design: Design, solved: Design, allowed: Mapping[str, float], units: Mapping[str, str]
) -> Iterator[str]:
    for name, value in solved.items():
        ours, theirs = (with_unit(x, name, units) for x in (design[name], value))
        both = f"{name} is {ours} in the scan, but {theirs} by finite elements"
        if isinstance(value, Stop):
            if value != design[name]:
                yield both
        elif not abs(error := _error(design[name], value)) <= allowed[name]:
            yield f"{both}: an error of {_per_cent(error)}, beyond {100 * allowed[name]:.3g} %"


def _doubts(
    solved: Design, unchecked: Mapping[str, str], limits: Limits, units: Mapping[str, str]
) -> Iterator[str]:
    """The requirements that fail by finite elements, or that they leave open."""
    if all(isinstance(value, Stop) for value in solved.values()):
        reasons = "; ".join(dict.fromkeys(unchecked.values()))
        yield f"the finite elements checked no quantity: {reasons}"
        return
    for name, (low, high) in limits.items():
        if name in solved and not low <= solved[name] <= high:
            side, limit = ("least", low) if solved[name] < low else ("most", high)
            yield (
                f"the design fails by finite elements: {name} is "
                f"{with_unit(solved[name], name, units)}, but must be at {side} "
                f"{with_unit(limit, name, units)}"
            )
        elif unchecked.get(name, _UNCHANGED) != _UNCHANGED:
            yield f"the requirement on {name} was not checked: {unchecked[name]}"


def _error(value: float, solved: float) -> float:
    if value == solved:  # two infinite lives agree
        return 0.0
    return value / solved - 1 if solved else inf


def _per_cent(error: float) -> str:
    return f"{100 * error:+.2f} %"
