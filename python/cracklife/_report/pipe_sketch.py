"""A sketch of a pipe's crack and its new direction, and the curve of its growth."""

import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from .._io.figures import new_figure
from .._parts import Pipe
from .._questions.lives import FatigueLife
from .._questions.mixed_mode import MixedMode


def figure(pipe: Pipe, a: float, mode: MixedMode, life: FatigueLife | None) -> Any:
    """For one pipe. A finite life gets a second panel."""
    grows = life is not None and 0 < life.cycles < math.inf
    canvas = new_figure(10 if grows else 5.5, 4.2)
    panels = canvas.subplots(1, 2 if grows else 1, squeeze=False)[0]
    _crack(panels[0], pipe, a, mode)
    if life is not None and grows:
        cycles, length = life.curve()
        panels[1].plot(cycles, 1e3 * length)
        panels[1].xaxis.set_major_formatter(EngFormatter(sep=""))
        panels[1].set(xlabel="cycles N", ylabel="half length a [mm]")
        panels[1].grid(alpha=0.2)
    return canvas


def _crack(panel: Axes, pipe: Pipe, a: float, mode: MixedMode) -> None:
    """The wall, unrolled and seen from outside, with the pipe's axis across."""
    size = 1e3 * a
    tip = size * np.exp(-1j * pipe.angle)
    turn = 0.6 * tip * np.exp(1j * mode.kink_angle)
    panel.axhline(0, color="grey", linestyle="-.", linewidth=0.8)
    ends = np.array([-tip, tip])
    panel.plot(1.6 * ends.real, 1.6 * ends.imag, "k:", linewidth=0.8)
    panel.plot(ends.real, ends.imag, "k", linewidth=3)

    def arrow(start: complex, step: complex, colour: str) -> None:
        end = start + step
        style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "linewidth": 1.6}
        panel.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)

    normal = pipe.bending_stress + pipe.axial_stress
    for side in (1, -1):
        if mode.k1 > 0 or mode.k2 != 0:
            arrow(side * tip, side * turn, "crimson")
        if normal:
            pull = 0.45 * size * np.sign(normal)
            arrow(side * (1.95 * size - pull / 2), side * pull, "C0")
        if pipe.shear_stress:
            # The sense in which a positive shear opens a crack at 45°, as the series has it.
            slide = 0.9j * size * np.sign(pipe.shear_stress)
            arrow(side * (1.62 * size - slide / 2), side * slide, "C2")
    write = partial(panel.text, 0.02, va="top", transform=panel.transAxes)
    write(0.98, f"σ = {normal:.4g} MPa", color="C0")
    write(0.92, f"τ = {pipe.shear_stress:.4g} MPa", color="C2")
    shut = ", pressed shut" if mode.closed else ""
    panel.set_title(f"kink angle {math.degrees(mode.kink_angle):+.1f}°{shut}", fontsize="medium")
    panel.set(xlim=(-2.3 * size, 2.3 * size), ylim=(-1.8 * size, 1.8 * size), aspect="equal")
    panel.set(xlabel="along the axis [mm]", ylabel="around the pipe [mm]")
