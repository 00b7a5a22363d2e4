"""A design point without the life's gradient, for a boundary at which the life jumps or plunges."""

import numpy as np

from .._base.numbers import Array
from ._cross_entropy import FURTHEST
from ._limit_state import LimitState

_REACH = FURTHEST + 3
#: Each pass cuts the bracket into this many pieces, and the last leaves it some 1e-11 wide.
_PIECES, _PASSES = 32, 8
_TURN = 1e-5


def _distances(model: LimitState, time: float, directions: Array) -> Array:
    """Along each unit direction, how far it is to the first life of at most `time`."""
    near, width = np.zeros(len(directions)), _REACH
    for _ in range(_PASSES):
        width /= _PIECES
        radii = near[:, None] + width * np.arange(1, _PIECES + 1)
        points = (directions[:, None] * radii[..., None]).reshape(radii.size, -1)
        failed = model.smooth_kernel.life(points)[:, 0].reshape(radii.shape) <= time
        failed[:, -1] = True
        near += width * np.argmax(failed, axis=1)
    return near + width


def nearest_failure(model: LimitState, time: float, start: Array) -> Array | None:
    """Turn the ray through `start` until the distance to failure is least. The medians are safe."""
    from scipy.optimize import minimize

    def distance(ray: Array) -> tuple[float, Array]:
        rays = np.vstack([ray, ray + _TURN * np.eye(ray.size), ray - _TURN * np.eye(ray.size)])
        found = np.log(_distances(model, time, rays / np.linalg.norm(rays, axis=1)[:, None]))
        return float(found[0]), (found[1 : ray.size + 1] - found[ray.size + 1 :]) / (2 * _TURN)

    options = {"maxiter": 30, "maxfun": 60, "gtol": 1e-5}
    best = minimize(  # type: ignore[call-overload]
        distance, start / np.linalg.norm(start), jac=True, method="L-BFGS-B", options=options
    )
    point: Array = best.x / np.linalg.norm(best.x) * np.exp(best.fun)
    return point if np.linalg.norm(point) < _REACH - 1e-6 else None
