"""Lives under a profile of stress against plain ones, and a rotor's stresses against NumPy's."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ... import EdgeCrackedPlate, Profile, Rotor, Walker, fatigue_life, rotor_stress
from ..._base.numbers import Array
from .job import Comparison, Job, Peer

_BLOCK = 8192
_RADII = (0.08, 0.12, 0.17, 0.25, 0.3)
#: As many steps of Runge and Kutta's rule as the kernel takes.
_STEPS = 8


def _lives(scattered: bool, points: int) -> Comparison:
    """Cracks that grow about tenfold under a weld's residual stress."""
    uniform, x = partial(np.random.default_rng(3).uniform, size=points), np.linspace(0, 0.05, 41)
    weld = Profile(x, 100 * np.exp(-x / 0.03) * np.cos(x / 0.02))
    load, m = (uniform(0.04, 0.06), uniform(2.8, 3.2)) if scattered else (0.05, 3)
    plain, law = (
        EdgeCrackedPlate(width=0.05, thickness=0.01, load=load),
        Walker(uniform(1e-11, 2e-11), m, 0.5),
    )
    life = partial(
        fatigue_life, law=law, a0=uniform(0.001, 0.003), af=0.02, load_ratio=0.1, threads=1
    )
    welded = replace(plain, secondary=weld)
    return lambda: life(welded).cycles, [
        Peer("the life without the profile", lambda: partial(life, plain))
    ]


def _bore_stress(thickness: list[Array], spin: float, nu: float = 0.3) -> Array:
    """The bore's hoop stress, from a free and a spinning solution that are carried side by side."""
    e, force = np.array([[1.0], [0.0]]), np.zeros((2, len(thickness[0])))
    spinning = np.array([[0.0], [spin]])

    def slopes(r: float, h: Array, e: Array, force: Array) -> tuple[Array, Array]:
        return (1 - nu**2) / h * force - (1 + nu) * e, h * (e - spinning * r**2) - (1 - nu) * force

    for (inner, outer), (first, last) in zip(pairwise(_RADII), pairwise(thickness), strict=True):
        radii, step = np.geomspace(inner, outer, 2 * _STEPS + 1), np.log(outer / inner) / _STEPS
        at = [(r, first + (last - first) * ((r - inner) / (outer - inner))) for r in radii]
        for i in range(0, 2 * _STEPS, 2):
            a = slopes(*at[i], e, force)
            b = slopes(*at[i + 1], e + step / 2 * a[0], force + step / 2 * a[1])
            c = slopes(*at[i + 1], e + step / 2 * b[0], force + step / 2 * b[1])
            d = slopes(*at[i + 2], e + step * c[0], force + step * c[1])
            e = e + step / 6 * (a[0] + d[0] + 2 * (b[0] + c[0]))
            force = force + step / 6 * (a[1] + d[1] + 2 * (b[1] + c[1]))
    return np.asarray(-force[1] / force[0])


def _rotors(points: int) -> Comparison:
    uniform = partial(np.random.default_rng(4).uniform, size=points)
    hub, web = uniform(0.04, 0.06), uniform(0.02, 0.03)
    thickness: list[Any] = [hub, hub, web, 0.8 * web, web]
    rotor = Rotor(radius=_RADII, thickness=thickness, omega=800, density=8000)

    def blocked() -> Any:
        starts = range(0, points, _BLOCK)
        spin = 8000 * 800**2 / 1e6
        return np.concatenate(
            [_bore_stress([h[i : i + _BLOCK] for h in thickness], spin) for i in starts]
        )

    peer = Peer("NumPy, in blocks, for the bore alone", lambda: blocked, 1e-9)
    return lambda: rotor_stress(rotor, threads=1).hoop, [peer]


JOBS = [
    Job("fatigue life under a profile, one design", partial(_lives, False)),
    Job("fatigue life under a profile, scattered load and m", partial(_lives, True), 200_000),
    Job("greatest stress of scattered rotors", _rotors, 200_000),
]
