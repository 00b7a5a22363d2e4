"""Derivatives by every numeric input, beside the value alone."""

from functools import partial

from ... import CreepGrowth, Norton, c_star, c_star_gradient, creep_life
from .job import Call, Job, Peer
from .maps import scattered_discs
from .specimens import fatigue_case


def _beside(gradient: Call, value: Call) -> tuple[Call, list[Peer]]:
    return lambda: gradient().value, [Peer("the value alone", lambda: value, 1 / 4)]


def _of_c_star(points: int) -> tuple[Call, list[Peer]]:
    case = scattered_discs(points)[:3]
    return _beside(partial(c_star_gradient, *case, threads=1), partial(c_star, *case, threads=1))


def _of_creep_life(points: int) -> tuple[Call, list[Peer]]:
    part, a, material, _ = scattered_discs(points)
    case = (part, Norton(material.A, material.n), CreepGrowth(0.02, 0.9), a, 10 * a)
    life = partial(creep_life, *case, threads=1)
    return _beside(partial(life().gradient, threads=1), life)


def _of_fatigue_life(points: int) -> tuple[Call, list[Peer]]:
    life = partial(fatigue_case(False, points)[0], threads=1)
    return _beside(partial(life().gradient, threads=1), life)


JOBS = [
    Job("gradient of a disc's C*", _of_c_star, 200_000),
    Job("gradient of a disc's creep life", _of_creep_life, 200_000),
    Job("gradient of a fatigue life", _of_fatigue_life, 200_000),
]
