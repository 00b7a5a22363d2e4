"""What the peers' versions of the jobs share."""

import os
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from ..._base.numbers import Array
from .job import Call, Peer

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


def jax_numpy() -> Any:
    """`jax.numpy`, in double precision on one thread of the CPU."""
    os.environ.setdefault("JAX_PLATFORMS", "cpu")
    os.environ.setdefault("XLA_FLAGS", "--xla_cpu_multi_thread_eigen=false")
    os.environ.setdefault("NPROC", "1")
    import jax

    jax.config.update("jax_enable_x64", True)
    return jax.numpy


def jitted(formula_in: Callable[[Any], Callable[..., Any]]) -> Any:
    """JAX's compiled form of the formula that `formula_in(jax.numpy)` gives."""
    formula = formula_in(jax_numpy())
    import jax

    return jax.jit(formula)


def in_jax(formula_in: Callable[[Any], Callable[..., Any]], columns: Sequence[Array]) -> Call:
    """One compiled call on whole columns, which JAX holds beforehand."""
    call = partial(jitted(formula_in), *map(jax_numpy().asarray, columns))
    return lambda: np.asarray(call())


def failed_shares(lives: Callable[[Array], Array], samples: int, times: Array) -> Array:
    """Monte Carlo in NumPy. `lives` takes four rows of standard normal numbers.

    It only counts the failures by each time, and keeps no quantiles, importance or checks.
    """
    generator, failed = np.random.default_rng(0), np.zeros(times.size)
    for first in range(0, samples, BLOCK):
        u = generator.standard_normal((4, min(BLOCK, samples - first)))
        failed += np.searchsorted(np.sort(lives(u)), times, "right")
    return failed / samples
