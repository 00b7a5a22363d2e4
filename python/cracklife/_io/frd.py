"""CalculiX's results file, in its ASCII form: the mesh and the nodal stresses."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array

#: For each kind of element, VTK's name and the places of VTK's nodes among the file's.
_CELLS = {
    1: ("hexahedron", range(8)),
    2: ("wedge", range(6)),
    3: ("tetra", range(4)),
    4: ("hexahedron20", [*range(12), *range(16, 20), *range(12, 16)]),
    5: ("wedge15", [*range(9), *range(12, 15), *range(9, 12)]),
    6: ("tetra10", range(10)),
    7: ("triangle", range(3)),
    8: ("triangle6", range(6)),
    9: ("quad", range(4)),
    10: ("quad8", range(8)),
}


class Results(NamedTuple):
    """Laid out as a `meshio.Mesh`. A stress's columns are xx, yy, zz, xy, yz and zx."""

    points: Array
    cells_dict: dict[str, Any]
    #: "STRESS" if the file has one step, and otherwise "STRESS 1" and so on.
    point_data: dict[str, Array]
    cell_data_dict: dict[str, Any]


def _blocks(lines: list[str]) -> Iterator[tuple[str, list[tuple[int, str]]]]:
    """Each block's title, and its numbered lines."""
    title, rows = "", list[tuple[int, str]]()
    for number, line in enumerate(lines, 1):
        if line.startswith((" -1", " -2")):
            rows.append((number, line))
        elif line.startswith(("    2C", "    3C")):
            title = line[4:6]
            if line.split()[-1] != "1":
                raise InputError("is not in CalculiX's long ASCII form: write it with *EL FILE")
        elif line.startswith(" -4"):
            title = line[5:13].strip()
        elif line.startswith(" -3"):
            yield title, rows
            title, rows = "", []
    if rows or title:
        raise InputError("ends in the middle of a block: the run may not have finished")


def _fields(row: tuple[int, str], start: int, width: int, count: int) -> list[float]:
    """Numbers in columns of fixed width, which may touch."""
    number, line = row
    try:
        return [float(line[start + width * k : start + width * (k + 1)]) for k in range(count)]
    except ValueError:
        raise InputError(f"line {number} is {line!r:.90}, but must hold {count} numbers") from None


def _by_node(rows: list[tuple[int, str]], count: int) -> dict[float, list[float]]:
    return {_fields(row, 3, 10, 1)[0]: _fields(row, 13, 12, count) for row in rows}


def _elements(rows: list[tuple[int, str]], index: dict[float, int]) -> dict[str, Any]:
    listed: list[tuple[int, float, list[float]]] = []
    for row in rows:
        if row[1].startswith(" -1"):
            listed.append((row[0], _fields(row, 13, 5, 1)[0], []))
        elif listed:
            listed[-1][2].extend(_fields(row, 3, 10, (len(row[1].rstrip()) - 3) // 10))
    cells: dict[str, list[list[int]]] = {}
    for number, kind, nodes in listed:
        if kind in _CELLS:
            name, order = _CELLS[int(kind)]
            if len(nodes) != len(order) or not all(node in index for node in nodes):
                raise InputError(f"the element in line {number} lacks some of its nodes")
            cells.setdefault(name, []).append([index[nodes[k]] for k in order])
    return {name: np.array(found) for name, found in cells.items()}


def read_frd(text: str) -> Results:
    nodes: dict[float, list[float]] = {}
    cells, stresses = {}, []
    for title, rows in _blocks(text.splitlines()):
        if title == "2C":
            nodes = _by_node(rows, 3)
        elif title == "3C":
            cells = _elements(rows, {node: i for i, node in enumerate(nodes)})
        elif title == "STRESS":
            known = _by_node(rows, 6)
            stresses.append(np.array([known.get(node, [np.nan] * 6) for node in nodes]))
    if not nodes:
        raise InputError("holds no nodes, so it is not CalculiX's .frd file")
    names = [f"STRESS {k + 1}" if len(stresses) > 1 else "STRESS" for k in range(len(stresses))]
    return Results(np.array([*nodes.values()]), cells, dict(zip(names, stresses, strict=True)), {})
