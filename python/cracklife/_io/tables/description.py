"""What each column was taken for, in a line."""

from collections.abc import Collection, Mapping

from .headings import Heading

_NAMES = {
    "length": "crack length",
    "total_length": "total crack length",
    **{side: f"crack length at the {side}" for side in ("front", "back", "left", "right")},
    "load": "maximum load",
    "min_load": "minimum load",
    "delta_k": "ΔK",
    "rate": "da/dN",
    "c_star": "C*",
    "creep_rate": "da/dt",
    "valid": "validity",
    "depth": "a/W",
    "total_depth": "2a/W",
    **{symbol: symbol.upper() for symbol in "fhk"},
}


def describe(
    headings: list[Heading], units: Mapping[int, str | None], without: Collection[str] = ()
) -> str:
    """`units` has the unit in which each column was read, by its index."""
    groups: dict[tuple[str, str | None], list[Heading]] = {}
    for heading in headings:
        if heading.role is not None and heading.role not in without:
            groups.setdefault((heading.role, units.get(heading.index)), []).append(heading)
    parts = []
    for (role, unit), group in groups.items():
        first, last = (repr(h.text[:60]) if h.text else str(h) for h in (group[0], group[-1]))
        which = first if len(group) == 1 else f"{len(group)} columns from {first} to {last}"
        text = f"{which} as {_NAMES.get(role, role.replace('_', ' '))}"
        text += f" in {unit}" if unit and unit not in ("-", "1", "cycles") else ""
        if len(group) == 1 and (words := group[0].read_past) and not group[0].chosen:
            text += f", past the words {words!r}"
        parts.append(text)
    return "read " + "; ".join(parts)


def unused(headings: list[Heading]) -> str | None:
    texts = [repr(h.text) for h in headings if h.role is None and h.text]
    return f"columns not used: {', '.join(texts[:20])}" if texts else None
