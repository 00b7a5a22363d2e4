"""One spinning disc whose crack, material, law and speed scatter, against a table in NumPy.

The disc's C* is that at the reference values times A ω^(2n + 2). So one table of the hours that
are left, against ln a, serves every sample. The table is made beforehand, and is not timed.
"""

from collections.abc import Callable
from functools import partial
from math import log

import numpy as np

from ... import CreepGrowth, CreepLife, Disc, Norton, c_star, creep_life, risk
from ..._base.numbers import Array, Numbers
from ...embed import Function
from .job import Call, Comparison, Job, Peer
from .peers import blocked, failed_shares

_N, _Q, _FINAL = 10.147, 0.9, 0.03
#: The median of each input that scatters, and the standard deviation of its logarithm.
_SCATTER = {"a0": (2e-3, 0.2), "A": (1.47e-29, 0.3), "b": (0.02, 0.3), "omega": (600.0, 0.02)}
_MEDIANS = [median for median, _ in _SCATTER.values()]
#: The table starts at the map's shortest crack, and its steps give an error under 1e-6.
_SHORTEST, _STEPS = 3e-4, 4096


def _disc(omega: Numbers) -> Disc:
    return Disc(inner_radius=0.1, outer_radius=0.25, omega=omega, density=7950, edge="inner")


def _life(a0: Numbers, A: Numbers, b: Numbers, omega: Numbers) -> CreepLife:
    return creep_life(_disc(omega), Norton(A, _N), CreepGrowth(b, _Q), a0, _FINAL, threads=1)


def _table() -> Callable[[Array, Array], Array]:
    """The hours from ln a0 to the end, at a rate that is exp(`ln_scale`) times the reference's."""
    _, A, b, omega = _MEDIANS
    ln_a, step = np.linspace(log(_SHORTEST), log(_FINAL), _STEPS + 1, retstep=True)
    a = np.exp(ln_a)
    hours_per_ln_a = a / (b * np.power(c_star(_disc(omega), a, Norton(A, _N)), _Q))
    pieces = (hours_per_ln_a[:-1] + hours_per_ln_a[1:]) * (step / 2)
    left = np.cumsum(pieces[::-1])[::-1].copy()

    def hours(ln_a0: Array, ln_scale: Array) -> Array:
        position = (ln_a0 - ln_a[0]) * (1 / step)
        row = position.astype(np.intp)
        found: Array = (left[row] - (position - row) * pieces[row]) * np.exp(-ln_scale)
        return found

    return hours


def _ln_scale(ln_A: Array, ln_b: Array, ln_omega: Array) -> Array:
    """From the logarithms of the inputs over their reference values."""
    return _Q * ln_A + ln_b + _Q * (2 * _N + 2) * ln_omega


def _samples(points: int) -> Comparison:
    generator = np.random.default_rng(0)
    columns = [generator.lognormal(log(median), sd, points) for median, sd in _SCATTER.values()]

    def by_table() -> Call:
        hours = _table()

        def block(a0: Array, *others: Array) -> Array:
            ratios = (np.log(x * (1 / y)) for x, y in zip(others, _MEDIANS[1:], strict=True))
            return hours(np.log(a0), _ln_scale(*ratios))

        return partial(blocked, block, columns)

    return lambda: _life(*columns).hours, [Peer("a table in NumPy", by_table, 1e-5)]


def _monte_carlo(samples: int) -> Comparison:
    life = _life(*_MEDIANS)
    times = life.hours * np.geomspace(0.1, 10, 32)
    inputs = {name: risk.LogNormal(*scatter) for name, scatter in _SCATTER.items()}
    spreads = np.array([[sd] for _, sd in _SCATTER.values()])

    def by_table() -> Call:
        hours = _table()

        def lives(u: Array) -> Array:
            # Every input is lognormal, and the table wants logarithms, so no exp is needed.
            u *= spreads
            return hours(u[0] + log(_MEDIANS[0]), _ln_scale(*u[1:]))

        return partial(failed_shares, lives, samples, times)

    ours = partial(risk.monte_carlo, life, inputs, times, samples=samples, threads=1)
    return lambda: ours().probability, [Peer("NumPy's sampling and table", by_table)]


def _one_by_one(points: int) -> Comparison:
    function = Function(_life(*_MEDIANS), list(_SCATTER))
    samples = list(_MEDIANS * np.random.default_rng(0).uniform(0.9, 1.1, (points, len(_MEDIANS))))
    summed = Peer("np.sum of the sample", lambda: lambda: [np.sum(x) for x in samples])
    return lambda: [function(x) for x in samples], [summed]


JOBS = [
    Job("one disc, four scattered inputs", _samples),
    Job("one disc, Monte Carlo", _monte_carlo),
    Job("one disc, a sample of embed.Function", _one_by_one, 1000, scales=False),
]
