"""The creep zone: where the equivalent creep strain exceeds the equivalent elastic strain."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array, Numbers
from .._elements.recipes import Problem
from ._fields import subdivision

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CreepZones:
    """Values on the part as modelled, which may be a symmetric half or quarter.

    Attributes:
        time: In hours, rising.
        area: Of the zone at each time, in m².
        nodes: x and y, in m.
        triangles: Three nodes each, which tile the curved elements.
        strain_ratio: For each time and node, the equivalent creep strain over σe/E. It is 1 on the
            zone's edge.
        stress: For each time and node, the von Mises stress σe in MPa.
    """

    time: Array
    area: Array
    nodes: Array
    triangles: NDArray[np.int64]
    strain_ratio: Array
    stress: Array
    #: The crack's ends, the tip last.
    _crack: Array

    @classmethod
    def _of(cls, problem: Problem, hours: Array, found: dict[str, Any]) -> "CreepZones":
        assert problem.model.crack is not None
        nodes, elements, lattice = found["mesh"]
        values = np.array([fields for _, fields in found["zones"]]).reshape(-1, len(nodes), 2)
        return cls(
            time=hours,
            area=np.array([area for area, _ in found["zones"]]) * problem.length**2,
            nodes=nodes * problem.length,
            triangles=elements[:, subdivision(lattice)[0]].reshape(-1, 3),
            strain_ratio=np.exp(values[..., 0]),
            stress=values[..., 1] * problem.stress,
            _crack=np.array(problem.model.crack[:2]) * problem.length,
        )

    def __repr__(self) -> str:
        return f"<CreepZones at {self.time.tolist()} hours>"

    def plot(self, *, zoom: Numbers | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw the zones inside each other, within `zoom` m of the tip if given."""
        from ._plots import draw_zones

        return draw_zones(self, zoom, ax)
