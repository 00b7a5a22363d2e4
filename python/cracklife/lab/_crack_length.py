"""Crack length from a direct reading, from elastic compliance, or from potential drop."""

from collections.abc import Mapping

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array
from ._arguments import formula
from ._setup import GAUGES, Setup, missing

Conditions = Mapping[str, Array]
_LONGEST_SPAN = 0.5  # of the width


def require(conditions: Conditions, purpose: str, *names: str) -> list[Array]:
    """The named conditions, or an error that says which flag gives the first one missing."""
    for name in names:
        if name not in conditions:
            raise missing(name, purpose)
    return [conditions[name] for name in names]


def crack_length(conditions: Conditions, setup: Setup) -> tuple[Array, float | None]:
    """Each reading's crack length, NaN where the calibration gives none.

    If the growth was scaled to end at the final length, the factor comes second.
    """
    if "length" in conditions:
        length = conditions["length"]
        return length + setup.notch_length if setup.notch_length else length, None
    if setup.notch_length:
        raise InputError("--notch-length applies only to lengths that were measured directly")
    if "potential" in conditions:
        return _from_potential(conditions, setup)
    return _from_compliance(conditions, setup), None


def source(columns: Conditions, setup: Setup) -> str:
    """How the crack length was found, for a report."""
    if "length" in columns:
        sides = [side for side in ("front", "back", "left", "right") if side in columns]
        return "measured directly" + (f", the mean of {' and '.join(sides)}" if sides else "")
    if "potential" not in columns:
        return f"from elastic compliance ({setup.gauge or 'centre-line'} gauge)"
    if setup.span is None:
        return "from potential drop, linear between the initial and final lengths"
    scaled = ", scaled to the final length" if setup.final_length else ""
    return f"from potential drop by Johnson's formula{scaled}"


def _from_compliance(conditions: Conditions, setup: Setup) -> Array:
    purpose = "crack length from compliance"
    if setup.specimen is None:
        raise missing("specimen", purpose)
    if setup.specimen == "mt":
        return _from_middle_compliance(conditions, setup)
    if setup.gauge is None:
        raise InputError(f"{missing('gauge', purpose)} ({', '.join(GAUGES)})")
    strain = "strain_compliance" in conditions
    if strain != (setup.gauge == "back-face"):
        kind = "a strain" if strain else "an opening"
        raise InputError(f"the compliance is {kind} per load, which the {setup.gauge} gauge is not")
    compliance = conditions["strain_compliance" if strain else "compliance"]
    modulus, width, thickness = require(conditions, purpose, "youngs_modulus", "width", "thickness")
    net = conditions.get("net_thickness", thickness)
    return formula(setup.gauge, compliance, modulus, width, thickness, net)


def _from_middle_compliance(conditions: Conditions, setup: Setup) -> Array:
    purpose = "a middle crack's length from compliance"
    if setup.gauge is not None or "strain_compliance" in conditions:
        raise InputError(
            f"{purpose} needs the opening per load across the crack's middle: "
            "give --span, and no --gauge"
        )
    if setup.span is None:
        raise InputError(f"{missing('span', purpose)}, the distance between the gauge's points")
    modulus, width, thickness = require(conditions, purpose, "youngs_modulus", "width", "thickness")
    if setup.span > _LONGEST_SPAN * width.min():
        raise InputError(
            f"span is {setup.span / width.min():.3g} of the width, but {purpose} "
            f"is calibrated up to {_LONGEST_SPAN}"
        )
    opening = np.abs(conditions["compliance"])
    return formula("mt_compliance", opening, modulus, width, thickness, setup.span, setup.poisson)


def _from_potential(conditions: Conditions, setup: Setup) -> tuple[Array, float | None]:
    purpose = "crack length from potential drop"
    (first,) = require(conditions, purpose, "initial_length")
    potential = conditions["potential"]
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = potential / conditions.get("reference_potential", 1.0)
        ratio = ratio / ratio[0]
    if setup.span is not None:
        if setup.specimen is None:
            raise missing("specimen", purpose)
        (width,) = require(conditions, purpose, "width")
        reach = width / 2 if setup.specimen == "mt" else width
        growth = formula("johnson", ratio, first, reach, setup.span) - first
    elif setup.final_length is not None:
        growth = ratio - 1
    else:
        raise InputError(
            f"{purpose} needs --span, the distance between the probes, for Johnson's formula, "
            "or --final-length for a linear calibration"
        )
    if setup.final_length is None:
        return first + growth, None
    if not (growth[-1] > 0 and setup.final_length > first[0]):
        raise InputError("the potential must rise, and --final-length exceed --initial-length")
    factor = float((setup.final_length - first[0]) / growth[-1])
    # The linear calibration predicts no growth of its own to compare.
    return first + factor * growth, None if setup.span is None else factor
