"""Real alloys, with the creep and rupture constants that Argonne publishes in srlife."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from .._base.checks import check_choice
from .._base.constants import KELVIN
from .._base.numbers import Numbers
from .rupture import LarsonMiller
from .thermal import TabulatedNorton

_SOURCE = (
    "Argonne National Laboratory, srlife, revision fd96781 (2024), "
    "data/deformation/{0}.xml and data/damage/{0}.xml"
)
#: Boltzmann's constant as the source has it, in MPa·mm³/K.
_BOLTZMANN = 1.38064e-20
_STEP = 10


@dataclass(frozen=True, kw_only=True)
class Alloy:
    """Average properties from the literature, which no one cast need have.

    Attributes:
        temperature_range: In °C. Use outside it is refused.
        stress_range: In MPa, up to the lowest yield stress in that range. Use above it warns.
    """

    name: str
    description: str
    source: str
    temperature_range: tuple[int, int]
    stress_range: tuple[float, float]
    #: Rows of °C, Young's modulus in MPa, and Poisson's ratio.
    _elastic: tuple[tuple[float, float, float], ...] = field(repr=False)
    #: Of Kocks and Mecking's (kT / G b³) ln(rate0 / rate) = slope × ln(σ/G) + intercept: the slope,
    #: the intercept, b in mm, and rate0 per hour.
    _creep: tuple[float, float, float, float] = field(repr=False)
    #: Larson and Miller's C, and the coefficients of the mean and of the lower bound.
    _constant: float = field(repr=False)
    _mean: tuple[float, ...] = field(repr=False)
    _lower: tuple[float, ...] = field(repr=False)

    def norton(self, temperature: Numbers, *, rate_factor: Numbers = 1) -> TabulatedNorton:
        """Steady creep and Young's modulus at `temperature`, in °C.

        At any one temperature the source's law is exactly Norton's. It is tabulated every 10 °C.
        """
        low, high = self.temperature_range
        celsius = np.arange(low, high + 1, _STEP, dtype=np.float64)
        knots, *columns = np.transpose(self._elastic)
        modulus, poisson = (np.interp(celsius, knots, column) for column in columns)
        shear = modulus / (2 * (1 + poisson))
        slope, intercept, burgers, rate = self._creep
        barrier = -shear * burgers**3 / (_BOLTZMANN * (celsius + KELVIN))
        exponents = barrier * slope
        return TabulatedNorton(
            celsius,
            rate * np.exp(barrier * intercept) / shear**exponents,
            exponents,
            moduli=modulus,
            temperature=temperature,
            rate_factor=rate_factor,
            stress_range=self.stress_range,
        )

    def rupture(
        self, bound: Literal["mean", "lower"] = "mean", *, factor: Numbers = 1
    ) -> LarsonMiller:
        """The source's average rupture time, or its lower bound. The material sets the °C."""
        check_choice("bound", bound, ("mean", "lower"))
        return LarsonMiller(
            self._mean if bound == "mean" else self._lower,
            self._constant,
            factor=factor,
            stress_range=self.stress_range,
            temperature_range=self.temperature_range,
        )


ALLOYS = {
    "316H": Alloy(
        name="316H",
        description="austenitic stainless steel",
        source=_SOURCE.format("316H"),
        temperature_range=(550, 750),
        stress_range=(0, 143),
        _elastic=(
            (550, 155938, 0.31),
            (600, 151000, 0.31),
            (650, 145933, 0.31),
            (700, 140000, 0.31),
            (750, 134000, 0.31),
        ),
        _creep=(-0.24831433, -0.49196147, 2.019e-7, 1.5e11),
        _constant=17.1605307989459,
        _mean=(35684.60143173, -16642.64925881, 7289.41927821, -1475.23899811),
        _lower=(34564.80235251, -15967.03592831, 6958.39346997, -1422.54550439),
    ),
    "740H": Alloy(
        name="740H",
        description="precipitation-hardened nickel alloy",
        source=_SOURCE.format("740H"),
        temperature_range=(600, 850),
        stress_range=(0, 439),
        _elastic=((600, 186e3, 0.31), (700, 178e3, 0.31), (800, 169e3, 0.31), (900, 160e3, 0.31)),
        _creep=(-0.103848, -0.015267, 2.53e-7, 1e13),
        _constant=18.290145485158316,
        _mean=(36280.36575205, -5884.39274034),
        _lower=(35942.32967177, -5871.9371321),
    ),
    "282": Alloy(
        name="282",
        description="precipitation-hardened nickel alloy",
        source=_SOURCE.format("A282"),
        temperature_range=(650, 900),
        stress_range=(0, 402),
        _elastic=(
            (600, 183e3, 0.346),
            (700, 175e3, 0.352),
            (800, 166e3, 0.355),
            (900, 154e3, 0.357),
        ),
        _creep=(-0.08256, 0.0000946, 2.53e-7, 5e8),
        _constant=16.065620471209083,
        _mean=(41461.35744423, -24360.8529679, 11504.89420884, -2101.89880696),
        _lower=(40726.05629777, -23981.77046295, 11359.31243862, -2083.82865401),
    ),
}


def alloy(name: Literal["316H", "740H", "282"]) -> Alloy:
    """A shipped alloy: its `norton(temperature)` and `rupture()` are the laws."""
    check_choice("name", name, tuple(ALLOYS))
    return ALLOYS[name]
