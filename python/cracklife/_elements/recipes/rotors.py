"""A rotor's outline, thickness and loads: as a plane disc, and as its true section."""

from dataclasses import replace

import numpy as np

from ..._base.checks import number
from ..._base.errors import InputError, collected_warnings
from ..._kernel.request import Request
from ..._parts import Rotor
from ..job import Body, Corner, Grid
from ..outline import MPA_PER_PA, Line, Model
from ..table import Table
from .base import Edge, Problem, checked_depth
from .discs import disc, disc_loads


def _without_bore(body: Body, cracks: int) -> Body:
    """From the outline of a disc with an outer crack, and a bore of no size."""
    *ligament, _, _, rim = body.loops[0]
    centre: list[Corner] = [((0.0, 0.0), 0.0, Edge.MIRROR_X)] * (cracks == 2)
    return body._replace(loops=[[*ligament, *centre, rim]])


def rotor_problem(part: Rotor, a: float) -> Problem:
    with collected_warnings():  # the kernel checks the design
        nominal = float(Request.of("nominal_stress", {}, part=part).value())
    outer, solid = part.radius[-1], part._is_solid()
    if solid and a and part.edge == "inner":
        raise InputError("a rotor without a bore has no inner crack")
    ratio = (
        0.0 if solid else number(part.radius[0] / outer, "", "radius1 over the last", 0.01, 0.98)
    )
    checked_depth(a, outer - part.radius[0], "a over the rotor's wall", 2e-5)
    loads = [part.density * (part.omega * outer) ** 2 * MPA_PER_PA, part.pressure, part.rim_stress]
    # An unloaded rotor has the shape factors of a spinning one, and nothing to scale them.
    spin, pressure, rim = [load / nominal for load in loads] if nominal else [1.0, 0.0, 0.0]
    faces = pressure if part.face_pressure and part.edge == "inner" else 0.0
    edge = "outer" if solid else part.edge
    body = disc(ratio, a / outer, edge, part.cracks, disc_loads(spin, pressure, faces, rim))

    def against_radius(values: list[float]) -> Grid:
        return Grid(True, ([r / outer for r in part.radius], [0.0]), values)

    if part.temperature is not None:
        rise = np.subtract(part.temperature, part.temperature[0])
        thermal = against_radius((rise * part.youngs_modulus * part.expansion).tolist())
        body = body._replace(loads=body.loads._replace(thermal=thermal))
    thickness = against_radius([h / max(part.thickness) for h in part.thickness])
    body = (_without_bore(body, part.cracks) if solid else body)._replace(thickness=thickness)
    return Problem(body, a, nominal, part.poisson, outer, nominal)


def rotor_section(part: Rotor) -> Model:
    """The half of the rotor's section on one side of its mid-plane."""
    rotor_problem(part, 0.0)
    face = [Line((r, h / 2)) for r, h in zip(part.radius, part.thickness, strict=True)][::-1]
    outline = [Line((part.radius[-1], 0), "middle"), replace(face[0], name="rim"), *face[1:]]
    return Model(
        outline=[*outline, Line((part.radius[0], 0), "bore")],
        state="axisymmetric",
        supports={"middle": "y"},
        pressure={"bore": part.pressure, "rim": -part.rim_stress},
        omega=part.omega if part.density else 0,
        density=part.density or None,
        poisson=min(part.poisson, 0.4999),
        temperature=None if part.temperature is None else Table(part.temperature, x=part.radius),
        youngs_modulus=part.youngs_modulus,
        expansion=part.expansion,
    )
