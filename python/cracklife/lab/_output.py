"""Writing a reduction: tables of points, and the choice of format by a file's suffix."""

import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.constants import K_UNIT
from .._base.errors import InputError
from .._base.numbers import Array
from .._base.units import factor
from .._io.figures import FIGURE_SUFFIXES, save_figure
from .._io.files import StrPath, atomic_path, check_target, write_text
from .._io.formats import TABLE_SUFFIXES
from .._io.page import PAGE_SUFFIXES
from .._native import write_table
from . import _summary
from ._points import reason_codes
from ._reduction import Reduction
from ._study import Study

Labels = tuple[NDArray[np.uint32], list[Any]]
Table = dict[str, Array | Labels]
#: A workbook's sheet: its title, its columns' widths, and its rows.
Sheet = tuple[str, list[int], Iterable[Iterable[Any]]]

MOST_ROWS = {".xlsx": 1_048_575, ".json": 2_000_000}
# The units of length, K and C*.
_UNITS = {
    "m": ("m", K_UNIT, "MPa*m/h"),
    "mm": ("mm", K_UNIT, "MPa*m/h"),
    "in": ("in", "ksi*in^0.5", "ksi*in/h"),
}
_BLOCK = 100_000


def save(reduction: Reduction, path: StrPath, units: str, study: Study | None = None) -> None:
    sources = filter(Path.exists, reduction.record.sources)
    check_target(path, (*TABLE_SUFFIXES, *FIGURE_SUFFIXES, *PAGE_SUFFIXES), sources)
    if units not in _UNITS:
        raise InputError(f"units must be 'm', 'mm' or 'in', not {units!r}")
    suffix = Path(path).suffix.lower()
    if len(reduction) > MOST_ROWS.get(suffix, math.inf):
        raise InputError(f"cannot write {path}: it takes {MOST_ROWS[suffix]:,} rows; use .csv")
    if suffix in FIGURE_SUFFIXES:
        from ._plots import figure

        save_figure(figure(reduction, study), path)
    elif suffix in PAGE_SUFFIXES:
        from ._report import report

        report(reduction, study, table(reduction, units)).save(path)
    elif suffix == ".csv":
        _csv(path, table(reduction, units, rows=False), len(reduction))
    elif suffix == ".xlsx":
        _workbook(path, _sheets(reduction, study, table(reduction, units)))
    else:
        points = {name: cells(column) for name, column in table(reduction, units).items()}
        content = _summary.data(reduction, study) | {"points": points}
        write_text(path, json.dumps(content, allow_nan=False) + "\n")


def table(reduction: Reduction, units: str, rows: bool = True) -> Table:
    """The points under their headings. Conditions that vary, and the file's rows, come last."""
    pairs = zip(_UNITS[units], _UNITS["m"], strict=True)
    (length, size), k, c_star = ((unit, factor(unit, ours, "units")) for unit, ours in pairs)
    points, creep = reduction._points, "c_star" in reduction
    force = _summary.force_name(reduction)
    force_unit, force_size = c_star if creep else k
    columns: Table = {"specimen": (points.codes, [specimen.name for specimen in reduction.record])}
    if "length" in reduction:
        columns["time [h]" if creep else "cycles"] = reduction["time" if creep else "cycles"]
        columns[f"length [{length}]"] = reduction["length"] / size
    columns |= {
        f"{force} [{force_unit}]": reduction[force] / force_size,
        f"rate [{length}/{'h' if creep else 'cycle'}]": reduction["rate"] / size,
        "valid": (reduction["valid"].astype(np.uint32), [False, True]),
        "reason": reason_codes(points),
    }
    for name, heading in (("load_ratio",) * 2, ("temperature", "temperature [K]"), ("eta",) * 2):
        if name in points.columns and (points.columns[name].size > 1 or "length" not in reduction):
            columns[heading] = reduction[name]
    return columns | ({"row": points.rows.astype(float)} if rows else {})


def cells(column: Array | Labels, most: int | None = None) -> list[Any]:
    """A column as Python values, with None for NaN."""
    if isinstance(column, tuple):
        return [column[1][code] for code in column[0][:most].tolist()]
    return [x if math.isfinite(x) else None for x in column[:most].tolist()]


def _quoted(label: str | bool) -> str:
    if isinstance(label, bool) or not label:
        return str(label).lower()
    # A spreadsheet runs a cell that starts like a formula, even in quotes.
    guard = "'" if label.startswith(("=", "+", "-", "@", "\t", "\r")) else ""
    return '"' + guard + label.replace('"', '""') + '"'


def _csv(path: StrPath, columns: Table, count: int) -> None:
    quoted = [
        (c[0], list(map(_quoted, c[1]))) if isinstance(c, tuple) else c for c in columns.values()
    ]
    with atomic_path(path) as draft, open(draft, "wb") as file:
        file.write(",".join(columns).encode() + b"\n")
        for start in range(0, count, _BLOCK):
            span = slice(start, start + _BLOCK)
            block = [
                (c[0][span], c[1]) if isinstance(c, tuple) else np.ascontiguousarray(c[span])
                for c in quoted
            ]
            file.write(write_table(block, min(_BLOCK, count - start)))


def _workbook(path: StrPath, sheets: Iterable[Sheet]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def text(sheet: Any, value: str) -> Any:
        cell = WriteOnlyCell(sheet, re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", value))
        cell.data_type = "s"  # never a formula
        return cell

    # An archive that fails to close on a full disk tries again, noisily, when it is collected.
    book, archive = Workbook(write_only=True), io.BytesIO()
    with atomic_path(path) as draft:
        try:
            for title, widths, rows in sheets:
                sheet = book.create_sheet(title)
                for letter, width in zip(ascii_uppercase, widths, strict=False):
                    sheet.column_dimensions[letter].width = width
                for row in rows:
                    sheet.append([text(sheet, x) if isinstance(x, str) else x for x in row])
            book.save(archive)
        except BaseException:
            _abandon(book)
            raise
        draft.write_bytes(archive.getbuffer())


def _abandon(book: Any) -> None:
    """Close each sheet's scratch file now, since openpyxl would print a traceback for it later."""
    for sheet in book.worksheets:
        for stream in (sheet._rows, sheet._writer):
            with suppress(Exception):  # the first error is the one to report
                stream.close()


def _sheets(reduction: Reduction, study: Study | None, columns: Table) -> Iterator[Sheet]:
    points = zip(*map(cells, columns.values()), strict=True)
    yield "rates", [20] * len(columns), [list(columns), *points]
    if laws := [_flat(law) for law in _summary.data(reduction)["laws"]]:
        names = dict.fromkeys(name for law in laws for name in law)
        yield "laws", [18] * (len(laws) + 1), [[n, *(law.get(n) for law in laws)] for n in names]
    if study is not None:
        comparisons = [vars(comparison) for comparison in study.comparisons]
        yield "study", [16] * 10, [list(comparisons[0]), *(c.values() for c in comparisons)]
    yield "inputs", [18, 100], _summary.inputs(reduction)
    yield "notes", [120], [[str(note)] for note in reduction.notes]


def _flat(law: dict[str, Any]) -> dict[str, Any]:
    ranges = {name: value for name, value in law.items() if name.endswith("range")}
    pairs = law["limits"] | ranges
    flat = {name: value for name, value in law.items() if name not in ("limits", *ranges)}
    for name, (low, high) in pairs.items():
        flat |= {f"{name} low": low, f"{name} high": high}
    return flat
