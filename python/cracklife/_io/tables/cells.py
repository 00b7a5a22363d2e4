"""A table's cells as numbers, with the decimal mark settled by evidence and never by a guess."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.errors import InputError
from ..._native import read_table
from .frames import frame_table
from .headings import Heading
from .layout import Layout
from .source import MAX_CELLS, Sheet
from .vocabulary import DIMENSION


class Mark(IntEnum):
    """What a cell holds, as the native parser's `Mark` defines it."""

    PLAIN, EMPTY, TEXT, POINT, COMMA, POINT_OR_GROUP, COMMA_OR_GROUP, UNGROUPED = range(8)
    DURATION, SHORT_DURATION, TIME_OF_DAY, DATE, UNORDERED_DATE = range(8, 13)


_PROOF = {".": Mark.POINT, ",": Mark.COMMA}
_DOUBT = {".": Mark.POINT_OR_GROUP, ",": Mark.COMMA_OR_GROUP}
_DECIMALS = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}


def decimal_mark(decimal: str | None) -> str | None:
    if not isinstance(decimal, str | None) or decimal not in _DECIMALS:
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    return _DECIMALS[decimal]


@dataclass(frozen=True)
class Column:
    heading: Heading
    values: NDArray[np.float64]
    marks: NDArray[np.uint8]
    examples: list[str | None]
    dates: NDArray[np.uint16]

    def has(self, mark: Mark) -> bool:
        return mark < len(self.examples) and self.examples[mark] is not None

    @property
    def decimals(self) -> set[str]:
        """The decimal marks that this column's cells prove."""
        return {decimal for decimal, mark in _PROOF.items() if self.has(mark)}


@dataclass(frozen=True)
class Cells:
    rows: NDArray[np.uint32]
    columns: dict[int, Column]
    codes: NDArray[np.uint32]
    labels: list[str]

    def example(self, column: Column, mark: Mark) -> str:
        row = self.rows[np.argmax(column.marks == mark)]
        return f"{column.examples[mark]!r} in row {row}, {column.heading}"


def _table(
    sheet: Sheet, layout: Layout, numeric: list[Heading], label: int | None
) -> dict[str, Any]:
    indices = [h.index for h in numeric]
    clocks = [h.index for h in numeric if h.role in ("time", "date")]
    if sheet.columns is not None:
        return frame_table(sheet.columns, layout.first_row, indices, clocks, label)
    if len(numeric) * (sheet.text.count(b"\n") or sheet.text.count(b"\r")) > MAX_CELLS:
        raise InputError(f"has more cells than the limit of {MAX_CELLS:,}")
    start, shape = (layout.start, layout.first_row), (ord(layout.delimiter), len(layout.headings))
    return read_table(sheet.text, start, shape, indices, clocks, label)


def cells_among(
    sheet: Sheet, layout: Layout, heading: Heading, among: Collection[str]
) -> NDArray[np.bool_]:
    """Which cells of a column of text are among some words, in any letter case."""
    table = _table(sheet, layout, [], heading.index)
    return np.asarray(np.array([x.casefold() in among for x in table["labels"]])[table["codes"]])


def read_cells(
    sheet: Sheet, layout: Layout, decimal: str | None, small: Collection[str] = ()
) -> Cells:
    """Read every column that has a role. Those of the roles `small` seldom reach a thousand."""
    numeric = [h for h in layout.headings if h.role and DIMENSION[h.role] != "text"]
    label = next((h.index for h in layout.headings if h.role == "specimen"), None)
    table, width = _table(sheet, layout, numeric, label), len(layout.headings)
    if table["unclosed"] is not None:
        raise InputError(f"row {table['unclosed']} opens a quotation mark that is never closed")
    if table["ragged"] is not None:
        cause = {
            ",": "a comma inside a number needs quotes around it, or semicolons between cells",
            " ": "between blanks, write a missing value as - and a name without spaces",
        }.get(layout.delimiter, "give every column a heading")
        row, count = table["ragged"]
        raise InputError(
            f"row {row} has {count} cells for {width} headings"
            if small
            else f"row {row} does not fit the {width} headings: {cause}"
        )
    columns = {h.index: Column(h, *c) for h, c in zip(numeric, table["numbers"], strict=True)}
    cells = Cells(table["rows"], columns, table["codes"], table["labels"])
    for column in columns.values():
        doubts = [mark for mark in _DOUBT if column.has(_DOUBT[mark])]
        one_mark = len({*doubts, *column.decimals}) == len(doubts) == 1
        # After 900, though, 1.200 may well be twelve hundred.
        if one_mark and column.heading.role in small and not _has_hundreds(column):
            column.examples[_PROOF[doubts[0]]] = column.examples[_DOUBT[doubts[0]]]
            column.marks[column.marks == _DOUBT[doubts[0]]] = _PROOF[doubts[0]]
    for column in columns.values():
        _settle(column, cells, layout.delimiter, decimal)
    return cells


def _has_hundreds(column: Column) -> bool:
    return bool((column.values[column.marks == Mark.PLAIN] >= 100).any())


def _settle(column: Column, cells: Cells, delimiter: str, decimal: str | None) -> None:
    """Multiply by 1000 those cells, such as 1.234, whose separator groups thousands."""
    if decimal is not None and (other := column.decimals - {decimal}):
        example = cells.example(column, _PROOF[other.pop()])
        raise InputError(f"{example} contradicts --decimal {decimal!r}")
    doubts = [separator for separator, mark in _DOUBT.items() if column.has(mark)]
    if not doubts:
        return
    decimal = decimal or _evidence(column, cells, delimiter, doubts)
    if decimal is None:
        raise InputError(
            f"in {cells.example(column, _DOUBT[doubts[0]])}, the {doubts[0]!r} may mark decimals "
            "or thousands: give the decimal mark, --decimal point or --decimal comma"
        )
    grouped = column.marks == _DOUBT["," if decimal == "." else "."]
    column.values[grouped] = np.rint(1000 * column.values[grouped])


def _evidence(column: Column, cells: Cells, delimiter: str, doubts: list[str]) -> str | None:
    """The decimal mark that the column shows, or else the one that the rest of the file shows."""
    if column.decimals:
        return min(column.decimals) if len(column.decimals) == 1 else None
    others = cells.columns.values()
    proven = set().union(*(other.decimals for other in others))
    counts = column.heading.role == "cycles" and column.heading.counts_singly
    if len(proven) == 1:
        decimal = proven.pop()
        # Cycles come whole: "1.500" among decimal points is more likely a slip than a fraction.
        fractions = column.values[column.marks == _DOUBT[decimal]] % 1
        return None if counts and fractions.any() else decimal
    if proven or (counts and len(doubts) > 1):
        return None
    if delimiter == "," and doubts == ["."] and not counts:
        return "."
    if counts:
        return "." if delimiter == "," and doubts == [","] else None
    # A file that writes 12345 does not group thousands.
    if len(doubts) == 1 and any(other.has(Mark.UNGROUPED) for other in others):
        return doubts[0]
    return None
