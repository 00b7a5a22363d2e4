"""What the peers' versions of the jobs share."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from ..._base.numbers import Array
from .job import Peer

#: Points in a NumPy temporary, so that temporaries stay in cache.
BLOCK = 8192


def uniform(points: int, *ranges: tuple[float, float]) -> list[Array]:
    """A seeded column for each range."""
    generator = np.random.default_rng(0)
    return [generator.uniform(low, high, points) for low, high in ranges]


def blocked(formula: Callable[..., Any], columns: Sequence[Array], block: int = BLOCK) -> Array:
    out = np.empty(columns[0].size)
    for start in range(0, out.size, block):
        out[start : start + block] = formula(*(x[start : start + block] for x in columns))
    return out


def memory_bound(columns: Sequence[Array], outputs: int = 1) -> Peer:
    """Reading each input once and writing the results, which no kernel can beat."""

    def touch() -> list[Any]:
        return [x.max() for x in columns] + [np.full(columns[0].size, 1.5) for _ in range(outputs)]

    return Peer("memory traffic alone", lambda: touch)


@cache
def compiled(function: Callable[..., Any], elementwise: int = 0) -> Any:
    """Numba's fastest form of a loop, or of a formula of `elementwise` numbers."""
    import numba

    if elementwise:
        return numba.vectorize([f"f8({','.join(['f8'] * elementwise)})"], fastmath=True)(function)
    return numba.njit(fastmath=True, error_model="numpy")(function)
