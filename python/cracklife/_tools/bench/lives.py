"""The lives of scattered discs, each of its own shape, loads and n, against one C* of theirs."""

from functools import partial
from typing import Any

from ... import (
    Block,
    CreepGrowth,
    Cycle,
    History,
    Norton,
    Paris,
    PowerRupture,
    c_star,
    creep_life,
    service_life,
)
from .job import Comparison, Job, Peer
from .maps import scattered_discs


def steady_lives(points: int, q: float = 0.9) -> partial[Any]:
    """The lives of the scattered discs as their cracks grow tenfold, in steady creep."""
    part, a, material, _ = scattered_discs(points)
    steady, law = Norton(material.A, material.n), CreepGrowth(0.02, q)
    return partial(creep_life, part, steady, law, a, 10 * a, threads=1)


def _against_c_star(life: partial[Any], a: Any) -> Comparison:
    part, material, *_ = life.args
    one = partial(c_star, part, a, material, threads=1)
    return lambda: life().hours, [Peer("one C*", lambda: one)]


def _creep(points: int) -> Comparison:
    life = steady_lives(points)
    return _against_c_star(life, life.args[3])


def _service(points: int) -> Comparison:
    """A start, a short overspeed and a long cruise, to rupture, fracture or tenfold growth."""
    part, material, law, a0, af = steady_lives(points).args
    history = History([Block(0.1, load=1.1), Block(5)], [Cycle(load=1.1)])
    ends: dict[str, Any] = {"toughness": 40, "rupture": PowerRupture(1e5, 100, 6)}
    case = (part, material, law, history, a0, af)
    life = partial(service_life, *case, fatigue_law=Paris(1e-11, 3), **ends, threads=1)
    return _against_c_star(life, a0)


JOBS = [
    Job("fitted creep life, scattered discs", _creep),
    Job("fitted service life, scattered discs", _service, 100_000),
]
