"""Norton's law over a range of temperature, which is then an input like any other."""

from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from .._base.coefficients import coefficient
from .._base.errors import InputError
from .._base.frozen import measured_range
from .._base.labels import check_labels
from .._base.numbers import Numbers, Values, numbers
from .norton import Norton

KELVIN = 273.15
#: In kJ/(mol K).
GAS_CONSTANT = 8.31446261815324e-3

_MOST_ROWS = 100


class ThermalNorton(Norton):
    """`A`, `n` and `youngs_modulus` are those at `temperature`.

    They are worked out when they are read, as the kernels do not need them, and so that they follow
    an array of temperatures that its owner changes.
    """

    temperature: Numbers

    def at(self, temperature: Numbers) -> Self:
        """The same material at another temperature, in °C."""
        return replace(self, **{"temperature": temperature})

    def _fields(self) -> dict[str, Any]:
        return {known.name: getattr(self, known.name) for known in fields(self) if known.init}

    def _published_spec(self) -> dict[str, Any]:
        return self._spec()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ArrheniusNorton(ThermalNorton):
    """Strain rate = A0 exp(−Q / RT) σ^n.

    Args:
        A0: For σ in MPa and a rate per hour.
        n: At least 1.
        activation_energy: Q, in kJ/mol.
        temperature: In °C.
        youngs_modulus: In MPa. Only transient creep needs it.
        stress_range: The lowest and highest stress of the tests, in MPa. Use outside it warns.
        temperature_range: The same for the temperature, in °C.
    """

    A: Numbers = field(init=False, default=property(lambda self: self._coefficient()))
    A0: Numbers
    n: Numbers
    activation_energy: Numbers
    temperature: Numbers
    temperature_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        self._convert({"n": ""})
        self._set("A0", coefficient(self.A0, self.n, "1/hour", "MPa", "A0"))
        units = {"A0": "", "n": "", "activation_energy": "kJ/mol", "temperature": "degC"}
        self._convert(units | ({} if self.youngs_modulus is None else {"youngs_modulus": "MPa"}))
        self._set("stress_range", measured_range(self.stress_range, "MPa", "stress_range"))
        tested = measured_range(self.temperature_range, "degC", "temperature_range")
        self._set("temperature_range", tested)

    def _coefficient(self) -> Values:
        with np.errstate(all="ignore"):  # bad values are refused, by name, when they are used
            barrier = self.activation_energy / (GAS_CONSTANT * np.add(self.temperature, KELVIN))
            return numbers(self.A0 * np.exp(-barrier), "", "A")

    def _spec(self) -> dict[str, Any]:
        return super()._spec() | {"kind": "arrhenius", "temperature_range": self.temperature_range}


@dataclass(frozen=True, eq=False, repr=False)
class TabulatedNorton(ThermalNorton):
    """Norton's constants at several temperatures. The table is never extrapolated.

    Between two rows ln A, n and E are straight lines in 1/T, so that the rate at any one stress
    follows Arrhenius's law.

    Args:
        temperatures: From 2 to 100 rising values, in °C.
        coefficients: A at each, for σ in MPa and a rate per hour.
        exponents: n at each.
        moduli: Young's modulus at each, in MPa. Only transient creep needs it.
        temperature: That of the part, in °C.
        rate_factor: Multiplies every strain rate, to stand for the scatter between casts.
        stress_range: The lowest and highest stress of the tests, in MPa. Use outside it warns.
    """

    A: Numbers = field(init=False, default=property(lambda self: self._coefficient()))
    n: Numbers = field(init=False, default=property(lambda self: self._here(self.exponents)))
    youngs_modulus: Numbers | None = field(
        init=False, default=property(lambda self: self._here(self.moduli))
    )
    temperatures: Numbers
    coefficients: Numbers
    exponents: Numbers
    _: KW_ONLY
    moduli: Numbers | None = None
    temperature: Numbers
    rate_factor: Numbers = 1

    def __post_init__(self) -> None:
        self._convert({"temperature": "degC", "rate_factor": ""})
        self._check_columns()
        self._set("stress_range", measured_range(self.stress_range, "MPa", "stress_range"))

    def _coefficient(self) -> Values:
        return numbers(np.exp(self._here(np.log(self.coefficients))) * self.rate_factor, "", "A")

    def _check_columns(self) -> None:
        units = {"temperatures": "degC", "coefficients": "", "exponents": "", "moduli": "MPa"}
        check_labels({name: getattr(self, name) for name in units})
        for name in list(units)[: 3 if self.moduli is None else 4]:
            column = np.array(numbers(getattr(self, name), units[name], name))
            rising = name == "temperatures"
            rows = range(2, _MOST_ROWS + 1) if rising else [len(self.temperatures)]
            if column.ndim != 1 or column.size not in rows:
                wanted = f"2 to {_MOST_ROWS} values" if rising else "one value for each temperature"
                raise InputError(f"{name} has the shape {column.shape}, but needs {wanted}")
            floor = np.append(-KELVIN, column[:-1]) if rising else 0
            if (bad := np.flatnonzero(~(np.isfinite(column) & (column > floor)))).size:
                raise InputError(
                    f"{name} is {column[bad[0]]} at index {bad[0]}, but must be finite and "
                    + ("rise" if rising else "above 0")
                )
            self._set(name, numbers(column, "", name))

    def _here(self, column: Values | None) -> Any:
        """NaN outside the table."""
        if column is None:
            return None
        with np.errstate(all="ignore"):  # bad values are refused, by name, when they are used
            x, knots = (-1 / np.add(t, KELVIN) for t in (self.temperature, self.temperatures))
        return numbers(np.interp(x, knots, column, left=np.nan, right=np.nan), "", "temperature")

    def _spec(self) -> dict[str, Any]:
        names = ("temperatures", "coefficients", "exponents", "moduli")
        table = {name: np.asarray(getattr(self, name)).tolist() for name in names}
        return {"kind": "table", "stress_range": self.stress_range} | table
