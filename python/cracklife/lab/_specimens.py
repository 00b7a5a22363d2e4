"""The standard specimens at each point of a record."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Array
from .._parts import CompactTension, MiddleTension
from ._crack_length import require
from ._points import Points
from ._validity import Flag, Mask

Selection = Mask | NDArray[np.intp] | slice
_ROUNDING = 1e-12


def pick(values: Array, where: Selection) -> Array:
    """Part of a column; one of size 1 holds for every point."""
    return values if values.size == 1 else values[where]


def part(
    kind: str, columns: Mapping[str, Array], where: Selection
) -> CompactTension | MiddleTension:
    """The specimen at the chosen points."""
    sizes = require(columns, "K", "width", "thickness", "load")
    width, thickness, load = (pick(values, where) for values in sizes)
    net = pick(columns["net_thickness"], where) if "net_thickness" in columns else None
    if kind == "ct":
        return CompactTension(width=width, thickness=thickness, load=load, net_thickness=net)
    if net is not None:
        raise InputError("a net thickness is supported for compact specimens only")
    return MiddleTension(width=width, thickness=thickness, load=load)


def check_shape(kind: str, points: Points) -> Mask:
    """Flag the cracks that are too short, too long or crooked. Returns where K is known."""
    columns = points.columns
    width, thickness = require(columns, "K", "width", "thickness")
    depth = columns["length"] / width
    if kind == "ct":
        inside, rule = (depth >= 0.2 - _ROUNDING) & (depth <= 0.975), "0.2 ≤ a/W ≤ 0.975"
    else:
        inside, rule = (depth > 0) & (depth < 0.475), "a/W < 0.475, with a the half length"
    if not inside.any():
        hint = "; if a was read from the notch's root, give --notch-length" if kind == "ct" else ""
        raise InputError(
            f"a/W runs from {depth.min():.3g} to {depth.max():.3g}, but K needs {rule}. "
            f"Check the width and the units{hint}"
        )
    mark(points, ~inside, Flag.LENGTH_RANGE)
    if "front" in columns:
        gap = np.abs(columns["front"] - columns["back"])
        mark(points, gap > 0.25 * thickness, Flag.CURVED_FRONT)
    if "left" in columns and kind == "mt":
        mark(points, np.abs(columns["left"] - columns["right"]) > 0.025 * width, Flag.UNEQUAL_TIPS)
    return np.asarray(inside)


def mark(points: Points, where: Mask | bool, flag: Flag) -> None:
    np.bitwise_or(points.flags, np.uint16(flag), out=points.flags, where=where)


def spread(values: Array | float, inside: Mask) -> Array:
    """A full column from its values at the points `inside`, with NaN elsewhere."""
    column = np.full(inside.shape, np.nan)
    column[inside] = values
    return column
