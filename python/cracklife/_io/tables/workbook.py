"""A workbook's sheets as tab-separated text."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from ..._base.errors import InputError
from .column_units import is_unit

MAX_WORKBOOK_BYTES = 300_000_000  # unpacked
MAX_SHEET_CELLS = 20_000_000

# Any element may have a prefix, and its attributes may come in any order and in either quotes.
_PLACE = rb"""<(?:[^\s<>:]+:)?%s\s(?:[^<>]*?\s)?r\s*=\s*["']%s["'][^<>]*(?<!/)>"""
_FILLED_CELL = re.compile(_PLACE % (b"c", rb"\$?([A-Za-z]+)\$?(\d+)"))
_FILLED_ROW = re.compile(_PLACE % (b"row", rb"(\d+)"))
_UNPLACED_CELL = re.compile(rb"<(?:[^\s<>:]+:)?c(?=[\s>])(?![^<>]*\sr\s*=)")


def workbook_sheets(data: bytes, wanted: str | None) -> Iterator[tuple[str, bytes]]:
    """The name and the text of each visible sheet, or of the one that is wanted."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            _check_size(zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        if wanted is not None:
            names = [name for name in book.sheet_names if name.casefold() == wanted.casefold()]
            if not names:
                raise InputError(f"has no sheet {wanted!r}, only {book.sheet_names}")
        for name in names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            _check_span(last_row + 1, last_column + 1)
            rows = sheet.to_python(skip_empty_area=False)
            _fill_merged(rows, sheet.merged_cell_ranges or [])
            yield name, "\n".join("\t".join(map(cell, row)) for row in rows).encode()
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError) as error:
        raise InputError(f"is not a workbook that can be read ({error})") from None


def _check_size(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
        raise InputError(f"unpacks to over {MAX_WORKBOOK_BYTES / 1e6:g} MB: save the table as CSV")
    # A sheet is loaded as a full rectangle, so one stray far cell would exhaust the memory.
    for member in archive.infolist():
        if member.flag_bits & 1:
            raise InputError("is protected by a password: save it without one")
        if b"sheetData" in (xml := archive.read(member)):
            # A cell that does not state its place takes its row's.
            placed = _FILLED_ROW.findall(xml) if _UNPLACED_CELL.search(xml) else []
            rows = max((int(row[:20]) for row in placed), default=0)
            letters = set()
            for column, row in map(re.Match.groups, _FILLED_CELL.finditer(xml)):
                rows = max(rows, int(row[:20]))
                letters.add(column[:20].upper())
            last = max(letters, key=lambda column: (len(column), column), default=b"A")
            _check_span(rows, sum((c - 64) * 26**i for i, c in enumerate(reversed(last))))


def _check_span(rows: int, columns: int) -> None:
    if rows * columns > MAX_SHEET_CELLS:
        raise InputError(f"has a sheet that spans more than {MAX_SHEET_CELLS:,} cells")


def _fill_merged(rows: list[list[Any]], ranges: list[Any]) -> None:
    """A merged number holds for each of its rows, and a merged unit for each of its columns."""
    budget = MAX_SHEET_CELLS
    for (top, left), (bottom, right) in ranges:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        value, span = rows[top][left], rows[top : bottom + 1]
        if (budget := budget - len(span) - len(rows[top][left : right + 1])) < 0:
            raise InputError("has merged cells that overlap")
        if not isinstance(value, str):
            for row in span:
                row[left] = value
        elif right > left and len(value) > 1 and is_unit(value.strip("()[]"), "length"):
            rows[top][left : right + 1] = [value] * len(rows[top][left : right + 1])


def cell(value: object) -> str:
    """A value as a cell of tab-separated text."""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        # The exponent tells the parser that this point is no thousands separator.
        return "" if value != value else text if "e" in (text := repr(value)) else f"{text}e0"
    if isinstance(value, datetime.date) and value.year < 1904 and value == value:
        # A duration of over a day, in a clock's format, is a date just after the epoch.
        stamp = datetime.datetime.fromisoformat(value.isoformat())
        leap = stamp >= datetime.datetime(1900, 3, 1)  # Excel has a 29 February 1900
        value = stamp - datetime.datetime(1899, 12, 31 - leap)
    text = "" if value is None else str(value)
    return '"' + text.replace('"', '""') + '"' if text else ""
