"""Materials in steady creep."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np

from .._base.coefficients import coefficient, rescaled
from .._base.errors import InputError
from .._base.frozen import Frozen, measured_range
from .._base.labels import inherit_labels
from .._base.numbers import Numbers, Values, common_shape, numbers, scalar
from .._native import RENE_80

_RENE_80_MODULUS = 209e3


@dataclass(frozen=True, eq=False, repr=False)
class Norton(Frozen):
    """Norton's law: strain rate = A σ^n.

    Args:
        A: For σ in MPa and a rate per hour.
        n: At least 1.
        youngs_modulus: In MPa. Only transient creep needs it.
        stress_range: The lowest and highest stress of the tests, in MPa. Use outside it warns.
    """

    A: Numbers
    n: Numbers
    _: KW_ONLY
    youngs_modulus: Numbers | None = None
    stress_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        self._convert({"n": ""})
        self._set("A", coefficient(self.A, self.n, "1/hour", "MPa", "A"))
        self._set("stress_range", measured_range(self.stress_range, "MPa", "stress_range"))
        modulus = {} if self.youngs_modulus is None else {"youngs_modulus": "MPa"}
        self._convert({"A": "", "n": ""} | modulus)

    @classmethod
    def from_reference(
        cls,
        rate: Numbers,
        stress: Numbers,
        n: Numbers,
        *,
        youngs_modulus: Numbers | None = None,
        stress_range: tuple[float, float] | None = None,
    ) -> Self:
        """The law that gives `rate`, per hour, at `stress`, in MPa. Use it when n scatters.

        Gradients and sampling then see `reference_rate` and `reference_stress` in place of `A`.
        """
        rate, stress = numbers(rate, "1/hour", "rate"), numbers(stress, "MPa", "stress")
        n = numbers(n, "", "n")
        common_shape({"rate": rate, "stress": stress, "n": n})
        with np.errstate(all="ignore"):  # bad values are refused, by name, when they are used
            factor = rate / np.power(stress, n)
        factor = inherit_labels(factor, rate, stress, n)
        material = cls(factor, n, youngs_modulus=youngs_modulus, stress_range=stress_range)
        material._set("_reference", {"reference_rate": rate, "reference_stress": stress})
        return material

    @classmethod
    def from_units(
        cls,
        A: Numbers,
        n: Numbers,
        *,
        rate: str = "1/hour",
        stress: str = "MPa",
        youngs_modulus: Numbers | None = None,
    ) -> Self:
        """The law whose A is for these units, such as `rate="1/s", stress="Pa"`.

        `youngs_modulus` is in MPa or a quantity, as everywhere.
        """
        converted = rescaled("A", A, n, (rate, "1/hour"), (stress, "MPa"))
        return cls(converted, n, youngs_modulus=youngs_modulus)

    def _coefficient(self) -> Values:
        """A as the kernels see it, even if an array has changed since `from_reference`."""
        if "_reference" not in vars(self):
            return numbers(self.A, "", "A")
        rate, stress = vars(self)["_reference"].values()
        return numbers(self.from_reference(rate, stress, self.n).A, "", "A")

    def _spec(self) -> dict[str, Any]:
        kind = "reference" if "_reference" in vars(self) else "norton"
        elastic = self.youngs_modulus is not None
        return {"kind": kind, "stress_range": self.stress_range, "elastic": elastic}

    def _inputs(self) -> dict[str, Values]:
        return {**super()._inputs(), **vars(self).get("_reference", {})}

    def _published_spec(self) -> dict[str, Any]:
        """As `_spec`, but naming the papers' material if this is one."""
        for celsius, *constants in RENE_80:
            if (
                isinstance(self.A, float)
                and isinstance(self.n, float)
                and [self.A, self.n] == constants
            ):
                return self._spec() | {"kind": "rene80", "celsius": celsius}
        return self._spec()

    def __getstate__(self) -> dict[str, Any]:
        return self._fields() | {"reference": vars(self).get("_reference")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({name: value for name, value in state.items() if name != "reference"})
        if state["reference"] is not None:
            self._set("_reference", state["reference"])


def rene80(temperature: Numbers) -> Norton:
    """The papers' Rene 80 at 650, 930 or 1150 °C, for reproducing the papers only.

    These constants give 10 % strain an hour at 5 MPa and 930 °C, which no superalloy shows. The
    papers use them at 0.1 MPa. Assess a real part with a real material's constants.

    Source: Gowhari-Anaraki, Djavanroodi and Shadlou, Am. J. Applied Sci. 5(5), 586-596, 2008.
    """
    asked = scalar(temperature, "degC", "temperature")
    for celsius, factor, n in RENE_80:
        if abs(asked - celsius) < 1e-6:
            return Norton(factor, n, youngs_modulus=_RENE_80_MODULUS)
    raise InputError(f"temperature is {asked:g} °C, but must be 650, 930 or 1150")
