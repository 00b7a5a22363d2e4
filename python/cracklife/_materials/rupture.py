"""The time to creep rupture of a plain bar, which a ligament shares at its reference stress."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.frozen import Frozen, measured_range
from .._base.numbers import Numbers, Values, numbers, scalar
from .norton import Norton


class RuptureLaw(Frozen):
    """A law for the hours to rupture under a constant stress."""


@dataclass(frozen=True, eq=False, repr=False)
class PowerRupture(RuptureLaw):
    """Rupture time = `hours` × (σ / `stress`)^−`exponent`, at one temperature.

    Gradients and sampling name these `rupture_hours`, `rupture_stress` and `rupture_exponent`.

    Args:
        hours: The rupture time at `stress`, in MPa.
        exponent: Above 0, and usually somewhat below Norton's n.
        stress_range: The lowest and highest stress of the tests, in MPa. Use outside it warns.
    """

    hours: Numbers
    stress: Numbers
    exponent: Numbers
    _: KW_ONLY
    stress_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        self._convert({"hours": "hour", "stress": "MPa", "exponent": ""})
        self._set("stress_range", measured_range(self.stress_range, "MPa", "stress_range"))

    def _spec(self) -> dict[str, Any]:
        return {"kind": "power", "stress_range": self.stress_range}

    def _inputs(self) -> dict[str, Values]:
        return {f"rupture_{name}": value for name, value in super()._inputs().items()}


@dataclass(frozen=True, eq=False, repr=False)
class LarsonMiller(RuptureLaw):
    """T (`constant` + log10 t) = c0 + c1 log10 σ + c2 (log10 σ)² + …, in kelvin, hours and MPa.

    Args:
        coefficients: From 2 to 8 values, c0 first.
        constant: Larson and Miller's C.
        temperature: In °C. Only for a plain `Norton` material, which has none of its own.
        factor: Multiplies every rupture time. Gradients and sampling name it `rupture_factor`.
        stress_range: The lowest and highest stress of the tests, in MPa. Use outside it warns.
        temperature_range: The same for the temperature, in °C.
    """

    coefficients: Numbers
    constant: float
    _: KW_ONLY
    temperature: Numbers | None = None
    factor: Numbers = 1
    stress_range: tuple[float, float] | None = None
    temperature_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        terms = np.array(numbers(self.coefficients, "", "coefficients"))
        if terms.ndim != 1 or not 2 <= terms.size <= 8 or not np.isfinite(terms).all():
            raise InputError(
                f"coefficients is {self.coefficients!r:.80}, but must be 2 to 8 finite numbers"
            )
        self._set("coefficients", tuple(terms.tolist()))
        self._set("constant", scalar(self.constant, "", "constant"))
        if not 0 <= self.constant <= 100:
            raise InputError(f"constant is {self.constant}, but must be from 0 to 100")
        self._convert(
            {"factor": ""} | ({} if self.temperature is None else {"temperature": "degC"})
        )
        for name, unit in ("stress_range", "MPa"), ("temperature_range", "degC"):
            self._set(name, measured_range(getattr(self, name), unit, name))

    def _spec(self) -> dict[str, Any]:
        names = ("coefficients", "constant", "stress_range", "temperature_range")
        return {"kind": "larson-miller"} | {name: getattr(self, name) for name in names}

    def _inputs(self) -> dict[str, Values]:
        return {"rupture_factor": self.factor}


def rupture_arguments(rupture: RuptureLaw, material: Norton) -> dict[str, Values]:
    """The law's inputs. A part has one temperature, which its two laws must agree on."""
    if not isinstance(rupture, LarsonMiller):
        return rupture._inputs()
    ours, theirs = rupture.temperature, getattr(material, "temperature", None)
    if ours is None and theirs is None:
        raise InputError("the Larson-Miller law needs a temperature, as the material has none")
    if not (ours is None or theirs is None or np.array_equal(ours, theirs, equal_nan=True)):
        raise InputError(
            f"the rupture law's temperature is {ours!r:.80}, but the material's is "
            f"{theirs!r:.80}: leave it out of the rupture law"
        )
    temperature: Numbers = theirs if ours is None else ours
    return rupture._inputs() | {"temperature": temperature}
