"""A thickness or a temperature that varies over a user's model."""

from dataclasses import dataclass
from math import inf

import numpy as np

from .._base.checks import column
from .._base.errors import InputError
from .._base.frozen import Frozen
from .._base.numbers import Array, Numbers, numbers
from .job import Grid

_MOST_KNOTS = 1000


@dataclass(frozen=True, eq=False, repr=False)
class Table(Frozen):
    """Values against `x`, `y` or the `radius` from the origin, or on a grid of `x` and `y`.

    They follow straight lines between the coordinates, which must cover the whole model.

    Args:
        values: One at each coordinate. On a grid, a row for each x.
        x, y, radius: From 2 to 1,000 rising coordinates, in m.
    """

    values: Numbers
    x: Numbers | None = None
    y: Numbers | None = None
    radius: Numbers | None = None

    def __post_init__(self) -> None:
        given = [name for name in ("x", "y", "radius") if getattr(self, name) is not None]
        if given not in (["x"], ["y"], ["radius"], ["x", "y"]):
            found = " and ".join(given) or "none"
            raise InputError(f"a table takes x, y, both, or radius, but was given {found}")
        for name in given:
            self._set(name, column(getattr(self, name), "m", name, (2, _MOST_KNOTS), -inf, True))

    def _in(self, unit: str, name: str, floor: float) -> "Table":
        """With bare values in `unit`, each above `floor`."""
        values = np.array(numbers(self.values, unit, name))
        shape = tuple(len(x) for x in (self.x, self.y, self.radius) if x is not None)
        if values.shape != shape:
            raise InputError(f"{name} has the shape {values.shape}, but its coordinates {shape}")
        if (bad := values[~((floor < values) & (values < inf))]).size:
            raise InputError(f"{name} holds {bad[0]:g}, but must be finite and above {floor:g}")
        values.flags.writeable = False
        return Table(values, self.x, self.y, self.radius)

    def _grid(self, values: Array) -> Grid:
        """The kernel's form, with other values at the same coordinates."""
        first, second = ([0.0] if x is None else x.tolist() for x in (self.x, self.y))
        radial = self.radius is not None
        first = first if self.radius is None else self.radius.tolist()
        return Grid(radial, (first, second), values.ravel().tolist())
