"""Figures that need no screen, and their files."""

from pathlib import Path
from typing import Any

from .._base.errors import InputError
from .files import StrPath, atomic_path

FIGURE_SUFFIXES = (".png", ".pdf", ".svg")


def new_figure(width: float, height: float) -> Any:
    """A matplotlib figure of this size in inches, which pyplot does not know of."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: Any, path: StrPath) -> None:
    if Path(path).suffix.lower() not in FIGURE_SUFFIXES:
        raise InputError(f"cannot draw {path}: its name must end in {', '.join(FIGURE_SUFFIXES)}")
    with atomic_path(path) as draft:
        figure.savefig(draft, dpi=130)
