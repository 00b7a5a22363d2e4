"""Independent tasks, run in this process or on a Dask cluster, with the same results."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeAlias, TypeVar

from .errors import InputError, collected_warnings, warn

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

#: Told how much is done, and how much there is in all.
Progress: TypeAlias = Callable[[int, int], None]

#: Tasks in flight for each thread: enough to hide the latency, and few enough to bound memory.
_AHEAD = 3


def run_tasks(
    function: Callable[[_Item], _Result],
    items: Iterable[_Item],
    *,
    client: Any = None,
    threads: int = 1,
) -> Iterator[_Result]:
    """Yield `function(item)` for each item, in order, on `client` or on `threads` threads here.

    Only a few tasks run ahead of the caller, so `items` may be huge. A task whose worker dies runs
    again, so `function` must give the same result every time, and must pickle. The first error in
    the order of the items is raised here, and each `ModelWarning` is given here, once.
    """
    if client is not None:
        outcomes = _on_cluster(function, items, client)
    elif threads > 1:
        outcomes = _on_threads(function, items, threads)
    else:
        outcomes = (_attempt(function, item) for item in items)
    given: set[str] = set()
    for result, messages in outcomes:
        for message in messages:
            if message not in given:
                given.add(message)
                warn(message)
        if isinstance(result, InputError):
            raise result
        yield result


def _attempt(function: Callable[[Any], Any], item: Any) -> tuple[Any, list[str]]:
    with collected_warnings() as messages:
        try:
            return function(item), messages
        except InputError as error:  # returned, since a worker would log it as a crash
            return error, messages


def _in_order(
    submit: Callable[[Any], Any], items: Iterable[Any], window: Callable[[], int]
) -> Iterator[Any]:
    pending: deque[Any] = deque()
    try:
        for item in items:
            pending.append(submit(item))
            while len(pending) >= window():
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _on_threads(function: Any, items: Iterable[Any], threads: int) -> Iterator[Any]:
    pool = ThreadPoolExecutor(threads)
    try:
        start: Any = pool.submit
        submit = partial(start, _attempt, function)
        yield from _in_order(submit, items, lambda: _AHEAD * threads)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


class _Sealed:
    """Keeps Dask from searching a value for its own keys and tasks."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _keep(function: _Sealed) -> _Sealed:
    return function


def _attempt_sealed(function: _Sealed, item: _Sealed) -> tuple[Any, list[str]]:
    return _attempt(function.value, item.value)


def _on_cluster(function: Any, items: Iterable[Any], client: Any) -> Iterator[Any]:
    if not all(hasattr(client, name) for name in ("submit", "nthreads")):
        raise InputError(f"client is {client!r:.80}, but must be a dask.distributed.Client")
    # Sent once, and as a task: scattered data would be lost with its worker.
    shared = client.submit(_keep, _Sealed(function), pure=False)

    def submit(item: Any) -> Any:
        return client.submit(_attempt_sealed, shared, _Sealed(item), pure=False)

    return _in_order(submit, items, lambda: _AHEAD * max(1, sum(client.nthreads().values())))
