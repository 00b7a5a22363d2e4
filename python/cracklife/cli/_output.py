"""What the commands share: a table or JSON, a progress bar, safe output files and a cluster."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import isfinite, isnan
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from cyclopts import Parameter

from .._base.errors import InputError
from .._base.tasks import Progress
from .._report.rows import Row, shown

JsonFlag = Annotated[
    bool, Parameter(name="--json", negative="", help="Print JSON in place of the table.")
]
Threads = Annotated[int | None, Parameter(help="Threads to use; by default, one for each core.")]
Scheduler = Annotated[
    str | None, Parameter(help="The address of a Dask scheduler, to work on its cluster.")
]

_JSON_VERSION = 1


def show(rows: Iterable[Row], as_json: bool, **json_only: Any) -> None:
    """Print the results as a table, or as one JSON object with their units under "units"."""
    rows = list(rows)
    if as_json:
        units = {row.key: row.unit for row in rows if row.unit}
        report = {"version": _JSON_VERSION} | {row.key: row.value for row in rows} | json_only
        print(json.dumps(_plain(report | {"units": units | json_only.get("units", {})}), indent=2))
        return
    width = max((len(row.label) for row in rows), default=0)
    for row in rows:
        line = f"{row.label:<{width}}  {shown(row.value)} {row.unit}".rstrip()
        encoding = sys.stdout.encoding or "utf-8"
        print(line.encode(encoding, "replace").decode(encoding))


def _plain(value: Any) -> Any:
    """JSON has neither NaN nor infinity: they become null and "Infinity"."""
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not isfinite(value):
        return None if isnan(value) else "-" * (value < 0) + "Infinity"
    return str(value) if isinstance(value, Path) else value


def check_output(
    option: str, path: Path | None, keep: Iterable[Path | None], suffixes: Sequence[str] = ()
) -> None:
    """Before the work starts, refuse an output that cannot be written or is one of `keep`."""
    if path is None:
        return
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{option} is {path}, but must end in {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise InputError(f"{option} is {path}, but the folder {path.parent} does not exist")
    for other in filter(None, keep):
        both_exist = path.exists() and other.exists()
        if os.path.samefile(path, other) if both_exist else path.resolve() == other.resolve():
            raise InputError(f"{option} is {path}, which would overwrite {other}")


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Yield a function of (done, total) that draws a bar, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def cluster(scheduler: str | None) -> Iterator[Any]:
    """Yield a client of the Dask scheduler at this address, or None without one."""
    if scheduler is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'cracklife[dask]'") from None
    connect: Any = Client
    try:
        client = connect(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler is {scheduler!r}, which gave no cluster: {error}") from None
    with client:
        yield client
