"""What the recipes share: the names of edges, and a design in the kernel's terms."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any, NamedTuple

from ..._base.errors import InputError
from ..job import Body, Corner, Loads


class Edge(IntEnum):
    FREE = auto()
    MIRROR_X = auto()  # On x = 0.
    MIRROR_Y = auto()  # On y = 0.
    BORE = auto()
    RIM = auto()
    END = auto()
    SHOULDER = auto()
    TOP = auto()
    PIN = auto()


MIRRORS = ((Edge.MIRROR_X, True, False), (Edge.MIRROR_Y, False, True))


@dataclass(frozen=True)
class Problem:
    model: Body
    #: In m. Zero if there is no crack.
    a: float
    #: σ0 in MPa, if there is one.
    nominal_stress: float | None
    poisson: float = 0.3
    #: The model's units, in m and MPa.
    length: float = 1.0
    stress: float = 1.0
    #: The stress that yields over the stress that gives K: side grooves raise it.
    grooves: float = 1.0
    #: The model for the limit load, if it differs.
    limit_model: Body | None = None
    #: For a T-section: r/d, the crack's ψ and α, and the same design with the crack elsewhere.
    fillet: float | None = None
    angles: tuple[float, float] | None = None
    moved: Callable[[float, float], "Problem"] | None = None
    #: The elastic solve's loads and their unit in MPa, where those hold more than the model's own:
    #: a thermal stress, or profiles. K is then a signed sum.
    elastic: tuple[Loads, float] | None = None
    #: Whether a primary stress stands on the crack's faces, which gives the right K and no more.
    only_elastic: bool = False

    @property
    def elastic_stress(self) -> float:
        """The elastic solution's unit of stress, in MPa."""
        return self.elastic[1] if self.elastic else self.stress


class Recipe(NamedTuple):
    #: From a part of single numbers and a crack's length, which is 0 for no crack.
    problem: Callable[[Any, float], Problem]
    #: The longest crack that a life follows, in m.
    deepest: Callable[[Any], float]


def strip(a: float, width: float, length: float, left: Edge, plane_strain: bool) -> Body:
    """One end of a strip under a unit stress, cracked from its left side along the line y = 0."""
    corners: list[Corner] = [
        ((0.0, 0.0), 0.0, Edge.FREE),
        ((a, 0.0), 0.0, Edge.MIRROR_Y),
        ((width, 0.0), 0.0, Edge.FREE),
        ((width, length), 0.0, Edge.END),
        ((0.0, length), 0.0, left),
    ]
    loads = Loads([(Edge.END, -1.0, (0.0, 0.0))])
    return Body([corners], ((0.0, 0.0), (a, 0.0), "mirrored"), MIRRORS, loads, plane_strain)


def checked_depth(a: float, size: float, name: str, low: float = 1e-5, high: float = 0.99) -> float:
    if a and not low * (1 - 1e-12) <= a / size <= high * (1 + 1e-12):
        raise InputError(f"{name} is {a / size:g}, but must be from {low:g} to {high:g}")
    return a / size
