"""A column of durations, clock times or timestamps, as hours."""

import re
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Array
from .._io.tables.cells import Cells, Column, Mark
from .._io.tables.column_units import size
from ._notes import Note

DATE_ORDERS = ("dmy", "mdy", "ymd")
_DAY = 24.0


def tells_time(column: Column) -> bool:
    """Whether most of its cells are times, and not plain numbers."""
    times = np.count_nonzero(column.marks >= Mark.DURATION)
    return bool(times and 2 * times >= np.count_nonzero(~np.isnan(column.values)))


def is_dated(column: Column) -> bool:
    return column.has(Mark.DATE) or column.has(Mark.UNORDERED_DATE)


def keep_one_kind(column: Column) -> None:
    """Times among numbers, and numbers among times, count as text. A bare 0 is a duration."""
    if not tells_time(column):
        odd = column.marks >= Mark.DURATION
    elif 2 * np.count_nonzero(dated := column.marks >= Mark.DATE) >= column.marks.size:
        odd = ~dated & ~np.isnan(column.values)
    else:
        odd = dated | ((column.marks < Mark.DURATION) & (np.abs(column.values) > 0))
    if odd.any():
        column.examples[Mark.TEXT] = column.examples[column.marks[np.argmax(odd)]]
        column.values[odd], column.marks[odd] = np.nan, Mark.TEXT
    for mark in (Mark.DATE, Mark.UNORDERED_DATE, Mark.SHORT_DURATION):
        if column.has(mark) and not (column.marks == mark).any():
            column.examples[mark] = None


def to_hours(
    column: Column, cells: Cells, unit: str | None, of_day: bool, order: str | None
) -> None:
    """Convert the column in place. Dates count from its earliest day."""
    if is_dated(column):
        column.values[:] += _DAY * _days(column, cells, order)
    elif column.has(Mark.SHORT_DURATION) and not (of_day or column.has(Mark.DURATION)):
        stated = size(unit or column.heading.unit or "", "time", True)
        if stated is None and not _names_a_clock(column):
            raise InputError(
                f"{cells.example(column, Mark.SHORT_DURATION)}, may be hours and minutes "
                "(--unit time=h) or minutes and seconds (--unit time=min): say which"
            )
        column.values[:] /= 60 if stated and stated < 1 else 1


def _days(column: Column, cells: Cells, order: str | None) -> Array:
    fields = np.zeros((column.values.size, 3), np.int32)
    fields[: column.dates.size // 3] = column.dates.reshape(-1, 3)
    dated, unordered = column.marks >= Mark.DATE, column.marks == Mark.UNORDERED_DATE
    stated = re.search(r"([dmy])\1+[-/.]([dmy])\2+[-/.]([dmy])\3", column.heading.text.lower())
    if order is None and stated and "".join(stated.groups()) in DATE_ORDERS:
        order = "".join(stated.groups())
    found = {}
    for each in ([order] if order else DATE_ORDERS) if unordered.any() else ["ymd"]:
        places = [each.index(letter) for letter in "ymd"]
        days = _day_numbers(np.where(unordered[:, None], fields[:, places], fields))
        if not (impossible := dated & np.isnan(days)).any():
            found[each] = days - np.nanmin(days)
    if not found:
        row = cells.rows[np.argmax(impossible)]
        cause = "no date" if order or not unordered.any() else "dates that fit no one order"
        raise InputError(f"{column.heading} has {cause}: see row {row} and --date-order")
    rising = {k: days for k, days in found.items() if not (np.diff(days[dated]) < 0).any()}
    found = rising or found
    if any(not np.array_equal(a, b, equal_nan=True) for a, b in combinations(found.values(), 2)):
        raise InputError(
            f"in {cells.example(column, Mark.UNORDERED_DATE)}, the day cannot be told from the "
            f"month: give --date-order {' or '.join(found)}"
        )
    return next(iter(found.values()))


def _day_numbers(dates: NDArray[np.int32]) -> Array:
    """Days since 1970 for each year, month and day; NaN if the calendar has no such day."""
    year, month, day = dates.T
    year = year + np.where(year < 70, 2000, np.where(year < 100, 1900, 0))
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    first, following = ((months + k).astype("datetime64[D]").astype(np.int64) for k in (0, 1))
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists, first + day - 1, np.nan)


def _names_a_clock(column: Column) -> bool:
    return bool(re.search("clock|of day|stamp|uhrzeit|date", column.heading.text, re.I))


def elapsed(hours: Array, column: Column, dated: bool, notes: list[Note]) -> Array:
    """One specimen's hours, from its first reading if they were read off a clock."""
    known = hours[~np.isnan(hours)]
    lasted = re.search(
        r"elapsed|duration|run|test|total|\b(?:h|hrs?|hours|min|s)\b", column.heading.text, re.I
    )
    if not known.size or not (dated or column.has(Mark.TIME_OF_DAY) or known.max() < _DAY):
        return hours
    steps = np.diff(known)
    # A fall is midnight only if the readings are so close that no whole day can be hidden.
    if not dated and (steps < 0).any() and (steps % _DAY).max() <= _DAY / 2:
        hours = hours.copy()
        hours[~np.isnan(hours)] = known = known + _DAY * np.r_[0, np.cumsum(steps < 0)]
        notes.append(Note("the clock has no date: each fall in it is taken for midnight"))
    elif not dated and (lasted or known[0] == 0) and not _names_a_clock(column):
        return hours
    notes.append(
        Note("time counts from the first reading, by a clock that is taken not to have been reset")
    )
    return np.asarray(hours - known.min())
