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
    #: The least that the peer's time over ours should be, if there is a target.
    target: float | None = None
    #: The relative difference allowed between its result and ours; None if they are not alike.
    tolerance: float | None = None


@dataclass(frozen=True)
class Job:
    name: str
    #: From a number of points to our call, through the public API, and its peers.
    build: Callable[[int], tuple[Call, list[Peer]]]
    points: int = 1_000_000
    #: Whether any number of points makes sense.
    scales: bool = True
