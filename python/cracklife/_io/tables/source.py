"""A laboratory file as sheets of UTF-8 text, whatever its encoding or format."""

import codecs
import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from ..._base.errors import InputError
from ..files import decode, read_bytes
from .workbook import workbook_sheets

MAX_BYTES = 1_000_000_000
MAX_ROWS = 20_000_000
MAX_CELLS = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    """Delimited UTF-8 text. `name` is None for a text file."""

    name: str | None
    text: bytes
    #: A DataFrame's columns. `text` then has only its first rows.
    columns: tuple[NDArray[Any], ...] | None = None


def load_sheets(
    path: Path, sheet: str | None, encoding: str | None, most_bytes: int | None = None
) -> tuple[list[Sheet], str]:
    """Return a file's sheets, or the one named, and the SHA-256 of its bytes."""
    data = read_bytes(path, most_bytes or MAX_BYTES)
    if data.startswith((_ZIP, _OLE)):
        sheets = [Sheet(*found) for found in workbook_sheets(data, sheet)]
    elif sheet is not None:
        raise InputError(f"is a text file, so it has no sheet {sheet!r}")
    else:
        text = _utf8(data, encoding).rstrip(b"\x1a\x00")
        if (text.count(b"\n") or text.count(b"\r")) > MAX_ROWS:
            raise InputError(f"has more rows than the limit of {MAX_ROWS:,}")
        sheets = [Sheet(None, text)]
    return sheets, hashlib.sha256(data).hexdigest()


def _utf8(data: bytes, encoding: str | None) -> bytes:
    """Decode by the byte order mark, else as UTF-8, else as Windows-1252."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:4096]
    if encoding is None and b"\0" in start.rstrip(b"\0"):
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) < 0.25 * len(start) or min(even, odd) > 0.05 * len(start):
            raise InputError("is neither text nor a workbook")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    if encoding is None and data.isascii():
        return data
    wanted = f"{encoding or 'UTF-8 or Windows-1252'} text: give its --encoding"
    try:
        text = decode(data, [encoding] if encoding else ["utf-8", "cp1252"], wanted)
        return text.lstrip("\ufeff").encode()
    except LookupError:
        raise InputError(f"--encoding {encoding!r} is not a text encoding") from None
    except UnicodeError:  # a codec such as utf-7 can give half of a surrogate pair
        raise InputError(f"is not {wanted}") from None
