"""A pandas DataFrame, or a dict of columns, in place of a file."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.errors import InputError
from ..._base.labels import check_labels
from ..._base.units import is_quantity
from ..._native import read_table
from .source import MAX_ROWS, Sheet
from .workbook import cell

_HEAD_ROWS = 290


def is_frame(value: object) -> bool:
    return isinstance(value, Mapping) or (hasattr(value, "columns") and hasattr(value, "iloc"))


def frame_sheet(frame: Any) -> Sheet:
    """The frame as a spreadsheet would hold it. Only its first rows are turned into text."""
    named = list(frame.items())
    if isinstance(frame, Mapping):
        check_labels({str(name): values for name, values in named})
    else:
        index = frame.index
        if any(index.names) or index.dtype.kind in "mM":
            levels = map(index.get_level_values, range(index.nlevels))
            named = [(level.name or "Time", level) for level in levels] + named
    titles, columns = [], []
    for name, values in named:
        parts = [str(part) for part in (name if isinstance(name, tuple) else (name,))]
        title = " ".join(part for part in parts if not part.startswith("Unnamed: "))
        if str(getattr(values, "dtype", "")).startswith("pint["):
            values = values.array.quantity
        if is_quantity(values):
            title, values = f"{title} [{values.units:~C}]", values.magnitude
        titles.append(f"column {title}" if title.isdigit() else title)
        columns.append(_column(values, title))
    if len({column.size for column in columns}) > 1:
        raise InputError("has columns of different lengths")
    if columns and columns[0].size > MAX_ROWS:
        raise InputError(f"has more rows than the limit of {MAX_ROWS:,}")
    rows = [titles, *zip(*(column[:_HEAD_ROWS].tolist() for column in columns), strict=True)]
    text = "\n".join("\t".join(map(cell, row)) for row in rows)
    return Sheet("", text.encode(errors="replace"), tuple(columns))


def _column(values: Any, title: str) -> NDArray[Any]:
    try:
        masked = np.ma.isMaskedArray(values)  # type: ignore[no-untyped-call,unused-ignore]
        column = np.asarray(values.astype(float).filled(np.nan) if masked else values)
    except ValueError:
        column = np.empty(())
    if column.ndim != 1:
        raise InputError(f"the column {title!r:.60} must be a list of values")
    # Microseconds are the finest that become Python's own dates and durations.
    return column.astype(f"{column.dtype.kind}8[us]") if column.dtype.kind in "mM" else column


def frame_table(
    columns: tuple[NDArray[Any], ...],
    first_row: int,
    numbers: list[int],
    clocks: list[int],
    label: int | None,
) -> dict[str, Any]:
    """What the native reader gives for text. Columns that are numbers already are only copied."""
    columns = tuple(column[first_row - 2 :] for column in columns)
    count = columns[0].size

    def parsed(index: int, as_label: bool) -> dict[str, Any]:
        # The first cell keeps a row that is otherwise blank.
        text = "\n".join(f"x\t{cell(value)}" for value in columns[index].tolist())
        wanted = ([], [], 1) if as_label else ([1], [1] * (index in clocks), None)
        return read_table(text.encode(errors="replace"), (0, first_row), (ord("\t"), 2), *wanted)

    def numeric(index: int) -> Any:
        if columns[index].dtype.kind not in "fiu":
            return parsed(index, False)["numbers"][0]
        values = columns[index].astype(np.float64)
        values[np.isinf(values)] = np.nan
        return values, np.isnan(values).astype(np.uint8), [], np.empty(0, np.uint16)

    found = {"codes": np.empty(0, np.uint32), "labels": [], "ragged": None, "unclosed": None}
    found = found if label is None else parsed(label, True)
    rows = np.arange(first_row, first_row + count, dtype=np.uint32)
    return found | {"rows": rows, "numbers": list(map(numeric, numbers))}
