"""Parts, materials and growth laws, from their sections."""

from collections.abc import Callable
from dataclasses import MISSING, fields
from typing import Any, cast

from .._base.coefficients import rescaled
from .._base.errors import InputError
from .._base.numbers import Values
from .._materials.growth_laws import CreepGrowth, FatigueLaw, Paris, TabulatedLaw, Walker
from .._materials.norton import Norton, rene80
from .._parts import Part
from .document import Case
from .law_file import read_law_file
from .own_parts import read_mapped, read_tabulated
from .section import Section

_K = "MPa*m^0.5"
_C_STAR = "MPa*m/hour"

#: The kinds that are not read field by field from a class.
PART_READERS: dict[str, Callable[[Section], Part]] = {
    "mapped": read_mapped,
    "tabulated": read_tabulated,
}
MATERIAL_READERS: dict[str, Callable[[Section], Norton]] = {}


def read_part(case: Case) -> Part:
    section = case["part"]
    classes = {kind._KIND: kind for kind in Part.__subclasses__() if hasattr(kind, "_KIND")}
    name = section.choice("kind", sorted(classes | PART_READERS))
    with section.blamed():
        if name in PART_READERS:
            return PART_READERS[name](section)
        return _part_from_fields(classes[name], section)


def _part_from_fields(kind: type[Part], section: Section) -> Part:
    defaults = {field.name: field.default for field in fields(kind)}
    section.allow("kind", *defaults)
    given = [name for name, default in defaults.items() if name in section or default is MISSING]
    arguments: dict[str, Any] = {
        name: section.choice(name, kind._OPTIONS[name]) for name in given if name in kind._OPTIONS
    }
    # The units come from the kernels, which need to know the options and the fields in use.
    blank = object.__new__(kind)
    for name, value in (defaults | dict.fromkeys(given, 1.0) | arguments).items():
        blank._set(name, value)
    units = blank._units()
    arguments |= {name: section.number(name, units[name]) for name in given if name in units}
    return kind(**arguments)


def measured_range(section: Section, key: str, unit: str) -> Any:
    """The lowest and highest value of a law's tests, or None."""
    return tuple(section.column(key, unit).tolist()) if key in section else None


def coefficient(
    section: Section, key: str, exponent: Values, rate: str, force: tuple[str, str]
) -> Values:
    """A power law's coefficient, converted from the section's `units`.

    `force` is the key of the driving force's unit there, and our unit for it.
    """
    if "units" not in section:
        raise InputError(
            f"{section.path}: {section.dotted(key)} means nothing without its units: add a line "
            f'such as units = {{ rate = "{rate}", {force[0]} = "{force[1]}" }}'
        )
    units = section.section("units")
    units.allow("rate", force[0])
    given = (units.text("rate"), rate), (units.text(force[0]), force[1])
    return rescaled(key, section.number(key, ""), exponent, *given)


def read_material(case: Case) -> Norton:
    section = case["material"]
    kind = section.choice("kind", ("norton", "rene80", *MATERIAL_READERS), "norton")
    with section.blamed():
        if kind in MATERIAL_READERS:
            return MATERIAL_READERS[kind](section)
        if kind == "rene80":
            section.allow("kind", "temperature")
            return rene80(section.scalar("temperature", "degC"))
        return _norton(section)


def _norton(section: Section) -> Norton:
    by_reference = "A" not in section and ("rate" in section or "stress" in section)
    form = ("rate", "stress") if by_reference else ("A", "units")
    section.allow("kind", *form, "n", "youngs_modulus", "stress_range")
    n = section.number("n", "")
    others = {
        "youngs_modulus": section.number("youngs_modulus", "MPa", None),
        "stress_range": measured_range(section, "stress_range", "MPa"),
    }
    if by_reference:
        rate, stress = section.number("rate", "1/hour"), section.number("stress", "MPa")
        return Norton.from_reference(rate, stress, n, **others)
    return Norton(coefficient(section, "A", n, "1/hour", ("stress", "MPa")), n, **others)


def read_creep_law(case: Case) -> CreepGrowth:
    section = case["creep_law"]
    with section.blamed():
        if "file" in section:
            return cast(CreepGrowth, read_law_file(section, creep=True))
        if "ductility" in section:
            section.allow("ductility", "state")
            state = section.choice("state", ("plane-stress", "plane-strain"))
            return CreepGrowth.from_ductility(section.number("ductility", ""), state=state)
        section.allow(
            "b", "q", "units", "c_star_range", "c_star_method", "source", "ductility", "file"
        )
        q = section.number("q", "")
        b = coefficient(section, "b", q, "m/hour", ("c_star", _C_STAR))
        tested = measured_range(section, "c_star_range", _C_STAR)
        words = {key: section.text(key, None) for key in ("c_star_method", "source")}
        return CreepGrowth(b, q, c_star_range=tested, **words)


def read_fatigue_law(case: Case) -> FatigueLaw:
    section = case["fatigue_law"]
    if "file" in section:
        with section.blamed():
            return cast(FatigueLaw, read_law_file(section, creep=False))
    kinds: dict[str, Any] = {"paris": Paris, "walker": Walker, "table": TabulatedLaw}
    kind = kinds[section.choice("kind", tuple(kinds), "paris")]
    names = [field.name for field in fields(kind)]
    section.allow("kind", *names, *["units"] * ("C" in names), "file")
    readers: dict[str, Callable[[str], Any]] = {
        "C": lambda key: coefficient(section, key, section.number("m", ""), "m/cycle", ("k", _K)),
        "m": lambda key: section.number(key, ""),
        "gamma": lambda key: section.number(key, ""),
        "threshold": lambda key: section.number(key, _K, 0.0),
        "delta_k": lambda key: section.column(key, _K),
        "rate": lambda key: section.column(key, "m/cycle"),
        "delta_k_range": lambda key: measured_range(section, key, _K),
        "load_ratio": lambda key: section.scalar(key, "", None),
        "load_ratio_range": lambda key: measured_range(section, key, ""),
        "source": lambda key: section.text(key, None),
    }
    with section.blamed():
        law: FatigueLaw = kind(**{name: readers[name](name) for name in names})
        return law
