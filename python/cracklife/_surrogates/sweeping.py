"""The finite-element solves of a parametric outline."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from .. import fe
from .._base.checks import errors_about, number, whole
from .._base.errors import InputError
from .._base.numbers import Array, Numbers, numbers, own_unit
from .._base.tasks import Progress
from .._elements.factors import Status, factors
from .._elements.problem import problem_of
from .._elements.weights import ln_weights
from .._maps.axes import Axis
from .._maps.sweep import Design, sweep
from .._native import __version__
from .part_map import MOST_PARAMETERS, SHAPE_UNITS, check_parameter

_DESIGNS = (32, 128, 256, 512, 1024)
_MOST_DESIGNS = 20_000
#: Counts the changes to the solver that make a journal's earlier solves unfit for use.
_REVISION = 2
#: Stands for a tip that is closed or stagnant, where NaN stands for a solve that failed.
CLOSED = -math.inf
#: How many places along the crack hold its weight function.
WEIGHT_PLACES = 6


class Solved(NamedTuple):
    """A row for each design. Logarithms are NaN where the solve failed."""

    #: The shape's parameters, then a.
    points: Array
    exponents: Array
    ln_f: Array
    ln_limit: Array
    #: |K_II| / K_I.
    shear: Array
    ln_h: Array

    def joined(self, other: "Solved") -> "Solved":
        return Solved(*map(np.concatenate, zip(self, other, strict=True)))

    def closed(self) -> Any:
        return (self.ln_f == CLOSED) | (self.ln_h == CLOSED).any(axis=1)


def _range(ends: Numbers, unit: str, name: str) -> tuple[float, float]:
    pair = np.asarray(numbers(ends, unit, name))
    if pair.shape != (2,) or not (np.abs(pair).max() <= 1e6 and pair[0] < pair[1]):
        raise InputError(f"{name} is {ends!r:.80}, but must be two finite numbers, the lower first")
    return float(pair[0]), float(pair[1])


def _unit_of(ends: Numbers, name: str) -> str:
    """Bare numbers are taken as they are, and a quantity is a length, an angle or a ratio."""
    first = ends[0] if isinstance(ends, list | tuple) and ends else ends
    if (given := own_unit(first, name)) is None:
        return ""
    for unit in ("", *SHAPE_UNITS):
        try:
            numbers(first, unit, name)
        except InputError:
            continue
        return unit
    raise InputError(f"{name} is in {given}, but must be a length, an angle or a ratio")


@dataclass(frozen=True)
class Sweep:
    outline: Callable[..., fe.Model]
    shape: list[Axis]
    units: list[str]
    crack: Axis
    exponent: Axis
    designs: int
    density: float

    @classmethod
    def of(
        cls,
        outline: Callable[..., fe.Model],
        crack: Numbers,
        shape: Mapping[str, Numbers] | None,
        n: Numbers,
        designs: int | None,
        density: float,
    ) -> Self:
        shape = {} if shape is None else shape
        if not callable(outline):
            raise InputError(f"outline is {outline!r:.80}, but must be a function")
        if not isinstance(shape, Mapping) or len(shape) > MOST_PARAMETERS:
            raise InputError(f"shape is {shape!r:.80}, but must be a dict of up to four ranges")
        axes, units = [], []
        for name, ends in shape.items():
            check_parameter(name)
            units.append(_unit_of(ends, name))
            low, high = _range(ends, units[-1], name)
            axes.append(Axis(name, low, high, power=0.0 if low > 0 else 1.0))
        lengths, exponents = _range(crack, "m", "crack"), _range(n, "", "n")
        if lengths[0] <= 0:
            raise InputError(f"crack starts at {lengths[0]:g} m, but must start above 0")
        if exponents[0] < 1 or exponents[1] > 20:
            raise InputError(f"n is {n!r:.80}, but must lie from 1 to 20")
        usual = _DESIGNS[len(axes)]
        designs = whole(usual if designs is None else designs, "designs", 8, _MOST_DESIGNS)
        density = number(density, "", "mesh_density", 0.5, 5)
        crack, exponent = Axis("a", *lengths, power=0.5), Axis("n", *exponents, power=0.0)
        return cls(outline, axes, units, crack, exponent, designs, density)

    @property
    def names(self) -> list[str]:
        return [axis.name for axis in (*self.shape, self.crack)]

    def describe(self, point: Any) -> str:
        return _describe(self.names, point)

    def model(self, point: list[float]) -> fe.Model:
        *shape, a = point
        arguments = {axis.name: value for axis, value in zip(self.shape, shape, strict=True)}
        with errors_about(f"the outline at {self.describe(point)}"):
            model = self.outline(a=a, **arguments)
            if not isinstance(model, fe.Model):
                raise InputError(f"it returns {model!r:.80}, but must return a fe.Model")
            if model.nominal_stress is None:
                raise InputError("its model needs a nominal_stress, the σ0 of F and H")
            if model.crack is None or not math.isclose(model.crack.a, a, rel_tol=1e-6):
                found = "no crack" if model.crack is None else f"one of {model.crack.a:.6g} m"
                raise InputError(f"its model must have a crack of length a, but has {found}")
            if problem_of(model, None).elastic is not None:
                raise InputError(
                    "its model has a temperature or a profile of pressure, which would not scale "
                    "with its load: give the fitted part a secondary or a primary Profile instead"
                )
        return model


class Solver:
    """Solves a sweep's designs through its journal, and counts them for a progress bar."""

    def __init__(
        self, sweep: Sweep, journal: Path, total: int, progress: Progress | None, **options: Any
    ) -> None:
        self._sweep, self._journal, self._options = sweep, journal, options
        self._progress, self._done, self._total = progress, 0, total

    def cracked(self, models: list[fe.Model], points: Array, n: Array, density: float) -> Solved:
        found = self._solve(_cracked, models, np.hstack([points, n]), density)
        return Solved(points, n, found[:, 0], found[:, 1], found[:, 2], found[:, 3:])

    def ln_kt(self, models: list[fe.Model], points: Array, density: float) -> Array:
        intact = [replace(model, crack=None, face_pressure=0) for model in models]
        return self._solve(_uncracked, intact, points[:, :-1], density)[:, 0]

    def ln_weights(self, models: list[fe.Model], points: Array, density: float) -> Array:
        return self._solve(_weights, models, points, density)

    def skip(self, count: int) -> None:
        """Count solves that turn out not to be needed."""
        self._total -= count

    def _solve(self, solve: Any, models: list[fe.Model], rows: Array, density: float) -> Array:
        """A row starts with a digest of its model, so that an edited outline is solved anew."""
        keys = [_digest(model, density) for model in models]
        before, self._done, progress = self._done, self._done + len(models), self._progress
        return sweep(
            partial(solve, dict(zip(keys, models, strict=True)), density, self._sweep.names),
            np.column_stack([keys, rows]),
            self._journal,
            name=f"an outline, by cracklife {__version__}",
            progress=progress and (lambda now, _: progress(before + now, self._total)),
            **self._options,
        )


def _describe(names: list[str], point: Any) -> str:
    return ", ".join(f"{name} = {x:.6g}" for name, x in zip(names, point, strict=False))


def _digest(model: fe.Model, density: float) -> float:
    """A model's hash, cut to 48 bits so that a float holds it exactly."""
    text = repr((model, density, _REVISION)) + (repr(model._record()) if model.thickness else "")
    return float(int.from_bytes(sha256(text.encode()).digest()[:6]))


def _cracked(
    models: Mapping[float, fe.Model], density: float, names: list[str], design: Design
) -> list[float]:
    """ln F, ln(σref/σ0), |K_II|/K_I and ln H at each n. Of two tips, the worse counts."""
    model, exponents = models[design[0]], design[1 + len(names) :]
    assert model.crack is not None
    a, ln_stress = model.crack.a, math.log(model.nominal_stress or math.nan)
    rising = sorted(set(exponents))
    with errors_about(f"the outline at {_describe(names, design[1:])}"):
        body = model._record()
        found = factors(body, a, rising, poisson=model.poisson, limit=True, density=density)
    k1, k2 = max((tip[0][0], abs(tip[1][0])) for tip in found.answers.elastic[0].tips)
    ln_h = {}
    for n, status, creep in zip(rising, found.status, found.answers.creep, strict=True):
        power = max(tip[0] for tip in creep.tips) if creep and status == Status.OK else 0.0
        failed = math.nan if status == Status.NOT_CONVERGED else CLOSED
        ln_h[n] = math.log(power / a) - (n + 1) * ln_stress if power > 0 else failed
    ln_f = math.log(k1 / math.sqrt(math.pi * a)) - ln_stress if k1 > 0 else CLOSED
    ln_limit = -math.log(found.limit) - ln_stress
    return [ln_f, ln_limit, k2 / k1 if k1 > 0 else 0.0, *(ln_h[n] for n in exponents)]


def _weights(
    models: Mapping[float, fe.Model], density: float, names: list[str], design: Design
) -> list[float]:
    model = models[design[0]]
    with errors_about(f"the outline at {_describe(names, design[1:])}"):
        return list(ln_weights(model._record(), density, WEIGHT_PLACES, model.poisson)[0].tolist())


def _uncracked(
    models: Mapping[float, fe.Model], density: float, names: list[str], design: Design
) -> list[float]:
    try:
        kt = fe.solve(models[design[0]], mesh_density=density, threads=1).kt
    except InputError:  # a sharp corner, or a part whose only load is on the crack's faces
        return [math.nan]
    return [math.log(kt) if kt is not None and kt > 0 else math.nan]
