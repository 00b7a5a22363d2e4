"""Derivatives by every numeric input, against the value alone."""

from functools import partial

from ... import c_star, c_star_gradient
from .job import Call, Comparison, Job, Peer
from .lives import steady_lives
from .maps import scattered_discs
from .specimens import fatigue_lives


def _against_value(gradient: Call, value: Call) -> Comparison:
    return lambda: gradient().value, [Peer("the value alone", lambda: value)]


def _of_c_star(points: int) -> Comparison:
    case = scattered_discs(points)[:3]
    gradient = partial(c_star_gradient, *case, threads=1)
    return _against_value(gradient, partial(c_star, *case, threads=1))


def _of_life(life: Call) -> Comparison:
    return _against_value(partial(life().gradient, threads=1), life)


JOBS = [
    Job("gradient of a disc's C*", _of_c_star, 200_000),
    Job("gradient of a disc's creep life", lambda n: _of_life(steady_lives(n)), 200_000),
    Job("gradient of a fatigue life", lambda n: _of_life(fatigue_lives(False, n)[0]), 200_000),
]
