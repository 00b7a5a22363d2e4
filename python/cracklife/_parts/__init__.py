"""The parts. Each class names its fields; their units and ranges are the kernels'."""

from .base import Part
from .disc import Disc
from .pipe import Pipe
from .plate import EdgeCrackedPlate
from .rotor import Rotor
from .specimens import CompactTension, MiddleTension
from .tabulated import TabulatedPart
from .tee import TSection

__all__ = [
    "PARTS",
    "CompactTension",
    "Disc",
    "EdgeCrackedPlate",
    "MiddleTension",
    "Part",
    "Pipe",
    "Rotor",
    "TSection",
    "TabulatedPart",
]

#: Those that a case file describes by their arguments alone.
PARTS = (CompactTension, Disc, EdgeCrackedPlate, MiddleTension, Pipe, Rotor, TSection)
