"""A laboratory file's specimens."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, warn
from .._base.numbers import Array
from .._base.pickling import old_names
from ._notes import Note

MAX_SPECIMENS = 10_000
UNCLEAR_LOAD = "is not taken for a load"
HALVED = (
    "the total crack length is taken for 2a, and halved; a compact specimen's is a itself, "
    "so for one give --specimen ct, or name the column with --column length=HEADING"
)


@dataclass(frozen=True, eq=False, repr=False)
class Readings:
    """One specimen's readings, in the file's order and in m, MN, MPa, hours and kelvin.

    `columns` maps each role ("cycles", "length", "load", …) to its values, NaN where a cell held
    no number. `rows` are the file's own row numbers. A table of rates has "delta_k" and "rate",
    or "c_star" and "creep_rate".
    """

    name: str
    rows: NDArray[np.uint32]
    columns: Mapping[str, Array]
    #: "2a" or "total", if the length is half of a column so headed. Only the specimen's kind
    #: tells whether a total was rightly halved.
    _halved: str | None = None

    def __getitem__(self, role: str) -> Array:
        if role not in self.columns:
            raise InputError(f"specimen {self.name} has no {role}, only {', '.join(self.columns)}")
        return self.columns[role]

    @property
    def cycles(self) -> Array:
        return self["cycles"]

    @property
    def length(self) -> Array:
        """The measured crack length: the mean, where both faces or both tips were read."""
        if self._halved == "total":
            warn(HALVED)
        return self["length"]

    def __repr__(self) -> str:
        return f"<Readings {self.name!r}: {self.rows.size} rows of {', '.join(self.columns)}>"


@dataclass(frozen=True, eq=False)
class Record:
    """The specimens of a laboratory file. Iterate over it, or index it by position or by name."""

    specimens: tuple[Readings, ...]
    notes: tuple[Note, ...] = ()
    #: The SHA-256 of each file that was read.
    sources: Mapping[Path, str] = field(default_factory=dict)
    #: The lines above the table.
    header: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.specimens)

    def __iter__(self) -> Iterator[Readings]:
        return iter(self.specimens)

    def __getitem__(self, key: int | str) -> Readings:
        if isinstance(key, str):
            return {specimen.name: specimen for specimen in self.specimens}[key]
        return self.specimens[key]


# Old pickles look here for classes that have moved.
__getattr__ = old_names(__name__)
