"""What a record does not say: the specimen, its load and its instruments."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from .._base.checks import check_choice
from .._base.errors import InputError
from ._arguments import floats

GAUGES = ("front-face", "v1", "load-line", "back-face")


def _quantity(unit: str) -> Any:
    return field(default=None, metadata={"unit": unit})


@dataclass(frozen=True, kw_only=True)
class Setup:
    """A test's conditions, in m, MN, MPa and kelvin, or as pint quantities.

    A value given here takes the place of the record's column of the same name.
    """

    #: "ct" (compact tension) or "mt" (middle tension). With None, rates are given against length.
    specimen: Literal["ct", "mt"] | None = None
    #: From the load line for "ct"; the full width for "mt".
    width: float | None = _quantity("m")
    thickness: float | None = _quantity("m")
    #: Between a compact specimen's side grooves.
    net_thickness: float | None = _quantity("m")
    #: The maximum of a cycle.
    load: float | None = _quantity("MN")
    load_ratio: float | None = _quantity("")
    yield_strength: float | None = _quantity("MPa")
    youngs_modulus: float | None = _quantity("MPa")
    temperature: float | None = _quantity("K")
    #: Added to a directly measured length, if that was read from the notch's root.
    notch_length: float | None = _quantity("m")
    #: A compact specimen's compliance gauge: "front-face", "v1", "load-line" or "back-face".
    gauge: str | None = None
    #: The whole distance between the potential probes, or the points of a middle crack's gauge.
    span: float | None = _quantity("m")
    #: The crack's length at the first reading of potential.
    initial_length: float | None = _quantity("m")
    #: Its length at the last one, measured on the broken specimen.
    final_length: float | None = _quantity("m")
    #: Creep tests: Norton's n.
    creep_exponent: float | None = _quantity("")
    #: Creep tests: ASTM E1457's η. By default it comes from finite elements.
    eta: float | None = _quantity("")
    #: Creep tests: the state of stress, for E′ and η.
    state: Literal["plane-stress", "plane-strain"] = "plane-stress"
    poisson: float = field(default=0.3, metadata={"unit": ""})

    def __post_init__(self) -> None:
        for name, allowed in ("specimen", ("ct", "mt")), ("gauge", GAUGES):
            if getattr(self, name) is not None:
                check_choice(name, getattr(self, name), allowed)
        check_choice("state", self.state, ("plane-stress", "plane-strain"))
        ranges = {"load_ratio": (-math.inf, 1), "poisson": (-1, 0.5)}
        for name, unit in self.units().items():
            if getattr(self, name) is not None:
                value = floats(name, getattr(self, name), unit)
                low, high = ranges.get(name, (0, math.inf))
                if value.ndim or not low < value < high:
                    raise InputError(f"{name} must be one number in ({low}, {high}), not {value}")
                object.__setattr__(self, name, float(value))
        if self.yield_strength is not None and self.yield_strength > 1e4:
            raise InputError(f"yield_strength is {self.yield_strength:g} MPa: is it in Pa?")
        if self.youngs_modulus is not None and not 500 <= self.youngs_modulus <= 2e6:
            raise InputError(f"youngs_modulus is {self.youngs_modulus:g} MPa: is it in GPa or Pa?")

    @classmethod
    def units(cls) -> dict[str, str]:
        """The unit of each numeric field."""
        return {f.name: f.metadata["unit"] for f in fields(cls) if "unit" in f.metadata}


def missing(name: str, purpose: str) -> InputError:
    """The error for a condition that neither the setup nor the record gives."""
    flag = "--" + name.replace("_", "-")
    return InputError(f"{purpose} needs the {name.replace('_', ' ')}: give {flag}")
