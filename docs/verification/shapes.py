"""The handbooks' cracked plates, of unit width."""

import math

from cracklife import fe
from cracklife._elements.job import Body, Loads
from cracklife._elements.recipes import Edge


def plate(half_width: float, half_height: float, **others) -> fe.Model:
    """A rectangle under a unit tension along y."""
    x, y = half_width, half_height
    edges = [fe.Line((x, -y), "end"), fe.Line((x, y)), fe.Line((-x, y), "end"), fe.Line((-x, -y))]
    return fe.Model(outline=edges, pressure={"end": -1}, nominal_stress=1, **others)


def tada_edge(x: float) -> float:
    """F of an edge crack in tension, good to 0.5 % (Tada, Paris and Irwin)."""
    angle = math.pi * x / 2
    fit = 0.752 + 2.02 * x + 0.37 * (1 - math.sin(angle)) ** 3
    return math.sqrt(math.tan(angle) / angle) * fit / math.cos(angle)


def tada_centre(x: float) -> float:
    """F of a centre crack, good to 0.1 % (Tada, Paris and Irwin)."""
    return (1 - 0.025 * x**2 + 0.06 * x**4) / math.sqrt(math.cos(math.pi * x / 2))


def _edge_cracked(a: float, back: list, loads: list, plane_strain: bool) -> Body:
    ligament = 1 - a
    corners = [((0.0, 0.0), 0.0, Edge.FREE), ((a, 0.0), 0.0, Edge.MIRROR_Y), *back]
    return Body(
        [corners],
        ((0.0, 0.0), (a, 0.0), "mirrored"),
        [(Edge.MIRROR_Y, False, True)],
        Loads(loads),
        plane_strain,
        [((a + 0.6 * ligament, 0.2 * ligament), 0.7 * ligament, 0.18 * ligament)],
    )


def edge_tension(a: float, plane_strain: bool) -> Body:
    """Half a strip under a unit force, free to turn."""
    back = [((1.0, 0.0), 0.0, Edge.FREE), ((1.0, 3.0), 0.0, Edge.END), ((0.0, 3.0), 0.0, Edge.FREE)]
    return _edge_cracked(a, back, [(Edge.END, -1.0, (0.0, 0.0))], plane_strain)


def edge_bend(a: float, plane_strain: bool) -> Body:
    """Half a beam of span 4, with the moment of a unit central force.

    The force is spread over 0.3 of the ligament, since a point load would only dent the beam.
    """
    pad = 0.15 * (1 - a)
    force = 1 / (2 - pad / 2)
    back = [
        ((1.0, 0.0), 0.0, Edge.PIN),
        ((1.0, pad), 0.0, Edge.FREE),
        ((1.0, 2.0), 0.0, Edge.END),
        ((0.0, 2.0), 0.0, Edge.FREE),
    ]
    loads = [(Edge.PIN, force / pad, (0.0, 0.0)), (Edge.END, 0.0, (force, 0.0))]
    return _edge_cracked(a, back, loads, plane_strain)
