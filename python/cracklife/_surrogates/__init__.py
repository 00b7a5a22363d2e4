"""Users' own parts from parametric outlines: the sweep, the fit and the file."""

from .part_map import PartMap

__all__ = ["PartMap"]
