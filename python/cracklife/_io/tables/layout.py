"""Finding the table in a sheet: its delimiter, its headings and its first row."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..._base.errors import InputError
from ..._native import cell_is_time
from .heading_rows import Row, is_mostly_units, is_number, with_row_above, with_row_below
from .headings import Heading, assign, parse
from .source import Sheet
from .wording import conditions

HEAD_ROWS = 300
MAX_COLUMNS = 4000
_HEAD_BYTES = 1_000_000
_TOKEN = re.compile(r'"[^"]*"|\S+(?:(?<=,)\s+\S+)?(?:\s+[(\[][^)\]]*[)\]])?')
#: Each role's heading, pattern or number, or several of them.
Chosen = Mapping[str, str | int | Sequence[str | int]]


class NoTable(InputError):
    """A sheet holds nothing that looks like the table that is wanted."""


@dataclass(frozen=True)
class Layout:
    """`start` is the byte at which the readings begin, and `first_row` its row number."""

    delimiter: str
    start: int
    first_row: int
    headings: list[Heading]
    names: list[str]  # a row of specimen names over the headings, if there is one
    preamble: list[str]
    sample: list[Row]  # the first rows of readings

    def cells(self, heading: Heading) -> list[str]:
        return [row[heading.index] if heading.index < len(row) else "" for row in self.sample]


def _rows(text: str, delimiter: str) -> Iterator[tuple[Row, int]]:
    """Each row's cells, and the character at which it ends."""
    stream = io.StringIO(text, newline="")
    lines = iter(stream.readline, "")
    if delimiter == " ":
        rows: Iterator[Row] = (
            [cell.strip('"') for cell in _TOKEN.findall(line.lstrip("#% ")[:100_000])]
            for line in lines
        )
    else:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for _, cells in zip(range(HEAD_ROWS), rows, strict=False):
            yield [cell.strip() for cell in cells], stream.tell()
    except csv.Error:
        return


def _is_reading(cells: Row) -> bool:
    numbers = sum(map(is_number, cells))
    return numbers >= 2 or (numbers == 1 and any(map(cell_is_time, cells)))


class _Head:
    """The first rows of a sheet, split at one delimiter."""

    def __init__(self, text: str, delimiter: str, roles: Collection[str]) -> None:
        self.text, self.delimiter, self.roles = text, delimiter, roles
        found = list(_rows(text, delimiter))
        self.rows = [cells for cells, _ in found]
        self.starts = [0, *(end for _, end in found)]
        self.readings = [k for k, cells in enumerate(self.rows) if _is_reading(cells)]

    def candidates(self) -> Iterator[Layout]:
        """Layouts for each row of numbers that follows a row of words."""
        above: list[int] = []
        readings = set(self.readings)
        for index, cells in enumerate(self.rows):
            if not any(cell.strip("-=_ ") for cell in cells):
                continue
            if index not in readings:
                above.append(index)
                continue
            if len(cells) > MAX_COLUMNS:
                raise InputError(f"has more columns than the limit of {MAX_COLUMNS}")
            if not above and any(map(any, self.rows[:index])):
                continue
            # The nearest row may be a first reading with a gap, or a remark, so try a few.
            tops = [top for top in reversed(above[-4:]) if len(self.rows[top]) <= MAX_COLUMNS]
            for top in sorted(tops, key=lambda top: is_mostly_units(self.rows[top])):
                if layout := self._headed(top, above, index):
                    yield layout
            yield self._layout(index, [Heading(k, "") for k in range(len(cells))], [], 0)
            above = []

    def _layout(self, first: int, headings: list[Heading], names: Row, top: int) -> Layout:
        start = len(self.text[: self.starts[first]].encode())
        preamble = [line for line in self.text[: self.starts[top]].splitlines() if line.strip()]
        sample = [self.rows[k] for k in self.readings if k >= first]
        return Layout(self.delimiter, start, first + 1, headings, names, preamble, sample)

    def _headed(self, top: int, above: list[int], reading: int) -> Layout | None:
        """The layout whose headings are in the row `top`, and in those that go with it."""
        titles, width, blanks = self.rows[top], len(self.rows[reading]), self.delimiter == " "
        if len(titles) == width - 1 and self._has_row_names(reading):
            titles = ["", *titles]
        elif blanks and len(titles) != width:
            line = self.text[self.starts[top] : self.starts[top + 1]]
            titles = re.split(r"\s{2,}|\t", line.strip("#% \r\n"))
        if sum(map(bool, titles)) < 2:
            return None
        units: Row = []
        last = top
        for below in (k for k in above if k > top):
            row = self.rows[below]
            if blanks and len(row) == len(titles) - 1:
                row = ["", *row]  # the cycles, which come first, have no unit
            if not (joined := with_row_below(titles, row)) or (blanks and not any(joined[1])):
                break
            (titles, units), last = joined, below
            if any(units):
                break
        names = self.rows[top - 1] if top else []
        while not blanks and top - 1 in above[-5:]:
            if not (longer := with_row_above(titles, self.rows[top - 1], width)):
                break
            titles, top = longer, top - 1
            if not any(conditions(cell)[1] for cell in names):
                names = self.rows[top - 1] if top else []
        while not titles[-1]:
            titles = titles[:-1]
        units += [""] * len(titles)
        headings = [parse(k, title, units[k], self.roles) for k, title in enumerate(titles)]
        return self._layout(last + 1, headings, names, top)

    def _has_row_names(self, reading: int) -> bool:
        """R starts each row with its name in quotes, and gives that column no heading."""
        return self.text.startswith(f'"{self.rows[reading][0]}"', self.starts[reading]) and (
            self.rows[reading][0].isdigit() and self.text[self.starts[reading + 1] - 2] != '"'
        )


def find_layout(
    sheet: Sheet, roles: Collection[str], choose: Callable[[Layout], list[Heading]]
) -> Layout:
    """The first table whose headings `choose` accepts. It raises `NoTable` for the others."""
    text = sheet.text[:_HEAD_BYTES].decode(errors="ignore")
    problem = NoTable(f"has no table of numbers in its first {HEAD_ROWS} rows")
    most_known = -1
    headless: Layout | None = None
    for delimiter in "\t" if sheet.name is not None else "\t;|, ":
        if delimiter == " " and most_known >= 2:
            break  # blanks would split the same headings, and lose some of their words
        for layout in _Head(text, delimiter, roles).candidates():
            try:
                headings = choose(layout)
            except NoTable as error:
                known = sum(h.meaning.quantity is not None for h in layout.headings)
                if known > most_known:
                    problem, most_known = error, known
                continue
            if any(h.text for h in headings):
                return replace(layout, headings=headings)
            headless = headless or replace(layout, headings=headings)
        if headless:
            return headless
    raise problem


def by_role(
    columns: Chosen | None, units: Mapping[str, str] | None, roles: Collection[str]
) -> tuple[dict[str, list[str]], dict[str, str]]:
    """The user's choice of columns and of units, checked."""
    for name, value in (("columns", columns), ("units", units)):
        if not isinstance(value, Mapping | None):
            raise InputError(f"{name} is {value!r:.80}, but must be a dict with roles for keys")
    chosen = {
        str(role).replace("-", "_"): [*map(str, v if isinstance(v, list | tuple | range) else [v])]
        for role, v in (columns or {}).items()
    }
    given = {str(role).replace("-", "_"): str(unit) for role, unit in (units or {}).items()}
    for role in (*chosen, *given):
        if role not in (*roles, "ignore"):
            raise InputError(f"{role!r} is no role of a column: choose from {', '.join(roles)}")
    return chosen, given


def with_choices(
    headings: list[Heading], columns: Mapping[str, Sequence[str]], roles: Collection[str]
) -> list[Heading]:
    """The headings, with the roles that the user gives by name, pattern or number."""
    result = list(headings)
    for role, patterns in columns.items():
        for pattern in patterns:
            wanted = " ".join(pattern.casefold().split())
            found = [h for h in headings if h.text.casefold() == wanted]
            found = found or [h for h in headings if wanted == str(h.index + 1)]
            found = found or [h for h in headings if fnmatchcase(h.text.casefold(), wanted)]
            if not found:
                raise NoTable(f"has no column {pattern!r}; {_listing(headings)}")
            for heading in found:
                result[heading.index] = assign(heading, role, roles)
    return result


def _listing(headings: list[Heading]) -> str:
    if not any(h.text for h in headings):
        return "the table has no headings"
    shown = ", ".join(repr(h.text[:40]) for h in headings[:12])
    return f"its headings are {shown}" + (", …" if len(headings) > 12 else "")


def lacking(role: str, headings: list[Heading], quantity: str = "", hint: str = "") -> NoTable:
    """The refusal of a table in which no column is understood to have `role`."""
    unclear = [h for h in headings if h.meaning.quantity == (quantity or role) and h.meaning.doubt]
    cause = f"in {unclear[0]}, {unclear[0].meaning.doubt}" if unclear else _listing(headings)
    return NoTable(
        f"has no column of {role} that can be recognised; {cause}. "
        f"Name it with --column {role}=HEADING (or its number){hint}"
    )


def unclear(role: str, group: Sequence[Heading]) -> InputError:
    return InputError(
        f"{group[0]} and {group[1]} could both be the {role.replace('_', ' ')}: "
        f"choose with --column {role}=HEADING (or its number)"
    )
