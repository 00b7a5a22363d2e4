"""From a record's readings to rates, saying what happened to every reading that has none."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, warn
from .._base.numbers import Array
from .._base.pickling import pickled
from ._notes import Note
from ._rates import Method, growth_rate, window_size
from ._record import HALVED, UNCLEAR_LOAD, Record
from ._series import POSITIVE, Rows, Series
from ._setup import Setup, missing
from ._validity import FAILED, REASONS, Flag, Mask, reason, steps

_AT_POINTS = (*POSITIVE, "load_ratio", "temperature", "youngs_modulus")
_FROM_SETUP = (*_AT_POINTS, "initial_length")
_CONDITIONS = (*_AT_POINTS, "front", "back", "left", "right", "displacement")


@pickled
@dataclass(frozen=True)
class Points:
    """Every specimen's rates, end to end. A column of size 1 holds for all of them."""

    columns: dict[str, Array]
    codes: Rows
    rows: Rows
    flags: NDArray[np.uint16]
    notes: list[Note]


def differentiate(
    record: Record, setup: Setup, clock: str, method: Method, points: int, sort: bool
) -> Points:
    """The rate of every specimen against `clock`, with the conditions at each point."""
    window = window_size(method, points)
    notes = list(record.notes)
    given = {name: getattr(setup, name) for name in _FROM_SETUP}
    stated = {name: np.array([value]) for name, value in given.items() if value is not None}
    for name in sorted(stated.keys() & {role for s in record for role in s.columns}):
        notes.append(Note(f"the stated {name.replace('_', ' ')} takes the place of its column"))
    if setup.initial_length is not None and len(record) > 1:
        raise InputError("--initial-length belongs to one specimen: reduce each on its own")
    parts = []
    for code, specimen in enumerate(record):
        series = Series(specimen, clock, stated, notes)
        series.clean(setup, sort)
        if series.rows.size < window:
            text = f"too few readings for the {method} method, which needs {window}: no rates"
            notes.append(Note(text, specimen.name, series.rows))
        else:
            parts.append((code, *_rates(series, method, points)))
    if not parts:
        hint = "" if window == 2 else "; --method secant needs only 2"
        causes = "; ".join(map(str, notes[len(record.notes) :][:3]))
        raise InputError(f"no specimen has {window} usable readings{hint}. {causes}")
    sizes = [rows.size for _, _, rows, _ in parts]
    columns = {name: stated[name] for name in _CONDITIONS if name in stated}
    for name in {name for _, part, _, _ in parts for name in part}:
        if lacking := [code for code, part, _, _ in parts if name not in part]:
            raise InputError(f"specimen {record[lacking[0]].name} has no {name}, as others have")
        columns[name] = _join([part[name] for _, part, _, _ in parts])
    codes = np.repeat(np.array([part[0] for part in parts], np.uint32), sizes)
    return Points(columns, codes, _join([p[2] for p in parts]), _join([p[3] for p in parts]), notes)


def _join(parts: list[NDArray[Any]]) -> NDArray[Any]:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _rates(
    series: Series, method: Method, points: int
) -> tuple[dict[str, Array], Rows, NDArray[np.uint16]]:
    clock = series.columns[series.clock]
    rates = growth_rate(clock, series.columns["length"], method=method, points=points)
    count, window = rates.rate.size, window_size(method, points)
    first = (window - 1) // 2
    columns = {series.clock: rates.cycles, "length": rates.length, "rate": rates.rate}
    for role in series.columns.keys() & _CONDITIONS:
        values = series.columns[role]
        columns[role] = 0.5 * (values[:-1] + values[1:]) if window == 2 else values[first:-first]
    if "displacement" in series.columns:
        opening = series.columns["displacement"]
        opening_rates = growth_rate(clock, opening, method=method, points=points)
        columns["displacement_rate"] = opening_rates.rate
        columns["displacement"] = columns["displacement"] - opening[0]
        columns["extension"] = rates.length - series.columns["length"][0]
    if window > 2:
        ends = np.r_[series.rows[:first], series.rows[-first:]]
        series.note("end readings enter their neighbours' rates, but have none of their own", ends)
    flags = np.where(rates.rate > 0, np.uint16(0), np.uint16(Flag.NO_GROWTH))
    flags |= np.uint16(series.flag)
    for flag, broken in steps(series.columns | series.stated):
        if broken.any():
            passed = np.r_[0, np.cumsum(broken)]
            flags[passed[window - 1 :] > passed[:count]] |= np.uint16(flag)
    return columns, series.rows[first : first + count], flags


def for_specimen(record: Record, setup: Setup) -> Record:
    """The record, once the specimen's kind has settled what a "total crack length" is."""
    if not isinstance(record, Record) or not isinstance(setup, Setup):
        raise InputError("give a record from read_record, and then a Setup")
    halved = {specimen._halved for specimen in record}
    if setup.specimen == "ct" and "2a" in halved:
        warn(
            "the length is headed 2a and is halved, but a compact specimen has one tip: give "
            "--specimen mt, or, if it is a, name it with --column length=HEADING"
        )
    if "total" not in halved:
        return record
    if setup.notch_length:
        raise InputError(
            "a total crack length includes the notch: leave out --notch-length, "
            "or name the column with --column length=HEADING"
        )
    if setup.specimen is None:
        warn(HALVED)
    whole = setup.specimen == "ct"
    specimens = tuple(
        replace(s, columns={**s.columns, "length": (1 + whole) * s["length"]}, _halved=None)
        if s._halved == "total"
        else s
        for s in record
    )
    meaning = "a, from the load line" if whole else "2a, from tip to tip, and is halved"
    note = Note(f"the total crack length is taken for {meaning}")
    return replace(record, specimens=specimens, notes=(*record.notes, note))


def check_load(record: Record, points: Points, purpose: str) -> None:
    """If there is no load, name any column that might have been taken for one."""
    doubts = [note.text for note in record.notes if UNCLEAR_LOAD in note.text]
    if doubts and "load" not in points.columns:
        raise InputError(
            f"{missing('load', purpose)}, the maximum. {'; '.join(doubts)}. If it is a load of the "
            "test, give its role with --column ROLE=HEADING: load (the maximum), mean_load, "
            "load_amplitude or load_range"
        )


def valid(points: Points) -> Mask:
    return np.asarray(points.flags & np.uint16(FAILED) == 0)


def reason_codes(points: Points) -> tuple[NDArray[np.uint32], list[str]]:
    """Each point's reason, as an index into the few that occur."""
    occurs = np.bincount(points.flags) > 0
    codes = (np.cumsum(occurs) - 1).astype(np.uint32)[points.flags]
    return codes, [reason(flags) for flags in np.flatnonzero(occurs).tolist()]


def point_notes(points: Points, record: Record) -> Iterator[Note]:
    """What happened to the readings, then each rule that a point fails or that was not checked."""
    yield from points.notes
    seen = int(np.bitwise_or.reduce(points.flags))
    for flag, text in REASONS.items():
        if seen & flag & FAILED:
            where = np.flatnonzero(points.flags & np.uint16(flag))
            for own in by_specimen(points, where):
                name = record[int(points.codes[own[0]])].name
                yield Note(f"invalid, and in no fit: {text}", name, points.rows[own])
        elif seen & flag:
            yield Note(text)


def by_specimen(points: Points, where: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """Split rising indices of points by specimen."""
    return np.split(where, np.flatnonzero(np.diff(points.codes[where])) + 1) if where.size else []
