"""Contour maps over two axes of a grid, or curves along one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array
from .._base.units import factor, from_unit
from .._io.figures import new_figure
from .grid import Grid, Results, is_stop

_MOST_POINTS = 200
_HEADLINE = ("c_star", "hours", "cycles")
_TITLES = {"c_star": "C*", "hours": "life", "cycles": "life", "stress_intensity": "K"}


def section(grid: Grid, shown: Sequence[str] | None) -> tuple[Grid, list[str]]:
    """The part of the grid that is drawn, and its axes. The others stay at their middle value."""
    varied = [name for name, values in grid.axes.items() if len(values) > 1]
    shown = list(varied[:2] if shown is None else [shown] if isinstance(shown, str) else shown)
    if not 1 <= len(set(shown)) == len(shown) <= 2 or not set(shown) <= set(varied):
        raise InputError(
            f"the axes to draw are {shown}, but must be one or two of those that vary: {varied}"
        )
    axes = {}
    for name, values in grid.axes.items():
        rising = np.unique(grid.coordinates(name), return_index=True)[1]
        places = np.linspace(0, len(rising) - 1, min(len(rising), _MOST_POINTS)).round()
        axes[name] = values[rising[places.astype(int) if name in shown else [len(rising) // 2]]]
        if name in shown and len(rising) < 2:
            raise InputError(f"{name} has one value only, so it cannot be drawn")
    return replace(grid, axes=axes), shown


def draw(
    grid: Grid,
    shown: list[str],
    results: Results,
    quantities: Sequence[str] | None,
    marks: Mapping[str, float],
    written_units: Mapping[str, str],
) -> Any:
    drawable = [name for name in results if not is_stop(name)]
    if quantities is None:
        quantities = [name for name in drawable if name in _HEADLINE] or drawable[:3]
    quantities = [quantities] if isinstance(quantities, str) else quantities
    if not quantities or not set(quantities) <= set(drawable):
        raise InputError(f"the quantities to draw are {quantities}, but the scan has {drawable}")

    def written(name: str) -> tuple[Array, str]:
        if name not in written_units:
            return grid.coordinates(name), grid.units.get(name, "")
        unit = written_units[name]
        zero = from_unit(0.0, unit, grid.units[name], name)  # that of °F is not that of °C
        return (grid.coordinates(name) - zero) / factor(unit, grid.units[name], name), unit

    columns = min(len(quantities), 3 if len(quantities) != 4 else 2)
    rows = -(-len(quantities) // columns)
    figure = new_figure(5.2 * columns, 4.2 * rows)
    positions = [list(grid.axes).index(name) for name in shown]
    for place, name in enumerate(quantities, 1):
        panel = figure.add_subplot(rows, columns, place)
        along = [written(axis)[0] for axis in shown]
        values = np.moveaxis(results[name], positions, range(len(shown)))
        values = values.reshape([len(x) for x in along])
        unit = grid.units.get(name)
        title = _TITLES.get(name, name) + (f" [{unit}]" if unit else "")
        if len(shown) == 1:
            panel.plot(along[0], values)
            panel.set(ylabel=title, yscale="log" if _spans_decades(values) else "linear")
            if name in marks:
                panel.axhline(marks[name], color="crimson")
        else:
            panel.set_title(title)
            _contours(panel, along[0], along[1], values.T, marks.get(name))
        for axis, x, letter in zip(shown, along, "xy", strict=False):
            unit = written(axis)[1]
            panel.set(**{f"{letter}label": axis + (f" [{unit}]" if unit else "")})
            if _in_equal_ratios(x):
                panel.set(**{f"{letter}scale": "log"})
    fixed = {name: written(name) for name in grid.axes if name not in shown}
    if fixed:
        texts = (f"{name} = {x[0]:.4g} {unit}".rstrip() for name, (x, unit) in fixed.items())
        figure.suptitle(f"at {', '.join(texts)}", fontsize="medium")
    return figure


def _in_equal_ratios(x: Array) -> bool:
    if len(x) < 3 or x[0] <= 0 or x[-1] < 10 * x[0]:
        return False
    steps = np.diff(np.log(x))
    return bool(steps.max() < 2.1 * steps.min())


def _spans_decades(values: Array) -> bool:
    sizes = values[np.isfinite(values) & (values != 0)]
    return bool(sizes.size and sizes.min() > 0 and sizes.max() > 100 * sizes.min())


def _contours(panel: Any, x: Array, y: Array, values: Array, mark: float | None) -> None:
    """Designs without a value on the scale (NaN, infinite, or 0 on a log scale) are left blank."""
    from matplotlib.colors import LogNorm

    log = _spans_decades(values)
    known = np.ma.masked_where(~np.isfinite(values) | (log & (values <= 0)), values)
    if not known.count() or known.min() == known.max():
        text = f"{known.min():.6g} throughout" if known.count() else "no finite value"
        panel.text(0.5, 0.5, text, ha="center", transform=panel.transAxes)
        panel.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
        return
    scale: dict[str, Any] = {"levels": 12}
    if log:
        low, high = int(np.floor(np.log10(known.min()))), int(np.ceil(np.log10(known.max())))
        step = -(-(high - low) // 16)
        scale = {"levels": 10.0 ** np.arange(low, high + step, step), "norm": LogNorm()}
    panel.figure.colorbar(panel.contourf(x, y, known, **scale), ax=panel)
    if mark is not None and known.min() < mark < known.max():
        line = panel.contour(x, y, known, levels=[mark], colors="crimson")
        panel.clabel(line, fmt="required")
