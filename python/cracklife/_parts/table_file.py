"""The columns of a tabulated part, by the reader of laboratory records."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.errors import InputError, warn
from .._base.numbers import Array, Values
from .._io.tables.cells import decimal_mark, read_cells
from .._io.tables.description import describe, unused
from .._io.tables.heading_rows import is_number
from .._io.tables.headings import Heading, alone, conversion
from .._io.tables.layout import (
    Chosen,
    Layout,
    by_role,
    lacking,
    unclear,
    with_choices,
)
from .._io.tables.numeric import as_arguments, complete_rows, find_table
from .._io.tables.roles import is_2a
from .._io.tables.vocabulary import PART_ROLES

_LENGTHS = ("length", "total_length", "depth", "total_depth")
_SMALL = tuple(role for role in PART_ROLES if role != "k")
_AGREEMENT = 0.02


@dataclass(frozen=True)
class TableOptions:
    """The arguments of `TabulatedPart.from_file` that say how to read the table."""

    width: float | None
    #: An array if it is the part's own stress, and that varies.
    table_stress: Values
    columns: Chosen | None
    units: Mapping[str, str] | None
    decimal: str | None
    sheet: str | None


def read_table(source: Any, options: TableOptions) -> tuple[dict[str, Any], str]:
    """The table's arguments for `TabulatedPart`, and what each column was taken for."""
    chosen, units = by_role(options.columns, options.units, PART_ROLES)
    try:
        sheet, layout = find_table(source, options.sheet, PART_ROLES, lambda x: _choose(x, chosen))
        used = [alone(h) for h in layout.headings if h.role]
        factors = {h.index: _factor(h, units) for h in used}
        cells = read_cells(sheet, layout, decimal_mark(options.decimal), _SMALL)
    except InputError as error:
        raise InputError(as_arguments(str(error))) from None
    rows = complete_rows(cells)
    values = {h.index: cells.columns[h.index].values[rows] * factors[h.index] for h in used}
    table = _arguments(used, values, options)
    if (np.diff(table["length"]) < 0).all():
        table = {name: v if name == "n" else v[::-1] for name, v in table.items()}
    elif (falls := np.flatnonzero(np.diff(table["length"]) <= 0)).size:
        raise InputError(f"the crack length does not rise in row {cells.rows[rows][falls[0] + 1]}")
    shown = {h.index: h.unit or units.get(str(h.role)) for h in used}
    remarks = (describe(layout.headings, shown), unused(layout.headings))
    return table, "; ".join(filter(None, remarks))


def _choose(layout: Layout, chosen: dict[str, list[str]]) -> list[Heading]:
    headings = with_choices(layout.headings, chosen, PART_ROLES)
    dropped = {*chosen}
    for group in (_LENGTHS, ("f", "k")):
        dropped.update(group if chosen.keys() & {*group} else ())
    used = [h for h in headings if h.role in PART_ROLES and (h.chosen or h.role not in dropped)]
    used = [h for h in used if h.chosen or not _is_remark(h, layout)]
    if any(re.match(r"x\b", h.text, re.I) for h in headings):  # Y is then a coordinate
        used = [h for h in used if h.chosen or not re.match(r"y\b", h.text, re.I)]
    roles = {h.role for h in used}
    if (length := next((role for role in _LENGTHS if role in roles), None)) is None:
        raise lacking("length", headings)
    used = [h for h in used if h.role == length or h.role not in _LENGTHS]
    if "f" in roles:
        # K then only checks F, so one that cannot be read is no loss.
        checks = [h for h in used if h.role == "k" and h.unit and not h.multipliers]
        used = [h for h in used if h.role != "k" or [h] == checks]
    seen: dict[tuple[str | None, float | None], Heading] = {}
    for h in used:
        if h.role == "h" and "n" not in h.conditions:
            raise InputError(f"{h} states no Norton exponent: head it as 'H n=5'")
        first = seen.setdefault((h.role, h.conditions["n"] if h.role == "h" else None), h)
        if first is not h:
            raise InputError(f"a heading repeats a quantity: {unclear(str(h.role), [first, h])}")
    if not roles & {"f", "k", "h"}:
        quantity = "k" if any(h.meaning.quantity == "k" for h in headings) else "f"
        raise lacking(quantity, headings, hint=": a part needs F (or β or Y), K or H")
    return [h if h in used else replace(h, role=None) for h in headings]


def _is_remark(heading: Heading, layout: Layout) -> bool:
    """A column of words under a heading such as "Crack type"."""
    vague = heading.read_past or (heading.role in ("length", "k") and not heading.unit)
    return bool(vague) and not any(map(is_number, layout.cells(heading)))


def _factor(heading: Heading, units: dict[str, str]) -> float:
    role = str(heading.role)
    given = units.get(role) or (units.get("length") if role == "total_length" else None)
    if role in ("length", "total_length", "k") and not (heading.unit or given):
        example = "MPa√m" if role == "k" else "mm"
        raise InputError(
            f"the unit of the heading {heading.text!r} is not known: "
            f"head it as '{heading.text} [{example}]', or give --unit {role}=UNIT"
        )
    return conversion(heading, given, None)[0]


def _arguments(
    used: list[Heading], values: dict[int, Array], options: TableOptions
) -> dict[str, Any]:
    headed = {str(h.role): h for h in used}
    role = next(role for role in _LENGTHS if role in headed)
    length = values[headed[role].index] / (2 if role.startswith("total") else 1)
    if role == "total_length" and not is_2a(headed[role]):
        number = headed[role].index + 1
        choices = f"a (--column length={number}) or 2a (--column total_length={number})"
        raise InputError(as_arguments(f"{headed[role]} may be {choices}: say which"))
    if role.endswith("depth"):
        if options.width is None:
            raise InputError(f"{headed[role]} is a ratio: give the width that it is over")
        length = length * options.width
    table: dict[str, Any] = {"length": length}
    table |= {r: values[headed[r].index] for r in ("f", "reference_ratio") if r in headed}
    if creep := sorted((h.conditions["n"], h.index) for h in used if h.role == "h"):
        table["n"] = np.array([n for n, _ in creep])
        table["h"] = np.column_stack([values[index] for _, index in creep])
    if "k" in headed:
        stress = headed["k"].conditions.get("stress", options.table_stress)
        with np.errstate(divide="ignore", invalid="ignore"):
            f_times_stress = values[headed["k"].index] / np.sqrt(np.pi * length)
        if "f" in table:
            _compare(f_times_stress[length > 0] / table["f"][length > 0], stress)
        elif not isinstance(stress, float):
            raise InputError("K holds for one stress, so where stress varies give table_stress")
        elif not 0 < stress < np.inf:
            raise InputError(f"the stress of the table's K is {stress:g} MPa, but must be above 0")
        else:
            table["f"] = f_times_stress / stress
    return table


def _compare(implied: Array, stress: Values) -> None:
    """K / (F √(πa)) is the table's stress in every row, if F is what it is taken for."""
    if not implied.size or not np.isfinite(implied).all():
        return
    usual = float(np.median(implied))
    if np.ptp(implied) > 5 * _AGREEMENT * abs(usual):
        raise InputError(
            "K is not F σ0 √(πa) at any one σ0, so F is defined in some other way: "
            "choose the column to use, as with columns = {k = HEADING}"
        )
    if isinstance(stress, float) and abs(usual - stress) > _AGREEMENT * stress:
        warn(
            f"the table's K is F σ0 √(πa) at σ0 = {usual:.4g} MPa, not at {stress:.4g} MPa. F is "
            "used: check its definition, or give table_stress if K was solved at another stress"
        )
