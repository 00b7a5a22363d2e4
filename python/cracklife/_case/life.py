"""The section [life], with the part, the material and the laws that it needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, get_args

from .._base.errors import InputError
from .._base.numbers import Values
from .._kernel.request import Method
from .._materials.growth_laws import CreepGrowth, FatigueLaw
from .._materials.norton import Norton
from .._parts import Part
from .._questions.lives import CreepLife, FatigueLife, creep_life, fatigue_life
from .._questions.service import service_life
from .document import Case
from .objects import read_creep_law, read_fatigue_law, read_material, read_part
from .service import read_history, read_rupture


@dataclass(frozen=True)
class LifeCase:
    """A cracked part. The material and each law are None if the file has no such section.

    With a history there is one life, `creep`, and the fatigue law is among its options.
    """

    part: Part
    material: Norton | None
    creep_law: CreepGrowth | None
    fatigue_law: FatigueLaw | None
    a0: Values
    af: Values | None
    method: Method
    #: The keyword arguments of each life.
    creep_options: dict[str, Any]
    fatigue_options: dict[str, Any]

    def creep(self, **options: Any) -> CreepLife:
        if self.material is None or self.creep_law is None:
            raise InputError("a creep life needs the sections [material] and [creep_law]")
        options = self.creep_options | options
        question: Callable[..., CreepLife] = service_life if "history" in options else creep_life
        return question(self.part, self.material, self.creep_law, a0=self.a0, af=self.af, **options)

    def fatigue(self, **options: Any) -> FatigueLife:
        if self.fatigue_law is None:
            raise InputError("a fatigue life needs the section [fatigue_law]")
        options = self.fatigue_options | options
        return fatigue_life(self.part, self.fatigue_law, self.a0, self.af, **options)


def read_life(case: Case) -> LifeCase:
    part, life, serves = read_part(case), case["life"], "history" in case
    steady = () if serves else ("load_ratio", "incubation")
    life.allow("a0", "af", "toughness", "method", "transient", *steady)
    creeps = serves or "creep_law" in case or "rupture" in case
    material = read_material(case) if creeps or "material" in case else None
    fatigue_law = read_fatigue_law(case) if "fatigue_law" in case else None
    method = life.choice("method", get_args(Method), "fitted")
    shared = {"toughness": life.number("toughness", "MPa*m^0.5", None)}
    creep = shared | {"method": method, "rupture": read_rupture(case)}
    creep["transient"] = life.flag("transient", False)
    if serves:
        creep |= {"history": read_history(case), "fatigue_law": fatigue_law}
        fatigue_law = None
    else:
        creep["incubation"] = life.number("incubation", "hour", 0.0)
    return LifeCase(
        part,
        material,
        read_creep_law(case) if creeps else None,
        fatigue_law,
        life.number("a0", "m"),
        life.number("af", "m", None),
        method,
        creep,
        shared | ({"load_ratio": life.number("load_ratio", "")} if fatigue_law else {}),
    )
