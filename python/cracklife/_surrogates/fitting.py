"""Fits a user's maps to the solves of a sweep, and finds their errors at other solves."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.numbers import Array
from .._elements.weights import output_names
from .._maps.axes import Axis
from .._maps.curve import Curve
from .._maps.fit import fit_worst
from .._maps.network import Map
from .._maps.samples import Samples, per_exponent
from .sweeping import WEIGHT_PLACES, Solved, Sweep

#: About the scatter that a change of mesh gives, in each logarithm.
NOISE = {"F": 5e-4, "H": 3e-3, "reference stress": 2e-3, "kt": 1e-3, "weight function": 1e-3}
_STEPS = 60

Maps = dict[str, Map]


def gain(name: str, points: Array) -> Any:
    """What turns a map's output into the logarithm of its quantity."""
    return points[:, -1] + 1 if name == "H" else np.ones(len(points))


def _values(solved: Solved) -> dict[str, tuple[Array, Array]]:
    with_n = per_exponent(solved.points, solved.exponents)
    return {
        "F": (solved.points, solved.ln_f),
        "H": (with_n, solved.ln_h.ravel() / gain("H", with_n)),
        "reference stress": (solved.points, solved.ln_limit),
    }


def relative_errors(name: str, fitted: Map, points: Array, values: Array) -> Array:
    """NaN where there is no value."""
    misses = abs(np.expm1((fitted(points)[:, 0] - values) * gain(name, points)))
    return np.where(np.isfinite(values), misses, np.nan)


def errors(maps: Maps, solved: Solved) -> dict[str, Array]:
    """Each map's relative errors, with a row for each design."""
    return {
        name: relative_errors(name, maps[name], *known).reshape(len(solved.points), -1)
        for name, known in _values(solved).items()
    }


def disagreement(first: Maps, second: Maps, cases: Array) -> Array:
    """Between two fits, over the noise. A case is a design and then n."""
    apart = []
    for name, fitted in first.items():
        points = cases if name == "H" else cases[:, :-1]
        apart.append(
            relative_errors(name, fitted, points, second[name](points)[:, 0]) / NOISE[name]
        )
    return np.asarray(np.max(apart, axis=0))


def _widths(points: int, variables: int) -> tuple[int, ...]:
    """Layers with about half as many weights as there are points, or fewer."""
    width = int(np.clip(np.sqrt(points / 2 + 100) - 10, 2, 4 + 4 * variables))
    return (width,) * min(variables, 2)


def _fit(
    name: str, axes: Sequence[Axis], points: Array, values: Array, start: Map | None, **options: Any
) -> tuple[Map, float]:
    """The map, and its root mean square miss."""
    samples = Samples.of(points, values, NOISE[name] / gain(name, points))
    rounds = 1 if start else 3
    fitted = fit_worst(axes, [name], samples, rounds=rounds, start=start, steps=_STEPS, **options)
    return fitted, float(np.sqrt(np.mean(samples.misses(fitted) ** 2)))


def fit_maps(sweep: Sweep, solved: Solved, start: Maps | None = None, seed: int = 0) -> Maps:
    """F, H and the reference stress, as curves in the crack's length."""
    cracked = [*sweep.shape, sweep.crack._replace(power=1.0), sweep.crack._replace(power=0.0)]
    along, maps = [len(cracked) - 2, len(cracked) - 1], {}
    for name, (points, values) in _values(solved).items():
        axes = [*cracked, sweep.exponent] if name == "H" else cracked
        widths = _widths(sweep.designs * len(points) // len(solved.points), len(axes) - 2)
        hinges = [0, 1] * (3 if name == "H" else 2)
        # A reference stress cannot fall, unless σ0 or the outline changes with the crack's length.
        kinds = (False, True) if name == "reference stress" else (False,)
        curves = [start[name].curve] if start else [Curve(along, hinges, x) for x in kinds]
        earlier = start and start[name]
        fits = [
            _fit(name, axes, points, values, earlier or None, widths=widths, curve=x, seed=seed)
            for x in curves
        ]
        maps[name] = fits[-1][0] if fits[-1][1] <= max(1.5 * fits[0][1], 1) else fits[0][0]
    return maps


def fit_weights(sweep: Sweep, points: Array, ln_weights: Array) -> Map:
    axes = [*sweep.shape, sweep.crack._replace(power=1.0), sweep.crack._replace(power=0.0)]
    return fit_worst(
        axes,
        output_names(WEIGHT_PLACES),
        Samples.of(points, ln_weights, NOISE["weight function"]),
        rounds=2,
        widths=_widths(len(points), len(sweep.shape)),
        curve=Curve([len(axes) - 2, len(axes) - 1], [0, 1, 1]),
        steps=_STEPS,
        decay=0.3,
    )


def fit_kt(sweep: Sweep, shapes: Array, ln_kt: Array) -> Map:
    width = int(np.clip(np.sqrt(len(shapes) / 2) - 2, 4, 4 * len(sweep.shape)))
    return _fit("kt", sweep.shape, shapes, ln_kt, None, widths=(width, width))[0]
