"""The sections [rupture] and [history], and the kinds of [material] that have a temperature."""

from typing import Any

from .._base.coefficients import rescaled
from .._loading.history import Block, Cycle, History
from .._materials.alloys import ALLOYS, Alloy
from .._materials.norton import Norton
from .._materials.rupture import LarsonMiller, PowerRupture, RuptureLaw
from .._materials.thermal import ArrheniusNorton, TabulatedNorton
from .document import Case
from .objects import MATERIAL_READERS, coefficient, measured_range
from .section import Section


def named_alloy(case: Case) -> Alloy | None:
    """The shipped alloy that the case is made of, if any."""
    if "material" not in case or case["material"].content.get("kind") != "alloy":
        return None
    return ALLOYS[case["material"].choice("name", tuple(ALLOYS))]


def _ranges(section: Section) -> dict[str, Any]:
    units = {"stress_range": "MPa", "temperature_range": "degC"}
    return {
        key: measured_range(section, key, unit) for key, unit in units.items() if key in section
    }


def _alloy(section: Section) -> Norton:
    section.allow("kind", "name", "temperature", "rate_factor")
    return ALLOYS[section.choice("name", tuple(ALLOYS))].norton(
        section.number("temperature", "degC"), rate_factor=section.number("rate_factor", "", 1.0)
    )


def _arrhenius(section: Section) -> Norton:
    constants = ("A0", "n", "units", "activation_energy", "youngs_modulus")
    section.allow("kind", *constants, "temperature", "stress_range", "temperature_range")
    n = section.number("n", "")
    return ArrheniusNorton(
        A0=coefficient(section, "A0", n, "1/hour", ("stress", "MPa")),
        n=n,
        activation_energy=section.number("activation_energy", "kJ/mol"),
        temperature=section.number("temperature", "degC"),
        youngs_modulus=section.number("youngs_modulus", "MPa", None),
        **_ranges(section),
    )


def _table(section: Section) -> Norton:
    columns = ("temperatures", "coefficients", "exponents", "moduli", "units")
    section.allow("kind", *columns, "temperature", "rate_factor", "stress_range")
    units, exponents = section.section("units"), section.column("exponents", "")
    units.allow("rate", "stress")
    given = (units.text("rate"), "1/hour"), (units.text("stress"), "MPa")
    return TabulatedNorton(
        section.column("temperatures", "degC"),
        rescaled("coefficients", section.column("coefficients", ""), exponents, *given),
        exponents,
        moduli=section.column("moduli", "MPa") if "moduli" in section else None,
        temperature=section.number("temperature", "degC"),
        rate_factor=section.number("rate_factor", "", 1.0),
        **_ranges(section),
    )


MATERIAL_READERS.update(alloy=_alloy, arrhenius=_arrhenius, table=_table)


def read_rupture(case: Case) -> RuptureLaw | None:
    if "rupture" not in case:
        return None
    section, alloy = case["rupture"], named_alloy(case)
    kind = section.choice("kind", ("power", "larson-miller", *["alloy"] * bool(alloy)))
    with section.blamed():
        if kind == "power":
            section.allow("kind", "hours", "stress", "exponent", "stress_range")
            hours, stress = section.number("hours", "hour"), section.number("stress", "MPa")
            return PowerRupture(hours, stress, section.number("exponent", ""), **_ranges(section))
        factor = section.number("factor", "", 1.0)
        if alloy and kind == "alloy":
            section.allow("kind", "bound", "factor")
            lower = section.choice("bound", ("mean", "lower"), "mean") == "lower"
            return alloy.rupture("lower" if lower else "mean", factor=factor)
        limits = ("stress_range", "temperature_range")
        section.allow("kind", "coefficients", "constant", "temperature", "factor", *limits)
        return LarsonMiller(
            section.column("coefficients", ""),
            section.scalar("constant", ""),
            temperature=section.number("temperature", "degC", None),
            factor=factor,
            **_ranges(section),
        )


def _block(section: Section) -> Block:
    section.allow("hours", "load", "temperature")
    hours, load = section.number("hours", "hour"), section.number("load", "", 1.0)
    return Block(hours, load, section.number("temperature", "degC", None))


def _cycle(section: Section) -> Cycle:
    defaults = {"count": 1.0, "load": 1.0, "load_ratio": 0.0}
    section.allow(*defaults)
    return Cycle(**{key: section.number(key, "", default) for key, default in defaults.items()})


def read_history(case: Case) -> History:
    section = case["history"]
    section.allow("blocks", "cycles")
    with section.blamed():
        cycles = section.sections("cycles") if "cycles" in section else []
        return History(list(map(_block, section.sections("blocks"))), list(map(_cycle, cycles)))
