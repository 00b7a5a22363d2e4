"""What a benchmark is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Call = Callable[[], Any]


@dataclass(frozen=True)
class Peer:
    """Another way to do a job, on one thread."""

    name: str
    #: Does the peer's set-up and returns the call to time. An `ImportError` skips the peer.
    prepare: Callable[[], Call]
    #: The relative difference allowed between its result and ours; None if they are not alike.
    tolerance: float | None = None


#: Our call, through the public API, and its peers.
Comparison = tuple[Call, list[Peer]]


@dataclass(frozen=True)
class Job:
    name: str
    #: Takes the number of points.
    build: Callable[[int], Comparison]
    points: int = 1_000_000
    #: Whether any number of points makes sense.
    scales: bool = True
    #: Fewer points that are timed too, where the cost of the call itself shows.
    fewer: tuple[int, ...] = ()
