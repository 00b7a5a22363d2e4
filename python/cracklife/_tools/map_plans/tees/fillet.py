"""Where on a T-section's fillet a crack is worst."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...._base.numbers import Array
from ...._elements.factors import Factors, factors
from ...._elements.recipes import t_section
from ...._elements.recipes.tees import QUARTER_TURN


class Tee(NamedTuple):
    loading: str
    h: float
    w: float
    r: float
    a: float
    cracks: float

    def solve(
        self, psi: float, n: Sequence[float] = (), density: float = 1.0, *, limit: bool = False
    ) -> Factors:
        model = t_section(*self[1:5], psi, psi, self.loading, int(self.cracks))
        poisson = None if n or limit else 0.3
        return factors(model, self.a, n, poisson=poisson, limit=limit, density=density)

    def ln_h(self, psi: float, n: Sequence[float], density: float = 1.0) -> Array:
        """NaN where the crack is closed or the solve fails. A stagnant tip is never the worst."""
        cases = self.solve(psi, n, density).answers.creep
        h = [case.tips[0][0] / self.a if case and not case.faces_overlap else 0 for case in cases]
        return np.array([math.log(x) if x > 0 else math.nan for x in h])

    def angles(self, fractions: Array) -> Array:
        """ψ at these fractions of the way round, which crowd where H varies fastest.

        A narrow shoulder creeps under its own pressure, and H then peaks within a crack's length
        of the place where that pressure starts.
        """
        gaps, distance = self._distances()
        return np.asarray(QUARTER_TURN - np.interp((1 - fractions) * distance[-1], distance, gaps))

    def _distances(self) -> tuple[Array, Array]:
        crushed = self.loading == "projection" and self.w - 2 * self.r - 1 < 1.4
        near = 0.5 * self.a / self.r
        gaps = near * np.expm1(np.linspace(0, math.log1p(QUARTER_TURN / near), 400))
        gaps[-1] = QUARTER_TURN
        return gaps, gaps + 0.2 * crushed * np.log1p(gaps / near)

    def scan(self, ln_value: Callable[[float], Array]) -> list[list[float]]:
        """For each of the values, the ψ of its highest peak and of any that is nearly as high."""
        count = round(self._distances()[1][-1] / 0.26) + 1
        known: dict[float, Array] = {}
        wanted = np.linspace(0, 1, count).tolist()
        for _ in range(3):
            for place in wanted:
                if all(abs(place - other) > 0.2 / count for other in known):
                    known[place] = ln_value(float(self.angles(np.array(place))))
            places = np.array(sorted(known))
            columns = np.array([known[place] for place in places]).T
            wanted = [place for column in columns for place, _ in peaks(places, column, 0.3)]
        tops = (peaks(places, column, 0.04) for column in columns)
        return [[float(self.angles(np.array(place))) for place, _ in top] for top in tops]


def peaks(places: Array, values: Array, within: float) -> list[tuple[float, float]]:
    """The place and height of each local maximum near the highest, by parabolas, best first."""
    places, values = places[np.isfinite(values)], values[np.isfinite(values)]
    if len(values) < 3:
        return []
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    found = []
    for i in np.flatnonzero((values >= padded[:-2]) & (values > padded[2:])).tolist():
        first = min(max(i - 1, 0), len(values) - 3)
        (x0, x1, x2), (y0, y1, y2) = places[first : first + 3], values[first : first + 3]
        slope = (y1 - y0) / (x1 - x0)
        bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)
        x = min(max((x0 + x1 - slope / bend) / 2, x0), x2) if bend < 0 else places[i]
        found.append((float(x), float(y0 + (x - x0) * (slope + bend * (x - x1)))))
    found.sort(key=lambda peak: -peak[1])
    return [peak for peak in found if peak[1] >= found[0][1] - within]
