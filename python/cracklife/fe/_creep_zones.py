"""The creep zone: where the equivalent creep strain exceeds the equivalent elastic strain."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Array, Numbers
from .._elements.recipes import Problem
from .._io.checks import positive
from ._fields import _subdivision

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
            triangles=elements[:, _subdivision(lattice)[0]].reshape(-1, 3),
            strain_ratio=np.exp(values[..., 0]),
            stress=values[..., 1] * problem.stress,
            _crack=np.array(problem.model.crack[:2]) * problem.length,
        )

    def __repr__(self) -> str:
        return f"<CreepZones at {self.time.tolist()} hours>"

    def plot(self, *, zoom: Numbers | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw the zones inside each other, within `zoom` m of the tip if given."""
        from matplotlib import colormaps
        from matplotlib.patches import Patch
        from matplotlib.tri import Triangulation

        if not self.time.size:
            raise InputError("there is no creep zone to draw: the solve was given no times")
        if ax is None:
            import matplotlib.pyplot as plt

            ax = plt.subplots(layout="constrained")[1]
        mesh = Triangulation(self.nodes[:, 0] * 1e3, self.nodes[:, 1] * 1e3, self.triangles)
        ax.tricontourf(mesh, np.zeros(len(self.nodes)), [-1, 1], colors=["0.88"])
        colours = colormaps["plasma"](np.linspace(0.05, 0.9, len(self.time)))
        for ratio, colour in zip(self.strain_ratio[::-1], colours[::-1], strict=True):
            ax.tricontourf(mesh, np.log(ratio), [0, 1e3], colors=[colour])
        ax.plot(*self._crack.T * 1e3, color="black", linewidth=1.2)
        if zoom is not None:
            (x, y), reach = self._crack[1] * 1e3, positive(zoom, "m", "zoom") * 1e3
            bottom = max(y - reach, mesh.y.min() - reach / 20)
            ax.set(xlim=(x - reach, x + reach), ylim=(bottom, y + reach))
        pairs = zip(self.time, colours, strict=True)
        keys = [Patch(color=colour, label=f"{hours:.3g} h") for hours, colour in pairs]
        ax.legend(handles=keys, title="creep zone", fontsize="small")
        ax.set(aspect="equal", xlabel="x [mm]", ylabel="y [mm]")
        return ax
