"""Stress and strain-rate fields, as arrays, plots and VTU files."""

import base64
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.frozen import check_choice
from .._base.numbers import Array, Numbers
from .._elements.job import Answers
from .._elements.problem import Law
from .._elements.recipes import Problem
from .._io.checks import positive
from .._io.files import StrPath, atomic_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Quantity = Literal["stress", "creep_stress", "strain_rate"]

_TITLES = {
    "stress": "Elastic von Mises stress [MPa]",
    "creep_stress": "Von Mises stress in steady creep [MPa]",
    "strain_rate": "Equivalent creep strain rate [1/h]",
}
_VTK_TRIANGLE = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Fields:
    """Values at the nodes of the part as modelled, which may be a symmetric half or quarter.

    Tensors have the columns xx, yy, zz and xy. Those of creep are None without a material. Where
    the supports leave the part free to move as a rigid body, that motion is arbitrary.

    Attributes:
        nodes: x and y, in m.
        triangles: Three nodes each, which tile the curved elements.
        stress: The elastic stress, in MPa.
        displacement: The elastic displacement, in m. It needs Young's modulus.
        creep_stress: The stress in steady creep, in MPa.
        strain_rate: In steady creep, per hour, with the tensor's own shear.
        velocity: In steady creep, in m/h.
    """

    nodes: Array
    triangles: NDArray[np.int64]
    stress: Array
    displacement: Array | None = None
    creep_stress: Array | None = None
    strain_rate: Array | None = None
    velocity: Array | None = None
    #: The nodes along each side of each element, and the crack's ends.
    _sides: NDArray[np.int64]
    _crack: Array | None

    @classmethod
    def _of(
        cls, problem: Problem, answers: Answers, law: Law | None, modulus: float | None
    ) -> "Fields":
        assert answers.mesh is not None
        nodes, elements, lattice = answers.mesh
        length, unit, constrained = problem.length, problem.stress, problem.model.plane_strain

        def tensor(plane: Array, through: float) -> Array:
            return np.insert(plane, 2, through * plane[:, :2].sum(axis=1), axis=1)

        motion, stress, _ = answers.elastic[0].fields or []
        found: dict[str, Any] = {"stress": tensor(stress * unit, problem.poisson * constrained)}
        if modulus:
            found["displacement"] = motion * (length * unit / modulus)
        if law and (creep := answers.creep[0]):
            motion, stress, rate = creep.fields or []
            scale = law.coefficient * unit**law.n
            found["creep_stress"] = tensor(stress * unit, 0.5 * constrained)
            found["strain_rate"] = tensor(rate * [1, 1, 0.5] * scale, constrained - 1.0)
            found["velocity"] = motion * (length * scale)
        small, sides = _subdivision(lattice)
        crack = problem.model.crack
        return cls(
            nodes=nodes * length,
            triangles=elements[:, small].reshape(-1, 3),
            _sides=elements[:, sides].reshape(3 * len(elements), -1),
            _crack=np.array(crack[:2]) * length if crack else None,
            **found,
        )

    def __repr__(self) -> str:
        return f"<Fields at {len(self.nodes)} nodes>"

    def equivalent(self, quantity: Quantity = "stress") -> Array:
        """Von Mises's equivalent of a tensor, at each node."""
        check_choice("quantity", quantity, tuple(_TITLES))
        if (tensor := getattr(self, quantity)) is None:
            raise InputError(f"there is no {quantity}: the solve was given no material")
        deviator = tensor[:, :3] - tensor[:, :3].mean(axis=1, keepdims=True)
        square = (deviator**2).sum(axis=1) + 2 * tensor[:, 3] ** 2
        result: Array = np.sqrt(square * (2 / 3 if quantity == "strain_rate" else 3 / 2))
        return result

    def plot(
        self,
        quantity: Quantity = "stress",
        *,
        zoom: Numbers | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw a tensor's equivalent value and the mesh, within `zoom` m of the tip if given."""
        from matplotlib.collections import LineCollection
        from matplotlib.colors import LogNorm, Normalize
        from matplotlib.tri import Triangulation

        values, (x, y) = self.equivalent(quantity), self.nodes.T * 1e3
        seen, ends = np.ones(len(values), bool), self._crack
        if zoom is not None:
            reach = positive(zoom, "m", "zoom")
            centre = self.nodes[values.argmax()] if ends is None else ends[1]
            apart = np.abs(self.nodes - centre).max(axis=1)
            seen = apart <= max(reach, apart.min())
        # The field is singular at a tip, so the colours stop short of the nodes nearest to it.
        if ends is not None:
            gaps = np.linalg.norm(self.nodes[:, None] - ends, axis=2).min(axis=1)
            far = gaps > 0.05 * np.linalg.norm(ends[1] - ends[0])
            seen = seen & far if (seen & far).any() else seen
        top = float(values[seen].max()) or 1.0
        norm = LogNorm(top * 1e-3, top) if quantity == "strain_rate" else Normalize(0, top)
        if ax is None:
            import matplotlib.pyplot as plt

            ax = plt.subplots(layout="constrained")[1]
        shown = values.clip(norm.vmin, top)
        image = ax.tripcolor(
            Triangulation(x, y, self.triangles), shown, shading="gouraud", norm=norm
        )
        sides = list(self.nodes[self._sides] * 1e3)
        ax.add_collection(LineCollection(sides, colors="white", linewidths=0.2, alpha=0.4))
        if ends is not None:
            ax.plot(*ends.T * 1e3, color="red", linewidth=1.2)
        if zoom is not None:
            low, high = (centre - reach) * 1e3, (centre + reach) * 1e3
            ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        ax.set(aspect="equal", xlabel="x [mm]", ylabel="y [mm]")
        extend = "neither" if ends is None else "max"
        ax.figure.colorbar(image, ax=ax, label=_TITLES[quantity], extend=extend, shrink=0.8)
        return ax

    def _point_data(self) -> Iterator[tuple[str, Array]]:
        for name in ("stress", "creep_stress", "strain_rate"):
            if (tensor := getattr(self, name)) is not None:
                yield name, np.pad(tensor, ((0, 0), (0, 2)))
                yield f"equivalent_{name}", self.equivalent(name)
        for name in ("displacement", "velocity"):
            if (vector := getattr(self, name)) is not None:
                yield name, np.pad(vector, ((0, 0), (0, 1)))

    def write_vtu(self, path: StrPath) -> None:
        """Write every field, in m, MPa and hours, for ParaView."""
        count = len(self.triangles)
        text = [
            '<?xml version="1.0"?>',
            '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
            'header_type="UInt64"><UnstructuredGrid>',
            f'<Piece NumberOfPoints="{len(self.nodes)}" NumberOfCells="{count}"><Points>',
            _data_array("points", np.pad(self.nodes, ((0, 0), (0, 1)))),
            "</Points><Cells>",
            _data_array("connectivity", self.triangles.ravel()),
            _data_array("offsets", 3 * np.arange(1, count + 1, dtype=np.int64)),
            _data_array("types", np.full(count, _VTK_TRIANGLE, np.uint8)),
            "</Cells><PointData>",
            *(_data_array(name, values) for name, values in self._point_data()),
            "</PointData></Piece></UnstructuredGrid></VTKFile>\n",
        ]
        with atomic_path(path) as draft:
            draft.write_text("\n".join(text), encoding="ascii")


def _data_array(name: str, values: NDArray[Any]) -> str:
    kind = {"f": "Float64", "i": "Int64", "u": "UInt8"}[values.dtype.kind]
    raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
    payload = base64.b64encode(len(raw).to_bytes(8, "little") + raw).decode()
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim == 2 else ""
    return (
        f'<DataArray type="{kind}" Name="{name}"{components} format="binary">{payload}</DataArray>'
    )


def _subdivision(lattice: NDArray[np.int64]) -> tuple[list[list[int]], list[list[int]]]:
    """An element's small triangles, and the nodes along its sides, by their local numbers."""
    node = {(i, j): index for index, (_, i, j) in enumerate(lattice.tolist())}
    upright = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in node]
    inverted = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in node]
    small = [[node[p] for p in t] for t in upright + inverted if all(p in node for p in t)]
    order = int(lattice.max())
    steps = range(order + 1)
    sides = [[(k, 0) for k in steps], [(order - k, k) for k in steps], [(0, k) for k in steps]]
    return small, [[node[p] for p in side] for side in sides]
