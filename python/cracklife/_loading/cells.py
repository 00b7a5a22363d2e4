"""The shape functions of a mesh's cells, with their nodes in VTK's order."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from .._base.numbers import Array

_SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
_TRIANGLE = [(0, 0), (1, 0), (0, 1)]
#: For each shape: its corners, the edges that hold further nodes, and how many of its coordinates
#: add up to 1 at most.
_SHAPES = {
    "triangle": (_TRIANGLE, "01 12 20", 2),
    "quad": (_SQUARE, "01 12 23 30", 0),
    "tetra": ([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], "01 12 20 03 13 23", 3),
    "wedge": ([(*p, z) for z in (0, 1) for p in _TRIANGLE], "01 12 20 34 45 53 03 14 25", 2),
    "hexahedron": (
        [(*p, z) for z in (0, 1) for p in _SQUARE],
        "01 12 23 30 45 56 67 74 04 15 26 37",
        0,
    ),
}
#: meshio's kinds of cell: each one's shape and degree. Nodes on a face or within go unused.
KINDS = {
    **{shape: (shape, 1) for shape in _SHAPES},
    **{f"{shape}{nodes}": (shape, 2) for shape, nodes in [("triangle", 6), ("tetra", 10)]},
    **{f"quad{nodes}": ("quad", 2) for nodes in (8, 9)},
    **{f"wedge{nodes}": ("wedge", 2) for nodes in (15, 18)},
    **{f"hexahedron{nodes}": ("hexahedron", 2) for nodes in (20, 27)},
}


class Cell(NamedTuple):
    #: The powers of the reference coordinates in each term, and each node's multiple of it.
    powers: Array
    multiples: Array
    summed: int
    centre: Array

    def values(self, at: Array) -> Array:
        """A row of shape functions for each row of reference coordinates."""
        return np.asarray(np.prod(at[:, None] ** self.powers, axis=2) @ self.multiples)

    def outside(self, at: Array) -> Array:
        """How far each place is outside the cell, in reference coordinates: below 0 inside."""
        beyond = np.maximum(-at, at - 1).max(axis=1)
        return np.asarray(np.maximum(beyond, at[:, : self.summed].sum(axis=1) - 1))


@cache
def cell(kind: str) -> Cell:
    shape, degree = KINDS[kind]
    corners, edges, summed = _SHAPES[shape]
    nodes = np.array(corners, float)
    if degree == 2:
        middles = [(nodes[int(a)] + nodes[int(b)]) / 2 for a, b in map(tuple, edges.split())]
        nodes = np.vstack([nodes, middles])

    def belongs(powers: tuple[int, ...]) -> bool:
        """In the serendipity family, one factor at most has the second degree."""
        degrees = [sum(powers[:summed]), *powers[summed:]]
        return max(degrees) <= degree and degrees.count(2) <= 1

    powers = np.array([*filter(belongs, product(range(3), repeat=nodes.shape[1]))], float)
    multiples = np.linalg.inv(np.prod(nodes[:, None] ** powers, axis=2))
    return Cell(powers, multiples, summed, nodes.mean(axis=0))
