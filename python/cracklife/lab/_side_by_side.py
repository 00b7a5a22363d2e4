"""Which columns are whose, where specimens stand side by side."""

import re

from .._base.errors import InputError
from .._io.tables.heading_rows import is_number
from .._io.tables.headings import Heading
from .._io.tables.layout import Layout, unclear
from .._io.tables.vocabulary import CLOCKS, FORCES, MEASURES, METHODS, RATES
from .._native import cell_number

Columns = dict[str, Heading]


def specimens(layout: Layout) -> list[tuple[str, Columns]]:
    """Share the columns out among specimens. A lone specimen's name is empty."""
    by_role: dict[str, list[Heading]] = {}
    for heading in layout.headings:
        if heading.role is not None:
            by_role.setdefault(heading.role, []).append(heading)
    if {"compliance", "potential"} <= by_role.keys():
        raise InputError(
            "has both compliance and potential: choose with --column compliance=HEADING "
            "or --column potential=HEADING"
        )
    for pair in (("front", "back"), ("left", "right")):
        if (pair[0] in by_role) != (pair[1] in by_role):
            by_role["length"] = by_role.pop(pair[0] if pair[0] in by_role else pair[1])
    leading = [by_role[role] for role in (*CLOCKS, *MEASURES, *FORCES, *RATES) if role in by_role]
    count = max(map(len, leading))
    repeated = [group for group in leading if len(group) == count]
    for role, group in by_role.items():
        if len(group) not in (1, count):
            raise unclear(role, group)
    if count == 1:
        return [("", {role: group[0] for role, group in by_role.items()})]
    names = _names_above(layout, repeated) or _labels(repeated)
    shared = len(repeated) < len(leading)
    if names is None and shared and len({h.text for h in repeated[0]}) > 1:
        if not all(h.chosen for h in repeated[0]):
            raise unclear(str(repeated[0][0].role), repeated[0])
    elif names and not any(h.chosen for group in repeated for h in group):
        _check_not_one_specimen(layout, names, repeated[-1], shared)
    # Columns pair up by the tags in their headings if those agree, and else in order.
    tags = [_tag(h.label) for h in repeated[0]]
    for group in by_role.values():
        if _distinct(tags) and sorted(_tag(h.label) for h in group) == sorted(tags):
            group.sort(key=lambda h: tags.index(_tag(h.label)))
    names = names or [str(k + 1) for k in range(count)]
    return [
        (name, {role: group[k % len(group)] for role, group in by_role.items()})
        for k, name in enumerate(names)
    ]


def _check_not_one_specimen(
    layout: Layout, names: list[str], group: list[Heading], shared: bool
) -> None:
    """Refuse columns that may be one crack, read on two faces or by two methods."""
    role, (first, second) = str(group[0].role), (h.index + 1 for h in group[:2])
    both = f"two specimens (--column {role}={first} --column {role}={second}): say which"
    named = shared and all(h.meaning.quantity for h in group)
    pair = [_tag(name) for name in names] in (["1", "2"], ["a", "b"], ["f", "b"])
    said = any(re.search("spec|sample|coupon|panel", name, re.I) for name in names)
    if named and role == "length" and pair and not said:
        raise InputError(
            f"{group[0]} and {group[1]} may be two faces of one specimen "
            f"(--column front={first} --column back={second}) or {both}"
        )
    words = [set(re.findall(r"[^\W\d_]+|\d+", name.lower())) for name in names]
    common = set.intersection(*words)
    differing = {word for own in words for word in own - common}
    # In "gauge 1" and "gauge 2" the number tells the instruments apart; in "DCPD S1" it does not.
    telling = differing | (
        common if shared and all(re.fullmatch(METHODS, w) for w in common) else set()
    )
    methods = any(re.fullmatch(METHODS, word) for word in telling)
    identified = all(re.search(r"\d|\b[^\W\dlrxyz]\b|spec|sample", name, re.I) for name in names)
    identified = identified or all(h.conditions for h in group)
    if methods or (named and not identified and not _grow_apart(layout, group)):
        raise InputError(
            f"{group[0]} and {group[1]} may both belong to one specimen "
            f"(choose one, as with --column {role}={first}) or to {both}"
        )


def _grow_apart(layout: Layout, group: list[Heading]) -> bool:
    """Whether lengths in one unit start together, and then part as no two readings of one would."""
    if len({(h.role, h.unit) for h in group}) > 1 or group[0].role != "length":
        return False
    read = [[cell_number(cell) for cell in layout.cells(h) if is_number(cell)] for h in group]
    if not all(read):
        return False
    starts, growths = [a[0] for a in read], [a[-1] - a[0] for a in read]
    together = max(starts) <= 1.1 * min(starts)
    return together and 0.05 * starts[0] < min(growths) < 0.75 * max(growths)


def _labels(repeated: list[list[Heading]]) -> list[str] | None:
    """Names from the headings' own words, or else from the conditions that they state."""
    for group in repeated:
        if _distinct(labels := [h.label for h in group]):
            return labels
    for group in repeated:
        stated = [", ".join(map(_condition, h.conditions.items())) for h in group]
        if _distinct(stated):
            return stated
    return None


def _condition(pair: tuple[str, float]) -> str:
    name, value = pair
    return {"load_ratio": "R={:g}", "temperature": "{:g} K"}.get(name, "{:g}").format(value)


def _tag(label: str) -> str:
    return re.sub(r"^\D+(?=\d+$)", "", label.casefold())


def _distinct(names: list[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _names_above(layout: Layout, repeated: list[list[Heading]]) -> list[str] | None:
    """Names in the row above the headings, one over each specimen's block of columns."""
    own = {h.index for group in repeated for h in group}
    names = [name for index, name in enumerate(layout.names) if name and index in own]
    names = list(dict.fromkeys(names))
    return names if len(names) == len(repeated[0]) and layout.delimiter != " " else None
