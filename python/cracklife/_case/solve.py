"""The sections [model], which is a user's own outline, and [solve]."""

from dataclasses import dataclass
from typing import Any, get_args

from .._base.errors import InputError
from .._elements.outline import Held, Loop
from .._materials.norton import Norton
from .._parts import Part
from .._parts.specimens import State
from ..fe import Arc, Crack, Line, Model, circle
from .document import Case
from .objects import read_material, read_part
from .section import Section

_MOST_EDGES = 1000


@dataclass(frozen=True)
class SolveCase:
    part: Part | Model
    a: float | None
    material: Norton | None
    #: A T-section's `psi` and `alpha`, if given.
    angles: dict[str, float]
    inclination: bool
    #: The keyword arguments that `solve` and `worst_crack` share.
    options: dict[str, Any]


def _pair(section: Section, key: str, unit: str) -> tuple[float, float]:
    given = section.content.get(key)
    if not isinstance(given, list) or len(given) != 2:
        raise section.error(key, f'x and y, as in ["1 {unit}", "2 {unit}"]')
    x, y = section.column(key, unit).tolist()
    return x, y


def _edge(section: Section) -> Line | Arc:
    section.allow("to", "name", "radius", "clockwise")
    to, name = _pair(section, "to", "m"), section.text("name", "")
    with section.blamed():
        if "radius" in section or "clockwise" in section:
            radius = section.scalar("radius", "m")
            return Arc(to, radius, name, clockwise=section.flag("clockwise", False))
        return Line(to, name)


def _loop(section: Section, key: str) -> Loop:
    given = section.content.get(key)
    if isinstance(given, dict):
        round_ = section.section(key)
        round_.allow("centre", "radius", "name")
        with round_.blamed():
            centre, radius = _pair(round_, "centre", "m"), round_.scalar("radius", "m")
            return circle(centre, radius, round_.text("name", ""))
    if not isinstance(given, list) or len(given) > _MOST_EDGES:
        wanted = f"a list of at most {_MOST_EDGES} edges, or a circle's centre and radius"
        raise section.error(key, wanted)
    return [_edge(edge) for edge in section.sections(key)]


def _crack(section: Section) -> Crack:
    section.allow("start", "end", "embedded")
    with section.blamed():
        ends = _pair(section, "start", "m"), _pair(section, "end", "m")
        return Crack(*ends, embedded=section.flag("embedded", False))


def read_model(section: Section) -> Model:
    numbers = {
        "face_pressure": "MPa",
        "omega": "rad/s",
        "density": "kg/m^3",
        "poisson": "",
        "nominal_stress": "MPa",
    }
    by_edge = ("supports", "pressure", "traction")
    section.allow("outline", "holes", "crack", "state", *by_edge, *numbers)
    supports, pressure, traction = (section.section(key, {}) for key in by_edge)
    holes = section.items("holes") if "holes" in section else section.section("holes", {})
    if len(holes.content) > _MOST_EDGES // 2:
        raise section.error("holes", f"at most {_MOST_EDGES // 2} loops")
    with section.blamed():
        return Model(
            outline=_loop(section, "outline"),
            holes=[_loop(holes, place) for place in holes.content],
            crack=_crack(section.section("crack")) if "crack" in section else None,
            supports={name: supports.choice(name, get_args(Held)) for name in supports.content},
            pressure={name: pressure.scalar(name, "MPa") for name in pressure.content},
            traction={name: _pair(traction, name, "MPa") for name in traction.content},
            state=section.choice("state", get_args(State), "plane-stress"),
            **{key: section.scalar(key, unit) for key, unit in numbers.items() if key in section},
        )


def read_solve(case: Case) -> SolveCase:
    """Without a section [solve], a shipped part has the first crack of [life]."""
    if ("model" in case) == ("part" in case):
        raise InputError(f"{case.path}: a solve needs the section [part] or [model], and not both")
    part = read_model(case["model"]) if "model" in case else read_part(case)
    section = case.root.section("solve", {})
    numbers = {"youngs_modulus": "MPa", "mesh_density": "", "tolerance": ""}
    section.allow("a", "psi", "alpha", "inclination", "limit_load", *numbers)
    a = section.scalar("a", "m", None)
    if "solve" not in case and "life" in case and "part" in case:
        a = case["life"].number("a0", "m")
    options = {key: section.scalar(key, unit) for key, unit in numbers.items() if key in section}
    return SolveCase(
        part,
        a,
        read_material(case) if "material" in case else None,
        {key: section.scalar(key, "rad") for key in ("psi", "alpha") if key in section},
        section.flag("inclination", False),
        options | {"limit_load": section.flag("limit_load", False)},
    )
