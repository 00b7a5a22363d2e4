"""A scan, and the ways to ask for its results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from math import inf, isnan, prod
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._base.checks import whole
from .._base.errors import InputError
from .._base.numbers import Array, Numbers, check_fits_memory, numbers, own_unit, scalar
from .._base.tasks import Progress, run_tasks
from .._base.units import bare_unit, is_quantity
from .._io.figures import save_figure
from .._io.files import StrPath
from .._questions.steady_creep import estimates_only
from .grid import Grid, Results, Tile, check_name, shape_of
from .summary import Limits, ScanSummary, merged, summarise_tile

TILE_POINTS = 1 << 19
_MOST_AXES = 24
_MOST_POINTS = 10**12

_Bounds = Mapping[str, Numbers] | None


class Scan:
    """A grid of designs, evaluated a tile at a time so that its size is not bound by memory.

    Nothing is computed until a method asks. Every method takes a `dask.distributed` `client`, with
    which it gives the same answer, and `progress`, a function of the points done and their total.

    Args:
        function: Takes each axis by name, as an array that broadcasts against the others, and
            returns a dict of arrays. A result named `stop` or `..._stop` is a life's `.stop`.
        axes: Each axis's values: a 1-D array or pint quantity. Text and a `units` attribute are
            converted to bare numbers, or to the unit in `units`. At most 1e12 designs in all.
        units: Labels for the axes and the results, in files and plots.
        tile_points: The most designs in one call of `function`. Lower it if each design is slow.
    """

    def __init__(
        self,
        function: Callable[..., Mapping[str, Any]],
        axes: Mapping[str, Numbers],
        *,
        units: Mapping[str, str] | None = None,
        tile_points: int = TILE_POINTS,
    ) -> None:
        if not callable(function):
            raise InputError(f"function is {function!r:.80}, but must be callable")
        if not isinstance(axes, Mapping) or not 1 <= len(axes) <= _MOST_AXES:
            raise InputError(f"axes is {axes!r:.80}, but must be a dict of 1 to {_MOST_AXES} axes")
        tile_points = whole(tile_points, "tile_points", 1)
        labels = dict(units or {})
        checked = {}
        for name, values in axes.items():
            if is_quantity(values):
                labels[name] = f"{values.units:~C}"
            elif (unit := own_unit(values, name)) is not None:
                values = numbers(values, labels.setdefault(name, bare_unit(unit)), name)
            checked[name] = _axis(name, values)
        self._grid = Grid(function, checked, labels, tile_points)
        #: What a case file adds: its required lives, and the units in which it gave its axes.
        self._required: dict[str, float] = {}
        self._written_units: dict[str, str] = {}
        #: And what its lives leave out.
        self._unchecked: dict[str, tuple[str, ...]] = {}
        if prod(self.shape) > _MOST_POINTS:
            raise InputError(f"the grid has the shape {self.shape}: the limit is 1e12 designs")

    @classmethod
    def from_case(cls, path: StrPath, *, threads: int | None = None) -> Self:
        """The scan that `cracklife scan` makes of a case file. `threads` work on each tile."""
        from .._case.scan import read_scan

        read = read_scan(path, threads)
        axes = {name: axis.values for name, axis in read.axes.items()}
        scan = cls(
            read.function, axes, units=read.units, tile_points=read.tile_points or TILE_POINTS
        )
        scan._required, scan._unchecked = read.required, read.unchecked
        scan._written_units = {name: x.written_unit for name, x in read.axes.items() if x.unit}
        return scan

    @property
    def axes(self) -> dict[str, Array]:
        return {name: self._grid.coordinates(name) for name in self._grid.axes}

    @property
    def shape(self) -> tuple[int, ...]:
        return self._grid.shape

    def __repr__(self) -> str:
        return f"Scan({' × '.join(f'{len(x)} {name}' for name, x in self._grid.axes.items())})"

    def to_arrays(
        self, *, client: Any = None, progress: Progress | None = None
    ) -> dict[str, NDArray[Any]]:
        """Every quantity, in the grid's shape."""
        return _gather(self._grid, client, progress)

    def to_xarray(self, *, client: Any = None, progress: Progress | None = None) -> Any:
        """Every quantity, as an `xarray.Dataset` with the axes and the units."""
        from .writers import dataset

        return dataset(self._grid, partial(_gather, self._grid, client, progress))

    def summarise(
        self,
        *,
        at_least: _Bounds = None,
        at_most: _Bounds = None,
        out: StrPath | None = None,
        client: Any = None,
        progress: Progress | None = None,
    ) -> ScanSummary:
        """Count the designs that meet the requirements, and find the extremes among them.

        Args:
            at_least: The least value that each named quantity may have, as in `{"hours": 1e5}`.
                By default, a case file's required lives.
            at_most: The greatest.
            out: A file to write in the same pass, as `write` does.
        """
        from .writers import writer

        grid = self._grid
        limits = self._limits(self._required if at_least is None else at_least, at_most or {})
        with nullcontext() if out is None else writer(grid, Path(out)) as write:
            total = None
            for tile, results, part in _stream(grid, limits, write is not None, client, progress):
                if write:
                    write(tile, results)
                total = part if total is None else merged(total, part)
        assert isinstance(total, ScanSummary)
        return total

    def write(self, path: StrPath, *, client: Any = None, progress: Progress | None = None) -> None:
        """Write a `.csv` or `.parquet` file with a row for each design, or a labelled `.zarr`."""
        from .writers import writer

        with writer(self._grid, Path(path)) as write:
            for tile, results, _ in _stream(self._grid, None, True, client, progress):
                write(tile, results)

    def plot(
        self,
        path: StrPath | None = None,
        *,
        axes: Sequence[str] | None = None,
        quantities: Sequence[str] | None = None,
        client: Any = None,
        progress: Progress | None = None,
    ) -> Any:
        """Contour maps over two axes, or curves along one, as a matplotlib figure.

        Only the designs that are drawn are computed: at most 200 along each axis.

        Args:
            path: A PNG, PDF or SVG file to save it in.
            axes: By default the first two. Every other stays at its middle value.
            quantities: By default C* and the lives.
        """
        from . import plot

        grid, shown = plot.section(self._grid, axes)
        results = _gather(grid, client, progress)
        figure = plot.draw(grid, shown, results, quantities, self._required, self._written_units)
        if path is not None:
            save_figure(figure, path)
        return figure

    def _limits(self, at_least: Mapping[str, Numbers], at_most: Mapping[str, Numbers]) -> Limits:
        def bound(bounds: Mapping[str, Numbers], name: str, default: float) -> float:
            if name not in bounds:
                return default
            value = scalar(bounds[name], self._grid.units.get(name, ""), f"the limit on {name}")
            if isnan(value):
                raise InputError(f"the limit on {name} is nan, but must be a number")
            return value

        if not (isinstance(at_least, Mapping) and isinstance(at_most, Mapping)):
            raise InputError("at_least and at_most must be dicts, such as {'hours': 1e5}")
        names = [*at_least, *at_most]
        return {name: (bound(at_least, name, -inf), bound(at_most, name, inf)) for name in names}


def _axis(name: str, values: Numbers) -> Any:
    check_name(name, "an axis")
    bare = np.asarray(numbers(values.magnitude if is_quantity(values) else values, "", name))
    if bare.ndim != 1 or not bare.size:
        raise InputError(
            f"the axis {name} has the shape {bare.shape}, but must be a list of numbers"
        )
    return type(values)(bare, values.units) if is_quantity(values) else bare


def _work(grid: Grid, limits: Limits | None, keep: bool, tile: Tile) -> Any:
    """Reduce a tile where it is computed, so that a cluster sends back only what is wanted."""
    with estimates_only():
        results = grid.evaluate(tile)
    summary = None if limits is None else summarise_tile(grid, tile, results, limits)
    return tile, list(results), results if keep else {}, summary


def _stream(
    grid: Grid, limits: Limits | None, keep: bool, client: Any, progress: Progress | None
) -> Iterator[tuple[Tile, Results, Any]]:
    done, first = 0, None
    work = partial(_work, grid, limits, keep)
    for tile, names, results, summary in run_tasks(work, grid.tiles(), client=client):
        first = first or names
        if names != first:
            raise InputError(f"the scan's function returned {first} once, and then {names}")
        yield tile, results, summary
        done += prod(shape_of(tile))
        if progress:
            progress(done, prod(grid.shape))


def _gather(grid: Grid, client: Any, progress: Progress | None) -> Results:
    check_fits_memory(grid.shape, 8)
    arrays: Results = {}
    for tile, results, _ in _stream(grid, None, True, client, progress):
        if not arrays:
            check_fits_memory(grid.shape, sum(values.itemsize for values in results.values()))
            arrays = {name: np.empty(grid.shape, values.dtype) for name, values in results.items()}
        for name, values in results.items():
            arrays[name][tile] = values
    return arrays
