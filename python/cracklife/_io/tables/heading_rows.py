"""Headings that take several rows. A merged cell leaves its text in its first column only."""

import math
import re
from itertools import zip_longest

from ..._native import cell_number
from . import wording
from .column_units import is_unit, plain

Row = list[str]


def is_number(cell: str) -> bool:
    return not math.isnan(cell_number(cell))


def _is_unit(cell: str) -> bool:
    return not is_number(cell) and is_unit(_unbracketed(cell))


def _unbracketed(cell: str) -> str:
    return cell[1:-1].strip() if re.fullmatch(r"\(.*\)|\[.*\]", cell) else cell


def is_mostly_units(row: Row) -> bool:
    return 2 * sum(map(_is_unit, row)) > sum(map(bool, row))


def with_row_below(titles: Row, row: Row) -> tuple[Row, Row] | None:
    """The titles and their units, if `row` holds units or more of their words."""
    has_units = any(map(_is_unit, row))
    if not has_units:
        remark = not any(row[_first(titles) + 1 :]) and wording.bare(plain(row[_first(row)]))
        meanings = (wording.has_meaning(plain(cell)) for cell in row if cell)
        if remark or any(map(is_number, row)) or not any(meanings):
            return None
    units = [
        _unbracketed(cell) if _is_unit(cell) or (has_units and not _is_wording(cell)) else ""
        for cell in row
    ]
    if any(cell.lower().startswith("max") for cell in row):
        units = ["" if unit.lower() == "min" else unit for unit in units]  # and not minutes
    words = ["" if unit else cell for cell, unit in zip(row, units, strict=True)]
    return (_joined(titles, words, everywhere=True) if any(words) else titles), units


def _is_wording(cell: str) -> bool:
    return wording.is_known(wording.bare(plain(cell))) and len(cell) > 1


def with_row_above(titles: Row, row: Row, width: int) -> Row | None:
    """The titles with the words that stand over them, or None if `row` is no part of them."""
    values = (re.match(r"[-+]?[\d.,]+\s*[^\W\d]*$", cell) or cell[-1:] == ":" for cell in row)
    if any(values) or any(row[max(width, len(titles)) :]):
        return None
    joined, key = _joined(row, titles, everywhere=False), _first(titles)
    if sum(map(bool, row)) == 2 and _first(row) == key and joined[key] == titles[key] != row[key]:
        return None  # a name and its value, such as "Method, compliance"
    return None if [*filter(None, joined)] == [*filter(None, titles)] else joined


def _first(row: Row) -> int:
    return next((k for k, cell in enumerate(row) if cell), 0)


def _joined(upper: Row, lower: Row, everywhere: bool) -> Row:
    lone = sum(map(bool, upper)) == 1
    joined, spanning = [], ""
    for k, (top, cell) in enumerate(zip_longest(upper, lower, fillvalue="")):
        if top:
            title = lone and k <= _first(lower)
            spanning = top = top if everywhere or _belongs(plain(top), plain(cell), title) else ""
        elif cell and spanning:
            # A quantity spans its own kinds, such as "Max" and "Min"; "R = 0.1" spans anything.
            if not wording.conditions(spanning)[1] and (
                wording.names_a_quantity(plain(cell))
                or not wording.names_a_quantity(plain(spanning))
            ):
                spanning = ""
            top = spanning
        joined.append(cell if top == cell else f"{top} {cell}".strip())
    return joined


def _belongs(top: str, cell: str, may_be_a_title: bool) -> bool:
    """Whether `top` is part of the heading under it, and no title or specimen's name."""
    if not cell:
        return not may_be_a_title or wording.is_known(wording.bare(top))
    if not wording.has_meaning(top):
        return False
    words, states = wording.bare(top), bool(wording.conditions(top)[1])
    known = not words or wording.is_known(words)
    if may_be_a_title:
        if known and wording.multipliers(top)[1]:
            return True
        qualifies = wording.names_a_quantity(top) != wording.names_a_quantity(cell)
        return known and qualifies and not states and wording.is_known(wording.bare(cell))
    return known or states or not wording.names_a_quantity(cell)
