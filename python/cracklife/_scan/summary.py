"""What is left of a grid once it has streamed by: counts, and the designs at its extremes."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._kernel.stop import Stop
from .grid import Grid, Results, Tile, is_stop, shape_of

#: The value of every axis and every quantity at one point.
Design: TypeAlias = dict[str, float | Stop]
#: For each quantity, the least and the greatest value that pass.
Limits: TypeAlias = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class ScanSummary:
    """A design is a dict of every axis and quantity. Of equal designs, the grid's first is kept."""

    points: int
    #: The designs that meet every requirement.
    passing: int
    #: The designs that fail no requirement, but have NaN for one.
    undecided: int
    #: For each quantity, the designs at which it is NaN.
    invalid: dict[str, int]
    #: For each quantity, the passing design at which it is least, if there is one.
    lowest: dict[str, Design]
    highest: dict[str, Design]

    @property
    def share(self) -> float:
        """The share of all designs that pass. An undecided one does not."""
        return self.passing / self.points


def summarise_tile(grid: Grid, tile: Tile, results: Results, limits: Limits) -> ScanSummary:
    shape = shape_of(tile)
    points = prod(shape)

    def count(mask: NDArray[np.bool_]) -> int:
        return int(np.count_nonzero(mask)) * (points // mask.size)

    quantities = {name: values for name, values in results.items() if not is_stop(name)}
    passes, fails = np.ones([1] * len(shape), bool), np.zeros([1] * len(shape), bool)
    for name, (low, high) in limits.items():
        if name not in quantities:
            raise InputError(f"{name!r:.80} is required, but the scan has {', '.join(quantities)}")
        outside = (quantities[name] < low) | (quantities[name] > high)
        passes, fails = passes & ~(outside | np.isnan(quantities[name])), fails | outside

    def design(chosen: NDArray[np.bool_]) -> Design:
        index = tuple(map(int, np.unravel_index(chosen.argmax(), chosen.shape)))
        found: Design = {**grid.design(tile, index)}
        for name, values in results.items():
            value = np.broadcast_to(values, shape)[index]
            found[name] = Stop(int(value)) if is_stop(name) else float(value)
        return found

    passing = count(passes)
    lowest, highest = {}, {}
    for name, values in quantities.items() if passing else ():
        among = values if passing == points else _where_passing(values, passes)
        least, most = np.fmin.reduce(among, axis=None), np.fmax.reduce(among, axis=None)
        if not np.isnan(least):
            lowest[name] = design((values == least) & passes)
            highest[name] = design((values == most) & passes)
    invalid = {name: count(np.isnan(values)) for name, values in quantities.items()}
    return ScanSummary(points, passing, points - passing - count(fails), invalid, lowest, highest)


def _where_passing(values: NDArray[Any], passes: NDArray[np.bool_]) -> NDArray[Any]:
    """NaN in place of the values that no passing design has. The array is not expanded."""
    constant = tuple(axis for axis, length in enumerate(values.shape) if length == 1)
    return np.where(passes.any(axis=constant, keepdims=True), values, np.nan)


def merged(first: ScanSummary, later: ScanSummary) -> ScanSummary:
    def extremes(ours: dict[str, Design], theirs: dict[str, Design], sign: int) -> Any:
        return ours | {
            name: design
            for name, design in theirs.items()
            if name not in ours or sign * design[name] > sign * ours[name][name]
        }

    return ScanSummary(
        first.points + later.points,
        first.passing + later.passing,
        first.undecided + later.undecided,
        {name: count + later.invalid[name] for name, count in first.invalid.items()},
        extremes(first.lowest, later.lowest, -1),
        extremes(first.highest, later.highest, 1),
    )
