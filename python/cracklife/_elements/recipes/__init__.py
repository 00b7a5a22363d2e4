"""The shipped parts as dimensionless outlines. Each uses what symmetry it has."""

from ..._parts import CompactTension, Disc, EdgeCrackedPlate, MiddleTension, Part, Rotor, TSection
from .base import Edge, Problem, Recipe
from .discs import disc, disc_loads, disc_problem, disc_stress
from .plate import edge_cracked_plate, plate_problem
from .rotors import rotor_problem
from .specimens import compact_tension, middle_tension, specimen_problem
from .tees import fillet_angle, t_section, tee_problem

RECIPES: dict[type[Part], Recipe] = {
    Disc: Recipe(disc_problem, lambda part: 0.9 * (part.outer_radius - part.inner_radius)),
    Rotor: Recipe(rotor_problem, lambda part: 0.9 * (part.radius[-1] - part.radius[0])),
    TSection: Recipe(tee_problem, lambda part: 0.4 * part.shank_width),
    CompactTension: Recipe(specimen_problem, lambda part: 0.9 * part.width),
    MiddleTension: Recipe(specimen_problem, lambda part: 0.45 * part.width),
    EdgeCrackedPlate: Recipe(plate_problem, lambda part: 0.9 * part.width),
}

__all__ = [
    "RECIPES",
    "Edge",
    "Problem",
    "compact_tension",
    "disc",
    "disc_loads",
    "disc_stress",
    "edge_cracked_plate",
    "fillet_angle",
    "middle_tension",
    "t_section",
]
