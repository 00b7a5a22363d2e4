"""Where failures gather, by the cross-entropy method, which needs no gradient or design point.

A mixture of normal distributions is fitted to weighted failures, again and again (Kurtz and Song,
Structural Safety 42, 2013). The usual steps, through ever shorter lives, follow whatever shortens
the median life and miss a sudden end such as fracture. So the steps here go through ever narrower
scatter, as in scaled-sigma sampling, and each `Stop` keeps components of its own.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array
from .._kernel.stop import Stop
from ._distributions import aligned
from ._limit_state import LimitState
from ._tally import Schedule

#: Φ(−9) is 1e-19, and failures further from the medians than this are left out.
FURTHEST = 9.0
#: The scatter of each step, as a multiple of the true one. At the first, one sample in 80 passes a
#: flat boundary at the furthest distance.
_WIDTHS = (4.0, 2.5, 1.6, 1.0, 1.0)
_FIRST_SAMPLES, _SAMPLES, _SAMPLES_A_CENTRE = 4096, 1024, 192
#: The steps' streams of random numbers start here, past those of the runs and their pilots.
_FIRST_STREAM = 16
#: Components that are tried for each stop, and the rounds of their fit.
_COMPONENTS, _ROUNDS = 4, 6
#: Components nearer than this, in standard deviations, are merged.
_SAME = 1.5
#: A component with a smaller share of the probability is dropped.
_NEGLIGIBLE = 1e-4


class Region(NamedTuple):
    """Failures that lie together, in the space of standard normal variables."""

    centre: Array
    stop: Stop
    #: A rough estimate.
    probability: float


def _nearness(u: Array, centres: Array) -> Array:
    """ln of the unit normal density about each centre over that about the origin, at each point."""
    ratios: Array = np.einsum("kj,ij->ki", centres, u) - 0.5 * np.sum(centres**2, axis=1)[:, None]
    return ratios


def _means(u: Array, weights: Array, centres: Array) -> tuple[Array, Array]:
    """Expectation-maximisation of a mixture of unit variance: its centres and their weights."""
    masses = np.ones(len(centres))
    for _ in range(_ROUNDS):
        nearness = _nearness(u, centres)
        belonging = np.exp(nearness - nearness.max(axis=0)) * masses[:, None]
        belonging *= weights / belonging.sum(axis=0)
        masses = belonging.sum(axis=1) + 1e-300
        centres = np.einsum("ki,ij->kj", belonging, u) / masses[:, None]
    return centres, masses


def _components(u: Array, weights: Array) -> list[tuple[Array, float]]:
    """Centres and weights, the heaviest first. Each seed lies where the others cover least."""
    seeds = np.average(u, axis=0, weights=weights)[None]
    # Of two failures, the one nearer to the medians matters more once the scatter narrows.
    priority = np.log(weights) - 0.25 * np.sum(u**2, axis=1)
    for _ in range(_COMPONENTS - 1):
        seeds = np.vstack([seeds, u[np.argmax(priority - _nearness(u, seeds).max(axis=0))]])
    kept: list[tuple[Array, float]] = []
    centres, masses = _means(u, weights, seeds)
    for k in np.argsort(-masses):
        for at, (other, mass) in enumerate(kept):
            if np.linalg.norm(centres[k] - other) < _SAME:
                both = mass + masses[k]
                kept[at] = (other * mass + centres[k] * masses[k]) / both, both
                break
        else:
            kept.append((centres[k], masses[k]))
    return kept


class Search:
    """The regions of failure by any time. All searches share the first, widest samples."""

    def __init__(self, model: LimitState, seed: int) -> None:
        self._kernel, self._seed = model.kernel, seed
        self._origin = np.zeros(len(model.names))
        self._first = self._draw(0, [], _FIRST_SAMPLES)

    def _draw(self, step: int, regions: list[Region], count: int) -> tuple[Array, Array, Array]:
        """Points in units of this step's scatter, their weights, and their lives."""
        width = _WIDTHS[step]
        centres = np.array([self._origin, *(region.centre for region in regions)]) / width
        each = max(count // len(centres), _SAMPLES_A_CENTRE)
        u = self._kernel.normals((self._seed, _FIRST_STREAM + step), 0, each * len(centres))
        u += np.repeat(centres, each, axis=0)
        weights = 1 / (np.exp(_nearness(u, centres)).mean(axis=0) * len(u))
        return u, weights, self._kernel.life(u * width)

    def regions(self, time: float, inspections: Schedule | None = None) -> list[Region]:
        """Of the lives that end by `time` unfound, and of the samples that have no life."""
        found: list[Region] = []
        for step, width in enumerate(_WIDTHS):
            u, weights, lives = self._draw(step, found, _SAMPLES) if step else self._first
            failed = ~(lives[:, 0] > time)
            u, weights, lives = u[failed], weights[failed], lives[failed]
            if inspections is not None:
                weights = weights * self._kernel.escapes(u * width, lives, aligned(inspections))
            found = _fitted(u, weights, lives, width)
            if not found:
                break
        near = [region for region in found if np.linalg.norm(region.centre) < FURTHEST + 0.5]
        return sorted(near, key=lambda region: -region.probability)


def _fitted(u: Array, weights: Array, lives: Array, width: float) -> list[Region]:
    stops: NDArray[np.int64] = np.nan_to_num(lives[:, 2], nan=Stop.INVALID).astype(np.int64)
    # A part that breaks as it is first loaded fails by other inputs than one whose crack grows.
    kinds = np.where(weights > 1e-200, 2 * stops + (lives[:, 0] == 0), -1)
    found = [
        Region(centre * width, Stop(kind // 2), float(mass))
        for kind in np.unique(kinds[kinds >= 0]).tolist()
        for centre, mass in _components(u[kinds == kind], weights[kinds == kind])
    ]
    # Samples that leave the model may be far commoner than true failures, and must not hide them.
    outside = (Stop.INVALID, Stop.MODEL_LIMIT)
    certain = sum(region.probability for region in found if region.stop not in outside)
    total = sum(region.probability for region in found)
    return [
        region
        for region in found
        if region.probability > _NEGLIGIBLE * (total if region.stop in outside else certain)
    ]
