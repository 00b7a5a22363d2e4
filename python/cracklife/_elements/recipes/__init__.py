"""The shipped parts as dimensionless outlines. Each uses what symmetry it has."""

from .base import RECIPES, Edge, Problem
from .discs import disc, disc_loads, disc_stress
from .plate import edge_cracked_plate
from .specimens import compact_tension, middle_tension
from .tees import fillet_angle, t_section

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
