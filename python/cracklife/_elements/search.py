"""Finds the place and the tilt at which a T-section's crack is driven hardest."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from .._base.errors import InputError
from .factors import Status, status
from .job import Answers
from .problem import GREATEST_TILT
from .recipes import Edge, Problem
from .refine import Wanted, checked, jobs
from .tasks import Task

#: The driving force at each angle tried, in the model's units. NaN where there is no answer.
Forces: TypeAlias = dict[float, float]

POSITIONS = np.radians([0, 8, 16, 25, 35, 45, 55, 65, 77, 90]).tolist()
#: The peaks are flat, so a coarse mesh finds them.
SEARCH_DENSITY = 0.7
#: A second peak is followed up if it reaches this share of the first.
_SECOND_PEAK = 0.8
#: The steps round a peak are halved until its neighbours reach this share of it.
_RESOLVED, _MOST_HALVINGS = 0.92, 3


def _force(result: Answers | str, wanted: Wanted) -> float:
    """C*, the reference stress or K_I. A crack that closes or cannot exist is not the worst."""
    if isinstance(result, str):
        if "leaves the part" in result:
            return math.nan
    elif result.creep:
        if status(result.creep[0]) in (Status.CLOSED, Status.STAGNANT):
            return math.nan
    elif result.elastic and result.elastic[0].faces_overlap:
        return math.nan
    answers = checked([result], wanted)
    if answers.creep and answers.creep[0]:
        return answers.creep[0].tips[0][0]
    return answers.collapse_stress or answers.elastic[0].tips[0][0][0]


def criterion(wanted: Wanted) -> Wanted:
    """The one analysis that ranks cracks."""
    if wanted.n is not None:
        return Wanted(n=wanted.n)
    return Wanted(elastic=True) if wanted.elastic else Wanted(limit_load=True)


def scan(
    place: Callable[[float], Problem],
    angles: list[float],
    wanted: Wanted,
    density: float = SEARCH_DENSITY,
) -> Task[Forces]:
    results = yield [jobs(place(angle), wanted, density)[0] for angle in angles]
    return {angle: _force(result, wanted) for angle, result in zip(angles, results, strict=True)}


def _peaks(found: Forces) -> list[list[float]]:
    """The greatest local maxima, each between its neighbours: at most two."""
    angles = sorted(found)
    force = np.nan_to_num([found[angle] for angle in angles])
    last = len(angles) - 1
    around = [[max(i - 1, 0), i, min(i + 1, last)] for i in np.argsort(-force).tolist()]
    peaks = [i for i in around if force[i[1]] == force[i].max() > _SECOND_PEAK * force.max()]
    return [[angles[i] for i in peak] for peak in peaks[:2]]


def _is_sharp(found: Forces, peak: list[float]) -> bool:
    return not all(found[angle] > _RESOLVED * found[peak[1]] for angle in peak)


def _vertex(found: Forces, peak: list[float]) -> float:
    """The top of the parabola through a peak and its neighbours, in the force's logarithm."""
    force = np.array([found[angle] for angle in peak])
    if len(set(peak)) < 3 or not (force > 0).all():
        return peak[1]
    curve, slope, _ = np.polyfit(peak, np.log(force), 2)
    return float(np.clip(-slope / (2 * curve), peak[0], peak[2])) if curve < 0 else peak[1]


def greatest(
    place: Callable[[float], Problem], angles: list[float], wanted: Wanted
) -> Task[tuple[float, Forces]]:
    """The angle of the greatest force, and all that was tried."""
    found = yield from scan(place, angles, wanted)
    for halving in range(_MOST_HALVINGS):
        peaks = [peak for peak in _peaks(found) if not halving or _is_sharp(found, peak)]
        if halves := {(end + peak[1]) / 2 for peak in peaks for end in peak[::2]} - set(found):
            found |= yield from scan(place, sorted(halves), wanted)
    tops = [_vertex(found, peak) for peak in _peaks(found)]
    if not tops:
        raise InputError("no crack of this length on the fillet both fits and stays open")
    if len(tops) > 1:
        finer = yield from scan(place, tops, wanted, 1.0)
        tops.sort(key=lambda angle: -np.nan_to_num(finer[angle]))
    return tops[0], found


def worst_position(
    problem: Problem, wanted: Wanted, tilt: float = 0.0
) -> Task[tuple[float, Forces]]:
    """The worst ψ for a crack at α = ψ + `tilt`."""
    moved = problem.moved
    assert moved is not None
    angles = POSITIONS
    if problem.fillet and any(edge[0] == Edge.SHOULDER for edge in problem.model.loads.edges):
        # One more peak lies a crack's length or two from where the shoulder's pressure starts.
        turn = problem.a / (problem.length * problem.fillet)
        gaps = [turn * lengths for lengths in (0.7, 2, 6, 30)]
        angles = sorted(angles + [math.pi / 2 - gap for gap in gaps if gap < 0.18])
    return greatest(lambda psi: moved(psi, psi + tilt), angles, criterion(wanted))


def worst_inclination(problem: Problem, wanted: Wanted, psi: float) -> Task[tuple[float, Forces]]:
    """The worst α at one ψ."""
    moved = problem.moved
    assert moved is not None
    angles = [a for a in np.radians(range(-30, 121, 10)).tolist() if abs(a - psi) < GREATEST_TILT]
    return greatest(lambda alpha: moved(psi, alpha), angles, criterion(wanted))


def at_worst(problem: Problem, wanted: Wanted) -> Task[Problem]:
    """The problem with its crack at the worst place, if the place is still to be chosen."""
    if problem.moved is None:
        return problem
    psi, _ = yield from worst_position(problem, wanted)
    return replace(problem.moved(psi, psi), moved=None)
