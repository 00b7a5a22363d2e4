"""Which of a table's columns a record uses, where several could serve."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ..._base.errors import InputError
from ..._native import cell_is_time, cell_number
from .column_units import is_unit
from .heading_rows import is_number
from .headings import Heading, assign, may_be_a_name
from .layout import Layout, lacking, with_choices
from .vocabulary import CLOCKS, FORCES, LENGTHS, MEASURES, RATES, RECORD_ROLES, SIDES

_OF_RATE_TABLES = (*FORCES, *RATES, "valid")


class _Columns:
    """A table's headings, while their roles are settled."""

    def __init__(self, layout: Layout, headings: list[Heading]) -> None:
        self.layout, self.headings = layout, headings

    def of(self, *roles: str) -> list[Heading]:
        return [h for h in self.headings if h.role in roles]

    def give(self, role: str | None, headings: Sequence[Heading]) -> None:
        for h in headings:
            self.headings[h.index] = replace(h, role=role)

    def name(self, role: str, headings: Sequence[Heading]) -> None:
        """Give a role to columns whose own words name none."""
        for h in headings:
            self.headings[h.index] = replace(assign(h, role, RECORD_ROLES), chosen=False)

    def keep(self, role: str, best: Sequence[Heading]) -> None:
        """Of a role's columns keep only `best`, unless there is none or the user chose them."""
        if best:
            self.give(None, [h for h in self.of(role) if h not in best and not h.chosen])

    def counts(self, heading: Heading) -> bool:
        return any(map(is_number, self.layout.cells(heading)))

    def tells_time(self, heading: Heading) -> bool:
        cells = self.layout.cells(heading)
        return 2 * sum(map(cell_is_time, cells)) > len(cells)


def choose_roles(
    layout: Layout,
    chosen: Mapping[str, Sequence[str]],
    length_unit: str | None,
    without: Collection[str],
    only_rates: bool,
) -> list[Heading]:
    """The headings of a record or of a table of rates. A column that is not used has no role."""
    columns = _Columns(layout, with_choices(layout.headings, chosen, RECORD_ROLES))
    dropped = {*chosen}
    for group in (CLOCKS, MEASURES):
        dropped.update(group if chosen.keys() & {*group} else ())
    columns.give(None, [h for h in columns.of(*dropped) if not h.chosen])
    columns.give(None, columns.of(*without))
    _drop_counters(columns)
    rates = only_rates or bool(chosen.keys() & {*FORCES, *RATES})
    if not rates and not (columns.of(*CLOCKS, "date") and columns.of(*MEASURES)):
        named = any(h.meaning.quantity in (*FORCES, *RATES) for h in columns.headings)
        rates = (named or bool(columns.of(*FORCES))) and not columns.of(*CLOCKS)
        rates |= bool(columns.of(*FORCES)) and bool(columns.of(*RATES))
    if rates:
        _rate_table(columns)
    else:
        _record(columns, length_unit)
    columns.give(None, columns.of("ignore"))
    return columns.headings


def _record(columns: _Columns, length_unit: str | None) -> None:
    columns.give(None, columns.of(*_OF_RATE_TABLES))
    if not columns.of(*MEASURES):
        # Columns headed only by a name and a length's unit are specimens side by side.
        named = filter(may_be_a_name, columns.headings)
        lengths = [h for h in named if is_unit(h.unit or length_unit or "", "length")]
        columns.name("length", lengths if len(lengths) > 1 else [])
    elif not columns.of("cycles"):
        named = filter(may_be_a_name, columns.headings)
        counts = [h for h in named if re.search("cyc|seg", h.unit or "", re.I)]
        columns.name("cycles", [h for h in counts if is_unit(h.unit or "", "count")])
    if columns.of("cycles"):
        columns.give(None, columns.of("time", "date", "displacement"))
    _settle_time(columns)
    if not columns.of(*CLOCKS):
        raise lacking("cycles", columns.headings)
    if not columns.of(*MEASURES):
        hint = ", or give --length-unit if the others are specimens"
        if any("other" in h.meaning.qualifiers for h in columns.headings):
            hint = "; a length from the notch's root also needs --notch-length"
        raise lacking("length", columns.headings, hint=hint)
    _settle_lengths(columns)
    _settle_loads(columns)
    if max(len(columns.of(role)) for role in MEASURES) == 1:
        # A machine counts each step of a test as well as the whole.
        for role in CLOCKS:
            columns.keep(role, [h for h in columns.of(role) if "total" in h.meaning.qualifiers][:1])


def _settle_time(columns: _Columns) -> None:
    """Elapsed time goes before a clock. A date stays only to give a clock its day."""
    columns.keep("time", [h for h in columns.of("time") if not columns.tells_time(h)])
    times, dates = columns.of("time"), columns.of("date")
    if not times:
        columns.give("time", [h for h in dates if columns.tells_time(h) or columns.counts(h)])
        columns.give(None, columns.of("date"))
    elif dates:
        days = not any(
            ":" in cell.replace("00:00:00", "") for cell in columns.layout.cells(dates[0])
        )
        clocks = columns.tells_time(times[0]) and all(
            re.match(r"(?:[01]?\d|2[0-3]):|$", cell) for cell in columns.layout.cells(times[0])
        )
        if not (days and clocks and columns.tells_time(dates[0])):
            columns.give(None, dates)


def _settle_lengths(columns: _Columns) -> None:
    if columns.of(*LENGTHS):
        columns.give(None, columns.of("compliance", "potential", "reference_potential"))
    if len(columns.of(*CLOCKS)) == 1:
        means = [h for h in columns.of("length") if "mean" in h.meaning.qualifiers]
        numbered = all(len(h.read_past) <= 1 for h in columns.of("length"))
        if len(means) == 1 and numbered and len(columns.of("length")) == 3:
            columns.keep("length", means)  # two faces, and their mean
    sides = {h.role for h in columns.of(*SIDES)}
    paired = {"front", "back"} <= sides or {"left", "right"} <= sides
    if columns.of("length") and not paired:
        columns.give(None, columns.of(*SIDES))
    if columns.of("length") or paired:
        # "Total" beside another length stays, to be checked against it.
        columns.give(None, [h for h in columns.of("total_length") if is_2a(h)])
    if paired:
        columns.give(None, columns.of("length"))


def is_2a(heading: Heading) -> bool:
    """Whether a total length is certainly that from tip to tip."""
    return heading.chosen or "twoa" in heading.meaning.qualifiers


def _settle_loads(columns: _Columns) -> None:
    columns.keep("load", [h for h in columns.of("load") if "max" in h.meaning.qualifiers])
    plain = [h for h in columns.of("load") if not h.chosen and "max" not in h.meaning.qualifiers]
    amplitudes = columns.of("load_amplitude")
    if plain and amplitudes and not columns.of("mean_load"):
        number = plain[0].index + 1
        raise InputError(
            f"beside {amplitudes[0]}, {plain[0]} may be the maximum (--column load={number}) "
            f"or the mean (--column mean_load={number}): say which"
        )
    columns.give(None, plain if amplitudes else [])
    # Beside the maximum, the mean and the amplitude are a last resort for the load ratio.
    spare = [h for h in columns.of("mean_load", "load_amplitude") if not h.chosen]
    if columns.of("load"):
        enough = columns.of("min_load", "load_range", "load_ratio")
        several = len(spare) > len({h.role for h in spare}) * len(columns.of("load"))
        columns.give(None, [h for h in spare if enough or several or not h.unit])


def _drop_counters(columns: _Columns) -> None:
    """A "sample" that changes with nearly every row numbers the readings, not the specimens."""
    for heading in columns.of("cycles"):
        cells = columns.layout.cells(heading)
        counts = all(cell_number(b) - cell_number(a) == 1 for a, b in pairwise(cells))
        if counts and heading.text.lower() == "n" and len(columns.of("cycles")) == 2:
            columns.give(None, [] if heading.chosen else [heading])
    clocks, labels = columns.of(*CLOCKS), columns.of("specimen")
    times = [cell_number(cell) for cell in columns.layout.cells(clocks[0])] if clocks else []
    runs_on = not any(b < a for a, b in pairwise(times)) and (len(set(times)) > 1 or not times)
    for heading in labels:
        cells = list(filter(None, columns.layout.cells(heading)))
        runs = [label for label, _ in groupby(cells)]
        changes = len(runs) >= max(2, len(columns.layout.sample) / 2)
        unique = len(set(runs)) == len(runs) and runs_on
        if changes and (unique or len(columns.of("specimen")) > 1) and not heading.chosen:
            columns.give(None, [heading])


def _rate_table(columns: _Columns) -> None:
    kept = (*_OF_RATE_TABLES, "specimen", "load_ratio", "temperature")
    columns.give(None, [h for h in columns.headings if h.role not in kept])
    if columns.of("delta_k") and not columns.of("creep_rate"):
        columns.give(None, columns.of("c_star"))
    elif columns.of("c_star"):
        columns.give(None, columns.of("delta_k", "load_ratio"))
        if not columns.of("creep_rate"):
            unitless = [h for h in columns.of("rate") if h.chosen or h.unit is None]
            columns.name("creep_rate", unitless)
    force, rate = ("c_star", "creep_rate") if columns.of("c_star") else ("delta_k", "rate")
    columns.give(None, columns.of(*{*RATES} - {rate}))
    for role, other in ((force, rate), (rate, force)):
        if not columns.of(role) and len(columns.of(other)) == 1:
            # One shared column, and then a column for each R.
            named = filter(may_be_a_name, columns.headings)
            columns.name(role, [h for h in named if h.conditions])
    for role in (force, rate):
        if not columns.of(role):
            quantity = "k" if role == "delta_k" else role
            raise lacking(role, columns.headings, quantity, ", if this is a table of rates")
