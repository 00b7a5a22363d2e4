"""The rules that a point can fail, or that could not be checked."""

from collections.abc import Iterator, Mapping
from enum import IntFlag, auto

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array

Mask = NDArray[np.bool_]

# Logged values wander. Values further apart than this belong to different tests.
TEMPERATURE_GAP = 5.0  # K
LOAD_RATIO_GAP = 0.03
_LOAD_STEP = 0.10 + 1e-9


class Flag(IntFlag):
    NO_GROWTH = auto()
    LOAD_STEP = auto()
    LENGTH_RANGE = auto()
    LIGAMENT = auto()
    CURVED_FRONT = auto()
    UNEQUAL_TIPS = auto()
    EARLY_GROWTH = auto()
    TRANSIENT = auto()
    CREEP_BRITTLE = auto()
    LARGE_OPENING = auto()
    NO_ETA = auto()
    NO_GEOMETRY = auto()
    NO_YIELD_STRENGTH = auto()
    NO_MODULUS = auto()
    CONDITION_STEP = auto()
    STRETCHED = auto()


FAILED = ~(Flag.NO_GEOMETRY | Flag.NO_YIELD_STRENGTH | Flag.NO_MODULUS)

REASONS = {
    Flag.NO_GROWTH: "the rate is not positive",
    Flag.LOAD_STEP: "the load steps by more than 10 % inside the window",
    Flag.CONDITION_STEP: "the least load, R or the temperature steps inside the window",
    Flag.STRETCHED: "the growth from potential drop misses the final length's by more than 15 %",
    Flag.LENGTH_RANGE: "a/W is outside the range of the formula for K",
    Flag.LIGAMENT: "the ligament is too small to stay elastic",
    Flag.CURVED_FRONT: "front and back differ by more than 0.25 B",
    Flag.UNEQUAL_TIPS: "left and right differ by more than 0.025 W",
    Flag.EARLY_GROWTH: "the crack has grown less than 0.2 mm",
    Flag.TRANSIENT: "before the transition time",
    Flag.CREEP_BRITTLE: "creep gives less than half of the load-line rate",
    Flag.LARGE_OPENING: "the load line has opened by more than 0.05 W",
    Flag.NO_ETA: "a/W is outside the range of η",
    Flag.NO_GEOMETRY: "a/W range and ligament size not checked: no specimen given",
    Flag.NO_YIELD_STRENGTH: "ligament size not checked: no yield strength",
    Flag.NO_MODULUS: "transition time and elastic opening not checked: no Young's modulus",
}


def reason(flags: int) -> str:
    return "; ".join(text for flag, text in REASONS.items() if flags & flag)


def steps(conditions: Mapping[str, Array]) -> Iterator[tuple[Flag, Mask]]:
    """Where a condition steps between two readings. A rate across a step belongs to no side."""
    load, ratio = conditions.get("load", np.ones(1)), conditions.get("load_ratio")
    if load.size > 1:
        yield Flag.LOAD_STEP, _relative_steps(load)
    if ratio is not None and ratio.size > 1:
        yield Flag.CONDITION_STEP, _relative_steps(load * (1 - ratio))
        yield Flag.CONDITION_STEP, _sudden(ratio, LOAD_RATIO_GAP * np.maximum(1, 1 - ratio[1:]))
    if (temperature := conditions.get("temperature")) is not None and temperature.size > 1:
        yield Flag.CONDITION_STEP, np.abs(np.diff(temperature)) > TEMPERATURE_GAP


def _relative_steps(values: Array) -> Mask:
    return np.asarray(np.abs(np.diff(values)) > _LOAD_STEP * values[:-1])


def _sudden(values: Array, limit: Array) -> Mask:
    """Changes over `limit` that are no part of a ramp, such as R makes at constant K max."""
    change = np.diff(values)
    large = np.abs(change) > limit
    at, padded = np.flatnonzero(large), np.pad(change, 1)
    large[at] = np.maximum(padded[at] / change[at], padded[at + 2] / change[at]) < 1 / 3
    return np.asarray(large)
