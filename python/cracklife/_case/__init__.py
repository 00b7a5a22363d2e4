"""Case files: versioned TOML in which every value carries its unit."""

from .document import Case, read_case
from .life import LifeCase, read_life
from .section import Section

__all__ = ["Case", "LifeCase", "Section", "read_case", "read_life"]
