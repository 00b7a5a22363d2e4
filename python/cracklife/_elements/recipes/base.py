"""What the recipes share: the names of edges, a design in the kernel's terms, and the register."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any, NamedTuple

from ..._base.errors import InputError
from ..._parts import Part
from ..job import Body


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


#: From a part of single numbers and a crack's length, which is 0 for no crack.
Pose = Callable[[Any, float], Problem]


class Recipe(NamedTuple):
    pose: Pose
    #: The longest crack that a life follows, in m.
    deepest: Callable[[Any], float]


RECIPES: dict[type[Part], Recipe] = {}


def recipe(kind: type[Part], deepest: Callable[[Any], float]) -> Callable[[Pose], Pose]:
    def register(pose: Pose) -> Pose:
        RECIPES[kind] = Recipe(pose, deepest)
        return pose

    return register


def checked_depth(a: float, size: float, name: str, low: float = 1e-5, high: float = 0.99) -> float:
    if a and not low * (1 - 1e-12) <= a / size <= high * (1 + 1e-12):
        raise InputError(f"{name} is {a / size:g}, but must be from {low:g} to {high:g}")
    return a / size
