"""The C library's scalar call against its batch, both from compiled code."""

from functools import partial
from typing import Any

import numpy as np

from ... import Disc, Norton
from ...embed import Function
from .job import Comparison, Job, Peer
from .peers import uniform


def _scalar_calls(points: int) -> Comparison:
    import numba

    from ...embed import jit

    disc = Disc(inner_radius=0.1, outer_radius=0.25, omega=600, density=7950, edge="inner")
    model = jit.prepare(Function.c_star(disc, 0.002, Norton(1.47e-29, 10.147)))
    lengths, results = uniform(points, (0.002, 0.05))[0][:, None], np.empty((2, points, 1))
    evaluate = jit._evaluate

    def one_by_one(address: int, x: Any, y: Any) -> Any:
        for i in range(len(x)):
            evaluate(
                address, x.ctypes.data + np.uintp(8 * i), 1, y.ctypes.data + np.uintp(8 * i), 1
            )
        return y

    def batch() -> Any:
        jit.evaluate_batch(model, lengths, results[1])
        return results[1]

    ours = partial(numba.njit(one_by_one), model.address, lengths, results[0])
    return ours, [Peer("one batch call", lambda: batch, 0.0)]


JOBS = [Job("scalar C* calls in C", _scalar_calls)]
