"""Solves many designs, and keeps each answer as it comes so that a killed run resumes."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array
from .._io.files import StrPath
from .._io.formats import DAMAGED
from .._io.optional import optional
from .._kernel.request import check_threads

Design = tuple[float, ...]
Solve = Callable[[Design], Sequence[float]]

_FORMAT = {"format": "cracklife-sweep", "version": 1}


def sweep(
    solve: Solve,
    designs: Array,
    journal: StrPath,
    *,
    name: str,
    threads: int | None = None,
    client: Any = None,
    progress: Callable[[int, int], object] | None = None,
) -> Array:
    """`solve` at each row of `designs`, as the rows of an array.

    Args:
        solve: From one design to a fixed number of values, with NaN for any that it cannot find.
        designs: One a row.
        journal: A file of the answers so far. Only the designs that it lacks are solved.
        name: All that decides what `solve` returns. A journal of another name is refused.
        threads: How many solve at once; every core by default.
        client: A `distributed.Client` that solves instead. `solve` must then pickle.
        progress: Called with the number of designs done and their total.
    """
    path, workers = Path(journal), check_threads(threads) or os.cpu_count()
    rows = [tuple(row) for row in np.asarray(designs, float).tolist()]
    known = journal_rows(path, name)
    missing = list(dict.fromkeys(row for row in rows if row not in known))
    answers = _as_solved(solve, missing, workers, client)
    with open(path, "a", encoding="utf-8") as file:
        for done, (design, values) in enumerate(answers, len(rows) - len(missing) + 1):
            known[design] = [float(value) for value in values]
            print(json.dumps([design, known[design]]), file=file, flush=True)
            if progress:
                progress(done, len(rows))
    return np.array([known[row] for row in rows], float)


def journal_rows(path: Path, name: str) -> dict[Design, list[float]]:
    """Start a journal, or read one and cut off the line that a kill may have torn."""
    header = json.dumps(_FORMAT | {"name": name}).encode() + b"\n"
    stored = path.read_bytes() if path.exists() else b""
    if header.startswith(stored):
        path.write_bytes(header)
        return {}
    first, *lines = stored.split(b"\n")
    if not lines or first.rstrip(b"\r") != header[:-1]:
        raise InputError(f"{path} is not the journal of the sweep {name!r:.80}: move or delete it")
    known = {}
    for number, line in enumerate(lines[:-1], 2):
        try:
            design, values = json.loads(line)
            known[tuple(map(float, design))] = [float(value) for value in values]
        except DAMAGED:
            raise InputError(f"{path}, line {number}, is damaged: delete that line") from None
    os.truncate(path, len(stored) - len(lines[-1]))
    return known


def _as_solved(
    solve: Solve, designs: list[Design], threads: int | None, client: Any
) -> Iterator[tuple[Design, Sequence[float]]]:
    """In the order in which they finish, so that a slow design holds up no other."""
    with ExitStack() as cleanup:
        if client is None:
            pool = ThreadPoolExecutor(threads)
            cleanup.callback(pool.shutdown, cancel_futures=True)
            futures = {pool.submit(solve, design): design for design in designs}
            finished = ((future, future.result()) for future in as_completed(futures))
        else:
            futures = dict(zip(client.map(solve, designs, pure=False), designs, strict=True))
            cleanup.callback(client.cancel, list(futures))
            distributed = optional("distributed", "a cluster", "dask")
            finished = distributed.as_completed(futures, with_results=True)
        yield from ((futures[future], values) for future, values in finished)
