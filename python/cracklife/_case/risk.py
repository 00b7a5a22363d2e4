"""Distributions in place of numbers, and the section [risk]."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isclose
from typing import Any

import numpy as np

from .._base.errors import InputError, collected_warnings
from ..risk import (
    Detection,
    Empirical,
    LogNormal,
    Normal,
    TabulatedDetection,
    Truncated,
    Uniform,
    Weibull,
)
from ..risk._distributions import Distribution
from ..risk._inspections import DetectionCurve
from ..risk._limit_state import Life
from .document import Case
from .life import read_life
from .section import Section, Varied

#: Each kind's class, its parameters that have the input's unit, and those that are pure numbers.
_KINDS: dict[str, tuple[Callable[..., Distribution], tuple[str, ...], tuple[str, ...]]] = {
    "normal": (Normal, ("mean", "sd"), ()),
    "lognormal": (LogNormal, ("median",), ("sigma",)),
    "weibull": (Weibull, ("scale", "location"), ("shape",)),
    "uniform": (Uniform, ("low", "high"), ()),
}
_NUDGE = 1e-4


@dataclass(frozen=True)
class RandomCase:
    life: Life
    inputs: dict[str, Distribution]
    correlation: dict[tuple[str, str], float]


def _parameter(section: Section, key: str, unit: str, scale: float) -> float | str:
    """A temperature stays as it is written: the distribution knows whether it is a difference."""
    if unit == "degC" and isinstance(section.content.get(key), str):
        return section.text(key)
    return float(scale * section.scalar(key, unit))


def _distribution(varied: Varied, scale: float = 1.0) -> Distribution:
    """That of `scale` times the value."""
    if not isinstance(varied.content, dict) or "distribution" not in varied.content:
        example = '{ distribution = "normal", mean = ..., sd = ... }'
        raise varied.section.error(varied.key, f"one number or a distribution, as in {example}")
    section, unit = varied.section.section(varied.key), varied.unit
    kind = section.choice("distribution", (*_KINDS, "empirical"))
    with section.blamed():
        if kind == "empirical":
            section.allow("distribution", "values")
            return Empirical(scale * section.column("values", unit))
        build, sized, pure = _KINDS[kind]
        section.allow(*dict.fromkeys(("distribution", *sized, *pure, "low", "high")))
        given = [key for key in sized if key != "location" or key in section]
        parameters = {key: _parameter(section, key, unit, scale) for key in given}
        whole = build(**parameters, **{key: section.scalar(key, "") for key in pure})
        whole._frozen(unit)  # a bad temperature is refused here, where the section is known
        if kind == "uniform" or not ("low" in section or "high" in section):
            return whole
        low, high = section.scalar("low", unit, -inf), section.scalar("high", unit, inf)
        return Truncated(whole, scale * low, scale * high)


def _median(varied: Varied) -> float:
    distribution = _distribution(varied)
    if isinstance(distribution, Empirical):
        return float(np.median(distribution.values))
    return float(distribution._frozen(varied.unit).ppf(np.float64(0.5)))


def _mechanism(case: Case, section: Section) -> str:
    # A history has one life, which holds the fatigue too.
    kinds = ("creep",) if "history" in case else ("creep", "fatigue")
    present = [name for name in kinds if f"{name}_law" in case]
    if not present:
        raise InputError(f"{case.path}: a risk needs the section [creep_law] or [fatigue_law]")
    return section.choice("life", present, *present[:1] * (len(present) == 1))


def read_random_case(case: Case, section: Section) -> RandomCase:
    """The life at the medians, and the distributions by the life's own names for its inputs."""
    mechanism = _mechanism(case, section)
    found: dict[str, tuple[Varied, float]] = {}

    def life_with(changed: dict[str, float]) -> Life:
        def resolve(varied: Varied) -> float:
            if varied.name not in found:
                found[varied.name] = varied, _median(varied)
            return changed.get(varied.name, found[varied.name][1])

        design = read_life(case.resolving(resolve))
        with case.blamed(), collected_warnings():
            life: Life = getattr(design, mechanism)(invalid="nan" if changed else "raise")
        return life

    life, inputs, names = life_with({}), {}, {}
    at_medians: dict[str, Any] = dict(life._request.values)
    # A key's input is the one that moves with it, so this knows nothing of parts or laws.
    for key, (varied, median) in list(found.items()):
        nudged = median + _NUDGE * (abs(median) or 1)
        values: dict[str, Any] = dict(life_with({key: nudged})._request.values)
        moved = [name for name in values if values[name] != at_medians[name]]
        if not moved:  # it belongs to the other life
            continue
        name, scale = moved[0], values[moved[0]] / nudged
        if len(moved) > 1 or not isclose(scale * median, at_medians[name], rel_tol=1e-10):
            raise InputError(
                f"{case.path}: {key} cannot be random here, since {' and '.join(moved)} would "
                "follow it. For a law's exponent, give the driving force in MPa, m and hours"
            )
        inputs[name], names[key] = _distribution(varied, scale), name
    if not inputs:
        raise InputError(
            f"{case.path}: no input of the {mechanism} life is random: write one as "
            'a0 = { distribution = "lognormal", median = "1 mm", sigma = 0.3 }'
        )
    return RandomCase(life, inputs, _correlation(section, names))


def _correlation(section: Section, names: dict[str, str]) -> dict[tuple[str, str], float]:
    correlation: dict[tuple[str, str], float] = {}
    for entry in section.sections("correlation") if "correlation" in section else []:
        entry.allow("between", "value")
        keys = entry.items("between")
        pair = [names[keys.choice(place, list(names))] for place in keys.content]
        if len(pair) != 2 or pair[0] == pair[1] or (pair[0], pair[1]) in correlation:
            raise entry.error("between", "two different inputs, paired only once")
        correlation[pair[0], pair[1]] = entry.scalar("value", "")
    return correlation


def read_detection(section: Section) -> DetectionCurve:
    with section.blamed():
        if "length" in section:
            section.allow("length", "probability")
            lengths = section.column("length", "m")
            return TabulatedDetection(lengths, section.column("probability", ""))
        section.allow("a50", "a90", "ceiling")
        a50, a90 = section.scalar("a50", "m"), section.scalar("a90", "m")
        return Detection(a50, a90, section.scalar("ceiling", "", 1.0))
