"""Runs many designs at once, each of which decides its next solves from its last.

A task is a generator that yields jobs and is sent their answers. The jobs of many tasks go to the
kernel together, so that searches and refinements share the threads as plain batches do.
"""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TypeAlias, TypeVar

from .._base.errors import InputError
from .job import Answers, Job, run_all

_T = TypeVar("_T")
Task: TypeAlias = Generator[list[Job], list[Answers | str], _T]
#: True or False shows or hides a bar, None shows one on a terminal, and a function is told the
#: designs done and their total.
Progress: TypeAlias = bool | Callable[[int, int], object] | None

_AT_ONCE = 32


def finish(tasks: Iterable[Task[_T]], threads: int | None) -> Iterator[tuple[int, _T | InputError]]:
    """Each task's position and its result or error, as it ends."""
    waiting = enumerate(tasks)
    ready: list[tuple[int, Task[_T], list[Answers | str] | None]] = []
    room = max(_AT_ONCE, 4 * (threads or 0))
    while ready := ready + [(i, task, None) for i, task in islice(waiting, room - len(ready))]:
        asking = []
        for index, task, answers in ready:
            try:
                asking.append((index, task, next(task) if answers is None else task.send(answers)))
            except StopIteration as stop:
                yield index, stop.value
            except InputError as error:
                yield index, error
        solved = iter(run_all([job for _, _, jobs in asking for job in jobs], threads))
        ready = [(index, task, list(islice(solved, len(jobs)))) for index, task, jobs in asking]


def finish_one(task: Task[_T], threads: int | None) -> _T:
    ((_, result),) = finish([task], threads)
    if isinstance(result, InputError):
        raise result
    return result


@contextmanager
def reporter(progress: Progress, total: int) -> Iterator[Callable[[int], object]]:
    """A function to call with the number of designs done."""
    if callable(progress):
        yield lambda done: progress(done, total)
    elif progress or (progress is None and total >= 20 and sys.stderr and sys.stderr.isatty()):
        from rich.console import Console
        from rich.progress import Progress as Bar

        with Bar(console=Console(stderr=True), transient=True) as bar:
            row = bar.add_task("Finite elements", total=total)
            yield lambda done: bar.update(row, completed=done)
    else:
        yield lambda done: None
