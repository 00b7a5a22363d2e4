"""What a column's heading says: the quantity, its unit, and perhaps a specimen's name."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ..._base.errors import InputError
from . import wording
from .column_units import DIMENSIONS, HALVES, is_unit, plain, size, zero
from .meanings import Meaning, meaning
from .vocabulary import DIMENSION, FILLERS, RECORD_ROLES


@dataclass(frozen=True)
class Heading:
    """One column. `role` is None if the heading names nothing that is understood."""

    index: int
    text: str
    role: str | None = None
    unit: str | None = None
    label: str = ""
    #: The cell under the heading, in a row of units.
    below: str = ""
    #: Those that stand outside the unit, such as "/1000" or "half cycles".
    multipliers: tuple[str, ...] = ()
    #: What it states of the test, such as "R = 0.1", in the package's units.
    conditions: Mapping[str, float] = field(default_factory=dict)
    meaning: Meaning = field(default_factory=Meaning)
    #: Whether the user gave it its role.
    chosen: bool = False

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.text[:60]!r})" if self.text else "")

    @property
    def counts_singly(self) -> bool:
        """Whether a column of cycles can only hold whole numbers."""
        return (_stated_size(self, "count") or 1) <= 1

    @property
    def read_past(self) -> str:
        """The words that took no part in its meaning."""
        words = (term.text for term in self.meaning.rest)
        return " ".join(word for word in words if not re.fullmatch(FILLERS, word.lower()))


def parse(
    index: int,
    text: str,
    below: str = "",
    roles: Collection[str] = tuple(RECORD_ROLES),
    chosen: str | None = None,
) -> Heading:
    """Read a heading, with the cell under it if the file has a row of units.

    `chosen` is the role that the user states, whatever the words say.
    """
    text = " ".join(text.lstrip("#% ").split())[:200]
    words, conditions = wording.conditions(plain(text))
    words = wording.with_formulas_as_words(words)
    name, unit, found = _unit_and_meaning(words, plain(below), roles, chosen)
    multipliers = (*wording.multipliers(name)[1], *HALVES.findall(name)[:1])
    if found.quantity == "cycles" and "half" in found.qualifiers:
        multipliers += ("half cycles",)
    role = chosen or found.role
    if role and found.role is None and not found.doubt:
        found = replace(found, rest=())
    label = _label(name, found)
    if chosen and found.role not in (None, chosen):
        label = text
    return Heading(
        index, text, role, unit, label, below, multipliers, conditions, found, bool(chosen)
    )


def _unit_and_meaning(
    words: str, below: str, roles: Collection[str], chosen: str | None
) -> tuple[str, str | None, Meaning]:
    """The first way to split off a unit that suits the quantity which the other words name."""

    def read(name: str, unit: str | None) -> Meaning:
        return meaning(wording.terms(wording.multipliers(name)[0]), unit, roles)

    def suits(found: Meaning, unit: str) -> bool:
        dimension = DIMENSION.get(chosen or found.quantity or "", "text")
        return dimension != "text" and is_unit(unit, dimension)

    choices = list(wording.unit_choices(words))
    for name, unit, _ in choices:
        if suits(found := read(name, unit), unit):
            dimension = DIMENSION[chosen or found.quantity or ""]
            bracketed = [other for _, other, inside in wording.unit_choices(name) if inside]
            for other in (*bracketed, below):
                if dimension == "count" and size(other, dimension) not in (None, 1):
                    name += f" {other}" * (other is below)
                elif _contradicts(other, unit, dimension, other is below):
                    unit = f"{unit} {'above' if other is below else 'and'} {other}"
            return name, unit, found
    found = read(words, below if is_unit(below) and below != "-" else None)
    if below and suits(found, below):
        return words, below, found
    # In "P min", "Cycles (N)" and "Length C" the last word is no unit.
    units = [(n, u) for n, u, inside in choices if found.quantity is None or (inside and u != "-")]
    units += [(words, below)] * (below not in ("", "-"))
    for name, unit in units:
        found = read(name, unit if is_unit(unit) else None)
        if found.quantity and len(unit) == 1 and unit.isalpha() and read(unit, None).quantity:
            continue
        if found.role and is_unit(unit) and not chosen:
            found = replace(found, role=None, doubt=f"{unit!r} is no unit of it")
        return name, unit, found
    if strange := wording.strange_unit(words):
        name, unit = strange
        if not (found := read(words, None)).doubt:
            return name, unit, read(name, None)
    return words, None, read(words, None)


def _contradicts(other: str, unit: str, dimension: str, is_below: bool) -> bool:
    if len(other) < 2 and not is_unit(other, dimension):  # a symbol, as in "Load (F) [kN]"
        return False
    ours, theirs = size(unit, dimension), size(other, dimension)
    if ours and theirs:
        return not math.isclose(ours, theirs) and not (dimension == "count" and theirs == 1)
    return is_below


def _label(name: str, found: Meaning) -> str:
    """The specimen's name as the heading spells it: "CT-07" of "Cycles CT-07", but all of "N7"."""
    words = [word for term in found.rest for word in term.text.split()]
    if found.role is None or "".join(words).isdigit():
        return name.strip()
    spelt = re.findall(r"[\W_]*".join(map(re.escape, words)), name)
    return str(spelt[-1]) if spelt else " ".join(words)


def assign(heading: Heading, role: str, roles: Collection[str]) -> Heading:
    """Give a column the role that the user states."""
    if role == "ignore":
        return replace(heading, role=role, chosen=True)
    return parse(heading.index, heading.text, heading.below, roles, role)


def may_be_a_name(heading: Heading) -> bool:
    """Whether a heading names no quantity, and so may name a specimen."""
    found = heading.meaning
    unclaimed = heading.role is None and found.quantity is None and not found.qualifiers
    return unclaimed and bool(heading.text)


def conversion(heading: Heading, given: str | None, default: str | None) -> tuple[float, float]:
    """The factor and the offset that take a column to the package's units.

    `given` is the user's unit for this role, and `default` the one for lengths that state none.
    """
    assert heading.role is not None
    dimension = DIMENSION[heading.role]
    known = f"such as {DIMENSIONS[dimension][1]}"
    flag = f"--unit {heading.role}=UNIT"
    problem = _unclear_scale(heading, dimension)
    if dimension == "length" and not given and not problem:
        flag, given = "--length-unit", default
    wanted = None if given is None else size(given, dimension, True)
    if given is not None and not wanted:
        raise InputError(f"{given!r} is no unit of {heading.role}: give one {known}")
    stated = None if problem else _stated_size(heading, dimension)
    if wanted and stated and not math.isclose(wanted, stated):
        written = " ".join((*heading.multipliers, heading.unit or "")).strip()
        raise InputError(f"{heading} is in {written}, but {flag} says {given}")
    if factor := stated or wanted:
        unit = heading.unit if stated else given
        return factor, zero(unit or "") if dimension == "temperature" else 0.0
    if not problem and heading.unit is None and is_unit("-", dimension):
        return 1.0, 0.0
    problem = problem or (
        f"has the unknown unit {heading.unit!r}" if heading.unit else "states no unit"
    )
    raise InputError(
        f"{heading} {problem}: give {flag} ({known}), "
        f"or leave it out with --column ignore={heading.index + 1}"
    )


def _stated_size(heading: Heading, dimension: str) -> float | None:
    if dimension != "count":
        return size(heading.unit, dimension, True) if heading.unit else None
    if heading.unit is None and not heading.multipliers:
        return None
    sizes = [size(text, "count") for text in (heading.unit or "1", *heading.multipliers)]
    if not all(sizes):
        return None
    # "kcycles (x1000)" says one thing twice, and "half cycles (x1000)" says two things.
    halved = any(HALVES.search(text) for text in (heading.unit or "", *heading.multipliers))
    powers = {10.0 ** math.ceil(math.log10(each or 1) - 1e-9) for each in sizes} - {1.0}
    return None if len(powers) > 1 else math.prod(powers) * (0.5 if halved else 1.0)


def _unclear_scale(heading: Heading, dimension: str) -> str | None:
    """Why a multiplier cannot be applied: "a × 100 (mm)" can be read in two ways."""
    multipliers = [text for text in heading.multipliers if not HALVES.fullmatch(text)]
    if dimension == "count" and multipliers and _stated_size(heading, dimension) is None:
        return f"may be scaled by {' and '.join(repr(m.strip(' ?')) for m in multipliers)}"
    if dimension != "count" and multipliers:
        return f"has the number {multipliers[0].strip(' ?')!r}, which can be read in two ways"
    return None


def alone(heading: Heading) -> Heading:
    """The heading of a role's only column, where "1000" or "K" is no specimen's name."""
    numbers = r"1[ ,.']?0{2,}[ ,.'0]*(?<![ ,.'])|(?<=\s-\s)\d+"
    if heading.role == "cycles":
        numbers += r"|\d{3,}|\d+(?= cyc)|\d+ ?[kKM]|[KMm]|[Ee]\d"
    text = wording.bare(plain(heading.text))
    text = re.sub(r"(?i)(?:specimen|sample|test|no)\W*\w+", "", text)
    found = re.search(rf"(?<![^\W_]|-)(?:{numbers})(?![^\W_]|-)", text)
    if not found:
        return heading
    return replace(heading, multipliers=(*heading.multipliers, f"{found[0]}?"))
