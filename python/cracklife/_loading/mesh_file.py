"""Another program's mesh and stress field, as the stress along a crack's line."""

import io
import re
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import InputError, warn
from .._base.numbers import Array
from .._io.files import read_bytes
from .._io.frd import read_frd
from .._io.optional import optional
from .._io.tables.column_units import size
from .._io.tables.vocabulary import PATH_ROLES
from .along_line import Block, Line, stress_along
from .cells import KINDS, cell

_MOST_BYTES = 2_000_000_000
#: The order of six components, by a file's suffix.
_ORDERS = dict.fromkeys((".vtu", ".vtk", ".frd"), "xx yy zz xy yz xz")
_ORDERS |= dict.fromkeys((".xdmf", ".xmf"), "xx xy xz yy yz zz")
_FULL = "xx xy xz yx yy yz zx zy zz"
_COMPONENT = re.compile(r"(.*?)[ _.:-]*([xyz]{2}|[123]{2})", re.I)
_STRESS = re.compile(r"s|sig(?:ma)?|.*stress.*", re.I)
#: A pyramid is a brick whose top has shrunk to a point.
_PYRAMID = [0, 1, 2, 3, 4, 4, 4, 4]

#: A tensor's arrays, by the name of their component, or by "" if one array holds them all.
Tensor = dict[str, str]


def read_along(
    source: Any,
    place: tuple[Any, Any, Any],
    units: Mapping[str, str],
    name: str | None,
    components: str | None,
) -> tuple[Array, Array, str]:
    """The positions in m, the stresses in MPa, and what was read. `place` is as for a `Line`."""
    per_length, per_stress = (_factor(units, role) for role in PATH_ROLES)
    mesh, suffix = _load(source)
    points = np.asarray(mesh.points, float) * per_length
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    cells, plane = _cells(mesh, points)
    line = Line.of(*place, plane)
    if plane:
        line = line._replace(mouth=np.append(line.mouth[:2], points[0, 2]))
    name, tensor, at_nodes = _tensor(mesh, name)
    if not at_nodes:
        warn(
            f"the field {name!r} is constant in each cell, which blunts a peak at the surface: "
            "export the stress at the nodes"
        )
    blocks = []
    for kind, nodes in cells.items():
        arrays = {
            part: mesh.point_data[x] if at_nodes else mesh.cell_data_dict[x][kind]
            for part, x in tensor.items()
        }
        normal = _resolved(arrays, components or _ORDERS.get(suffix), line.normal) * per_stress
        if kind == "pyramid":
            kind, nodes = "hexahedron", nodes[:, _PYRAMID]
        stress = normal[nodes] if at_nodes else np.broadcast_to(normal[:, None], nodes.shape)
        blocks.append(Block.near(line, kind, points, nodes, stress))
    return *stress_along(line, blocks), f"read the field {name!r} in {units['stress']}"


def _factor(units: Mapping[str, str], role: str) -> float:
    given = units.get(role) if isinstance(units, Mapping) and len(units) == 2 else None
    if not (isinstance(given, str) and (factor := size(given, PATH_ROLES[role], True))):
        raise InputError(
            f"units is {units!r:.80}, but must be the mesh's own, as in "
            '{position = "mm", stress = "MPa"}'
        )
    return factor


def _load(source: Any) -> tuple[Any, str]:
    if hasattr(source, "point_data"):
        return source, ""
    if not (isinstance(source, str) or hasattr(source, "__fspath__")):
        raise InputError(f"mesh is {source!r:.80}, but must be a file's name or a meshio.Mesh")
    suffix, data = Path(source).suffix.lower(), read_bytes(source, _MOST_BYTES)
    if suffix == ".frd":
        return read_frd(data.decode("latin-1")), suffix
    if suffix in (".odb", ".rst"):
        raise InputError("is in a closed format: export a VTU file, or the stress along a path")
    meshio, said = optional("meshio", "reading a mesh", "mesh"), io.StringIO()
    del data
    # meshio answers a damaged file with any exception at all, or prints and exits.
    try:
        with redirect_stdout(said), redirect_stderr(said):
            return meshio.read(source), suffix
    except (Exception, SystemExit) as error:
        reason = " ".join(said.getvalue().split()) or str(error) or type(error).__name__
        raise InputError(f"cannot be read by meshio: {reason:.200}") from None


def _cells(mesh: Any, points: Array) -> tuple[dict[str, Any], bool]:
    """The cells that fill the part, by their kind, and whether they are plane."""
    cells = {k: x for k, x in mesh.cells_dict.items() if not k.startswith(("vertex", "line"))}
    if unknown := sorted(cells.keys() - KINDS.keys() - {"pyramid"}):
        raise InputError(
            f"has cells of the kind {unknown[0]!r}, but must have linear or quadratic ones"
        )
    if not cells or not np.isfinite(points).all():
        raise InputError("has no cells, or has a node with no place")
    if any(x.min() < 0 or x.max() >= len(points) for x in cells.values() if x.size):
        raise InputError("has a cell whose nodes are not in the mesh")
    solid = {k: x for k, x in cells.items() if k == "pyramid" or len(cell(k).centre) == 3}
    if not solid and np.ptp(points[:, 2]) > 1e-9 * np.ptp(points):
        raise InputError("is a surface outside the plane of x and y, but must be plane or solid")
    return solid or cells, not solid


def _tensor(mesh: Any, wanted: str | None) -> tuple[str, Tensor, bool]:
    """The stress's name, its arrays, and whether those are at the nodes."""
    found: dict[str, tuple[Tensor, bool]] = {}
    by_cell = {k: next(iter(x.values())) for k, x in mesh.cell_data_dict.items() if x}
    for arrays, at_nodes in (by_cell, False), (mesh.point_data, True):
        tensors: dict[str, Tensor] = {}
        for name, values in arrays.items():
            if np.size(values[:1]) in (3, 4, 6, 9):
                tensors[name] = {"": name}
            elif np.size(values[:1]) == 1 and (match := _COMPONENT.fullmatch(name)):
                part = match[2].lower().translate(str.maketrans("123", "xyz"))
                tensors.setdefault(match[1], {})[part] = name
        found |= {name: (tensor, at_nodes) for name, tensor in tensors.items()}
    names = [x for x in found if x == wanted or (wanted is None and _STRESS.fullmatch(x))]
    if len(names) != 1:
        listed = ", ".join(f"{x!r:.40}" for x in list(found)[:20]) or "none"
        lack = "no one tensor of stress" if wanted is None else f"no tensor {wanted!r:.40}"
        raise InputError(f"has {lack}: choose with field. Those that it may hold are: {listed}")
    return names[0], *found[names[0]]


def _resolved(arrays: Mapping[str, Any], order: str | None, normal: Array) -> Array:
    """n·σ·n at each node or cell."""
    parts = {name: np.asarray(x, float).reshape(len(x), -1) for name, x in arrays.items()}
    if "" in parts:
        count = parts[""].shape[1]
        names = (_FULL if count == 9 else str(order)).replace(",", " ").split()
        if len(names) != count or not set(names) <= set(_FULL.split()) or len({*names}) < count:
            raise InputError(
                f"the stress has {count} components, and programs differ in their order: give it, "
                f'as in components = "{" ".join(_ORDERS[".vtu"].split()[:count])}"'
            )
        parts = {name: parts[""][:, [k]] for k, name in enumerate(names)}
    total = np.zeros(len(next(iter(parts.values()))))
    for name, weight in zip(_FULL.split(), np.outer(normal, normal).flat, strict=True):
        if abs(weight) > 1e-12:
            if (values := parts.get(name, parts.get(name[::-1]))) is None:
                raise InputError(f"the stress has no component {name}, which this crack needs")
            total += weight * values[:, 0]
    return total
