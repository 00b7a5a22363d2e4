"""The store of the built-in maps' solves."""

import lzma
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.numbers import Array
from ..._io.files import atomic_path
from ..._maps.sweep import Solve, journal_rows, sweep


def _write(path: Path, data: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(data)


@dataclass(frozen=True)
class Solves:
    """Named sweeps in one folder. Each is a journal while it grows, and is then compressed."""

    folder: Path
    threads: int | None = None
    client: Any = None
    progress: Callable[[int, int], object] | None = None

    def __call__(self, name: str, solve: Solve, designs: Array) -> Array:
        """The values at each design, of which only the new ones are solved."""
        options = {"threads": self.threads, "client": self.client, "progress": self.progress}
        return sweep(solve, designs, self._journal(name), name=name, **options)

    def all(self, name: str) -> tuple[Array, Array]:
        """Every design of a sweep so far, and its values, in an order that timing did not set."""
        rows = sorted(journal_rows(self._journal(name), name).items())
        return np.array([row[0] for row in rows]), np.array([row[1] for row in rows])

    def pack(self, name: str) -> None:
        header, *lines = self._journal(name).read_bytes().splitlines(keepends=True)
        text = header + b"".join(sorted(lines)).replace(b" ", b"")
        _write(self.folder / f"{name}.jsonl.xz", lzma.compress(text))
        self._journal(name).unlink()

    def _journal(self, name: str) -> Path:
        journal, packed = self.folder / f"{name}.jsonl", self.folder / f"{name}.jsonl.xz"
        if packed.exists() and not journal.exists():
            _write(journal, lzma.decompress(packed.read_bytes()))
        return journal
