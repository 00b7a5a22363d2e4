"""What goes to the finite-element kernel, and what comes back. Any coherent units serve."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from .._base.errors import InputError
from .._native import fe_solve

Point = tuple[float, float]
#: Where an edge starts, the angle it turns anticlockwise on its way to the next, and its label.
Corner = tuple[Point, float, int]
CrackKind = Literal["surface", "embedded", "mirrored"]

ORDER = 4
MAX_EXPONENT = 20.0


class Grid(NamedTuple):
    """Values over x and y, or over the radius. Along an axis of one knot they are constant."""

    radial: bool
    axes: tuple[Sequence[float], Sequence[float]]
    #: A row for each knot of the first axis.
    values: Sequence[float]


class Loads(NamedTuple):
    #: Label, pressure and traction.
    edges: Sequence[tuple[int, float, Point]] = ()
    face_pressure: float = 0.0
    #: ρω², about the origin.
    spin: float = 0.0
    #: Distances from the crack's mouth, with more pressure on its faces. For elastic cases only.
    face_profile: Sequence[Point] = ()
    #: Young's modulus times the thermal strain. For elastic cases only.
    thermal: Grid | None = None


class Body(NamedTuple):
    #: The outer loop, then the holes.
    loops: Sequence[Sequence[Corner]]
    #: A mirrored crack is an edge of the outline, which runs anticlockwise and ends at the tip.
    crack: tuple[Point, Point, CrackKind] | None = None
    #: Label, and whether x and y are held.
    supports: Sequence[tuple[int, bool, bool]] = ()
    loads: Loads = Loads()
    plane_strain: bool = False
    #: Centre, radius and element size. With none, the mesher refines the ligament.
    refinements: Sequence[tuple[Point, float, float]] = ()
    thickness: Grid | None = None
    #: Whether the outline turns about the y axis.
    axisymmetric: bool = False


class Job(NamedTuple):
    model: Body
    #: Loads and Poisson's ratio of each elastic case.
    elastic: Sequence[tuple[Loads, float]] = ()
    #: Norton exponents, rising.
    exponents: Sequence[float] = ()
    limit_load: bool = False
    density: float = 1.0
    order: int = ORDER
    fields: bool = False


class Elastic(NamedTuple):
    #: For each tip: K_I, K_II and E·J, each on three contours with the best first.
    tips: list[list[list[float]]]
    faces_overlap: bool
    #: Without a crack: the greatest principal stress on the outline, and where.
    peak: tuple[float, Point] | None
    #: At the nodes: E times the displacement, the stress with its zz, and E times the strain.
    fields: list[Any] | None


class Creep(NamedTuple):
    #: For each tip: C*/A on three contours with the best first.
    tips: list[list[float]]
    faces_overlap: bool
    stagnant: bool
    load_power: float
    #: The velocity over A, the stress, and the strain rate over A, at the nodes.
    fields: list[Any] | None


class Answers(NamedTuple):
    elements: int
    unknowns: int
    iterations: int
    elastic: list[Elastic]
    #: None where the solve did not converge.
    creep: list[Creep | None]
    #: The yield stress at which the loads are the limit load.
    collapse_stress: float | None
    #: Nodes, elements, and each local node's barycentric coordinates times the order.
    mesh: list[Any] | None


def run_all(jobs: Sequence[Job], threads: int | None = None) -> list[Answers | str]:
    """Solve jobs across threads. One that fails gives its error's message."""
    solved = fe_solve(jobs, threads)
    return [found if isinstance(found, str) else _answers(found) for found in solved]


def run(job: Job) -> Answers:
    """Solve one job on this thread, without the GIL."""
    (answers,) = run_all([job], 1)
    if isinstance(answers, str):
        raise InputError(answers)
    return answers


def _answers(found: dict[str, Any]) -> Answers:
    found["elastic"] = [Elastic(*case) for case in found["elastic"]]
    found["creep"] = [case and Creep(*case) for case in found["creep"]]
    return Answers(**found)


def spread(contours: Sequence[float]) -> float:
    """The range of the contours' values, over the best of them."""
    return (max(contours) - min(contours)) / abs(contours[0]) if contours[0] else 0.0
