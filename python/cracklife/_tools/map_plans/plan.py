"""What it takes to build one of the built-in maps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._base.numbers import Array
from ..._maps.axes import Axis, random_designs, sobol_designs, stratified
from ..._maps.samples import Samples
from ..._maps.sweep import Solve, sweep

EXPONENT = Axis("n", 1.0, 20.0, power=0.0)
#: Up to this n, H is held to its tighter tolerance.
USUAL_EXPONENTS = 12.0


class Branch(NamedTuple):
    """The data for one of the networks of a map that is the greatest of several."""

    samples: Samples
    #: Each value's own error, which widens its tolerance.
    uncertainty: Array
    widths: Sequence[int]


@dataclass(frozen=True)
class Solver:
    """Runs a named sweep, here or on a cluster, and keeps its journal in `folder`."""

    folder: Path
    threads: int | None = None
    client: Any = None
    progress: Callable[[int, int], object] | None = None

    def __call__(self, name: str, solve: Solve, designs: Array) -> Array:
        options = {"threads": self.threads, "client": self.client, "progress": self.progress}
        return sweep(solve, designs, self.folder / f"{name}.jsonl", name=name, **options)


@dataclass(frozen=True)
class Plan:
    """A map with the input `n` gives (ln H)/(n + 1) less a baseline; the others give logarithms."""

    name: str
    inputs: Sequence[Axis]
    outputs: Sequence[str]
    widths: Sequence[int]
    #: Solves this many designs: unseen ones if the flag is set, and otherwise those to fit to.
    samples: Callable[[int, bool, Solver], Samples | list[Branch]]
    #: How many designs it is fitted to, and at how many unseen ones its error is measured.
    counts: tuple[int, int]


def h_tolerance(n: Array) -> Array:
    """The error in (ln H)/(n + 1) that counts as 1 in a fit."""
    in_ln_h = np.interp(n, [1, 3, USUAL_EXPONENTS, 20], [0.007, 0.01, 0.01, 0.025])
    return np.asarray(in_ln_h / (n + 1))


def training_exponents(count: int, seed: int, strata: int = 6) -> Array:
    """n = 1, which every solve passes through anyway, and more where errors in H grow."""
    higher = stratified(Axis("n", 1.1, 20.0, power=0.3), count, strata, seed)
    return np.column_stack([np.ones(count), higher])


def unseen_exponents(count: int, seed: int, strata: int = 3) -> Array:
    return stratified(Axis("n", 1.0, 20.0, power=0.7), count, strata, seed)


def crack_depths(axis: Axis, count: int, seed: int, unseen: bool) -> tuple[Array, Array]:
    """For a part whose only variable is the crack's depth: the depths, and the n for each."""
    if unseen:
        seed += 1000
        return random_designs([axis], count, seed, 0.0), unseen_exponents(count, seed + 1, 8)
    return sobol_designs([axis], count, seed, 0.02), training_exponents(count, seed + 1, 9)
