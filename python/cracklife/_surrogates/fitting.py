"""From a sweep's solves to the text of a part's file."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.errors import InputError, warn
from .._base.numbers import Array
from .._io.formats import json_by_lines
from .._maps.axes import Axis
from .._maps.fit import fit
from .._maps.samples import Samples, errors, per_exponent, summary
from .part_map import FORMAT
from .sweeping import CLOSED, Results, Solved, Sweep

#: The share of solves that may fail before the map has holes that nothing checks.
_MOST_FAILURES = 0.03
#: Above this |K_II|/K_I a real crack would turn by some 30 degrees.
_MOST_SHEAR = 0.3
#: About the scatter that a change of mesh gives, in F or in H.
_NOISE = {"F": 3e-4, "H": 3e-3, "reference stress": 3e-3, "kt": 1e-3}


def fitted_text(sweep: Sweep, results: Results) -> str:
    for solved in results[:2]:
        _check(sweep, solved)
    training, unseen = _samples(results.training), _samples(results.unseen)
    cracked = [*sweep.shape, sweep.crack]
    inputs = {"F": cracked, "H": [*cracked, sweep.exponent], "reference stress": cracked}
    ln_kt = np.append(results.training.ln_kt, results.unseen.ln_kt)
    has_kt = bool(np.isfinite(ln_kt).all())
    if has_kt and sweep.shape:
        inputs["kt"] = sweep.shape
    maps, measured = {}, {}
    for name, axes in inputs.items():
        maps[name], measured[name] = _fit(name, axes, training[name], unseen[name])
    stored = FORMAT | {
        "state": results.state,
        "units": sweep.units,
        "designs": sweep.designs,
        "mesh_density": sweep.density,
        "errors": measured,
        "maps": {
            "f": maps["F"],
            "h": maps["H"],
            "limit": maps["reference stress"],
            "kt": maps.get("kt", float(ln_kt[-1])) if has_kt else None,
        },
    }
    return json_by_lines(stored)


def _check(sweep: Sweep, solved: Solved) -> None:
    """Refuse a sweep with holes, since a network would give plausible numbers across them."""
    shut = (solved.ln_f == CLOSED) | (solved.ln_h == CLOSED).any(axis=1)
    if shut.any():
        raise InputError(
            f"the crack is closed, or barely creeps, at {sweep.describe(solved.points[shut][0])} "
            f"and {shut.sum() - 1} more designs: check the loads, or narrow the ranges or n"
        )
    for what, values in (("creep solves", solved.ln_h), ("limit loads", solved.ln_limit[:, None])):
        if (failed := np.isnan(values)).mean() > _MOST_FAILURES:
            first = sweep.describe(solved.points[failed.any(axis=1)][0])
            raise InputError(
                f"{failed.mean():.0%} of the {what} do not converge, the first at {first}: "
                "narrow the ranges or n"
            )
    if solved.shear.max() > _MOST_SHEAR:
        warn(f"K_II is over {_MOST_SHEAR} K_I at some designs: a real crack would turn there")


def _samples(solved: Solved) -> dict[str, Samples]:
    return {
        "F": Samples(solved.points, solved.ln_f[:, None]),
        "H": per_exponent(solved.points, solved.exponents, solved.ln_h),
        "reference stress": Samples(solved.points, solved.ln_limit[:, None]),
        "kt": Samples(solved.shapes, solved.ln_kt[:, None]),
    }


def _fit(name: str, axes: Sequence[Axis], training: Samples, unseen: Samples) -> tuple[Any, Any]:
    """The stored map, and its errors."""

    def gain(points: Array) -> Any:
        return points[:, -1] + 1 if name == "H" else 1.0

    points, values = training.solved()
    # Two layers of this width have about half as many weights as there are points, or fewer.
    width = int(np.clip(np.sqrt(len(points) / 2) - 2, 4, 4 * len(axes)))
    tolerance = _NOISE[name] / gain(points)
    fitted = fit(axes, [name], points, values, tolerance=tolerance, widths=(width, width))
    tested, truth = unseen.solved()
    return json.loads(fitted.to_json()), summary(errors(fitted, tested, truth, gain(tested)))
