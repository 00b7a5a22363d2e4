"""Times a job against its peers."""

import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..._base.errors import ModelWarning
from .job import Call, Job, Peer

_FEWEST_ROUNDS = 3


@dataclass(frozen=True)
class Timing:
    job: str
    points: int
    peer: str
    #: The best time of a call, ours and the peer's.
    seconds: float
    peer_seconds: float
    #: The greatest relative difference between the results, and what is allowed.
    difference: float | None
    tolerance: float | None

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.seconds

    @property
    def agrees(self) -> bool:
        return (
            self.difference is None or self.tolerance is None or self.difference <= self.tolerance
        )


class Skipped(NamedTuple):
    """A peer whose package is missing, or a whole job if `peer` is None."""

    job: str
    peer: str | None
    reason: str


def _installed(
    job: Job, peers: list[Peer], skip: Callable[[Skipped], None]
) -> Iterator[tuple[Peer, Call]]:
    for peer in peers:
        try:
            yield peer, peer.prepare()
        except ImportError as error:
            skip(Skipped(job.name, peer.name, str(error)))


def _difference(peer: Peer, ours: Any, theirs: Any) -> float | None:
    if peer.tolerance is None:
        return None
    return float(np.max(np.abs(np.divide(ours, theirs) - 1)))


def _best_times(calls: list[Call], seconds: float) -> list[float]:
    """The calls take turns, so that a busy spell of the machine slows all alike."""
    best, rounds, end = [np.inf] * len(calls), 0, time.perf_counter() + seconds
    while rounds < _FEWEST_ROUNDS or time.perf_counter() < end:
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[i] = min(best[i], time.perf_counter() - start)
        rounds += 1
    return best


def time_job(
    job: Job, points: int, seconds: float, skip: Callable[[Skipped], None]
) -> list[Timing]:
    """A row for each installed peer, timed for about `seconds` in all. `skip` gets the others."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)
        try:
            ours, listed = job.build(points)
        except ImportError as error:
            skip(Skipped(job.name, None, str(error)))
            return []
        peers, result = list(_installed(job, listed, skip)), ours()
        # The first call also compiles and warms each peer.
        differences = [_difference(peer, result, call()) for peer, call in peers]
        del result
        own, *times = _best_times([ours, *(call for _, call in peers)], seconds)
    return [
        Timing(job.name, points, peer.name, own, theirs, found, peer.tolerance)
        for (peer, _), theirs, found in zip(peers, times, differences, strict=True)
    ]
