"""A progress bar on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .._base.tasks import Progress


@contextmanager
def progress_bar(label: str, shown: bool | None = None) -> Iterator[Progress]:
    """Yield a function of (done, total) that draws a bar: by default, only on a terminal."""
    if not (sys.stderr and sys.stderr.isatty() if shown is None else shown):
        yield lambda done, total: None
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
