"""Crack growth laws."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Self

import numpy as np

from .._base.coefficients import coefficient, rescaled
from .._base.errors import InputError
from .._base.frozen import Frozen, check_choice, measured_range
from .._base.labels import inherit_labels
from .._base.numbers import Numbers, Values, numbers, own_unit, scalar
from .._base.units import factor

_K = "MPa*m^0.5"
_C_STAR = "MPa*m/hour"
MOST_ROWS = 200
#: The `source` of a law that `CreepGrowth.from_ductility` gives.
FROM_DUCTILITY = "Nikbin, Smith and Webster's estimate from ductility, not a measurement"


def _check_text(name: str, value: object) -> None:
    if not isinstance(value, str | None):
        raise InputError(f"{name} is {value!r:.80}, but must be text")


@dataclass(frozen=True, eq=False, repr=False)
class CreepGrowth(Frozen):
    """da/dt = b C*^q.

    Args:
        b: For da/dt in m/h and C* in MPa·m/h.
        q: Above 0, and usually just below 1.
        c_star_range: The lowest and highest C* of the tests. Use outside it warns.
        c_star_method: How the tests' C* was found, in words. A life is right only if its own C* is
            on the same scale: a law from measured C* suits `method="fitted"` or `"fe"`.
        source: Where the law comes from, in words.
    """

    b: Numbers
    q: Numbers
    _: KW_ONLY
    c_star_range: tuple[float, float] | None = None
    c_star_method: str | None = field(default=None, compare=False)
    source: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        _check_text("c_star_method", self.c_star_method)
        _check_text("source", self.source)
        self._convert({"q": ""})
        self._set("b", coefficient(self.b, self.q, "m/hour", _C_STAR, "b"))
        self._set("c_star_range", measured_range(self.c_star_range, _C_STAR, "c_star_range"))
        self._convert({"b": "", "q": ""})

    @classmethod
    def from_units(
        cls, b: Numbers, q: Numbers, *, rate: str = "m/hour", c_star: str = _C_STAR
    ) -> Self:
        """The law whose b is for these units, such as `rate="mm/h", c_star="N/(mm*h)"`."""
        return cls(rescaled("b", b, q, (rate, "m/hour"), (c_star, _C_STAR)), q)

    @classmethod
    def from_ductility(cls, ductility: Numbers, *, state: str) -> Self:
        """An estimate for a material without growth tests: da/dt = 3 C*^0.85 / ε in mm/h.

        This is the engineering form of Nikbin, Smith and Webster's model. ε is `ductility`, the
        strain at creep rupture as a fraction, if `state` is `"plane-stress"`, and a thirtieth of it
        if `"plane-strain"`. Tests usually lie between the two; plane strain is the safe side.
        """
        check_choice("state", state, ("plane-stress", "plane-strain"))
        strain = np.asarray(numbers(ductility, "", "ductility"))
        if (bad := strain[(strain <= 0) | (strain > 1.5)]).size:
            raise InputError(
                f"ductility is {bad[0]:g}, but must be above 0 and at most 1.5: 20 % is 0.2"
            )
        b = 3e-3 * (30 if state == "plane-strain" else 1) / strain
        return cls(inherit_labels(b, ductility), 0.85, source=FROM_DUCTILITY)

    def _spec(self) -> dict[str, Any]:
        return {"c_star_range": self.c_star_range}


class FatigueLaw(Frozen):
    """A law for da/dN. ΔK leaves out the part of a cycle below zero load, as in ASTM E647."""

    source: str | None

    def _convert_power_law(self, **others: str) -> None:
        given = self._fields()
        _check_text("source", given["source"])
        self._convert({"m": ""})
        self._set("C", coefficient(given["C"], vars(self)["m"], "m/cycle", _K, "C"))
        self._set("delta_k_range", measured_range(given["delta_k_range"], _K, "delta_k_range"))
        self._convert({"C": "", "m": "", "threshold": _K} | others)

    def _convert_load_ratio(self) -> None:
        if (given := self._fields()["load_ratio"]) is not None:
            ratio = scalar(given, "", "load_ratio")
            if not -np.inf < ratio < 1:
                raise InputError(f"load_ratio is {ratio}, but must be finite and below 1")
            self._set("load_ratio", ratio)

    def _spec(self) -> dict[str, Any]:
        ratio = self._fields().get("load_ratio")
        return {
            "delta_k_range": self._fields().get("delta_k_range"),
            "load_ratio_range": None if ratio is None else (ratio, ratio),
        }

    def _inputs(self) -> dict[str, Values]:
        inputs = super()._inputs()
        return {name: inputs[name] for name in ("C", "m", "gamma", "threshold") if name in inputs}


@dataclass(frozen=True, eq=False, repr=False)
class Paris(FatigueLaw):
    """da/dN = C ΔK^m above the threshold.

    Args:
        C: For da/dN in m/cycle and ΔK in MPa√m.
        m: Above 0.
        threshold: No crack grows at or below this ΔK, in MPa√m.
        delta_k_range: The lowest and highest ΔK of the tests. Use outside it warns.
        load_ratio: That of the tests. Use at another warns.
        source: Where the law comes from, in words.
    """

    C: Numbers
    m: Numbers
    _: KW_ONLY
    threshold: Numbers = 0
    delta_k_range: tuple[float, float] | None = None
    load_ratio: float | None = None
    source: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self._convert_power_law()
        self._convert_load_ratio()

    @classmethod
    def from_units(
        cls, C: Numbers, m: Numbers, *, rate: str = "m/cycle", k: str = _K, threshold: Numbers = 0
    ) -> Self:
        """The law whose C and threshold are for these units, such as `rate="mm/cycle"`."""
        if own_unit(threshold, "threshold") is None:
            scaled = numbers(threshold, _K, "threshold") * factor(k, _K, "k")
            threshold = inherit_labels(scaled, threshold)
        return cls(rescaled("C", C, m, (rate, "m/cycle"), (k, _K)), m, threshold=threshold)

    def _spec(self) -> dict[str, Any]:
        return super()._spec() | {"kind": "paris"}


@dataclass(frozen=True, eq=False, repr=False)
class Walker(FatigueLaw):
    """da/dN = C (ΔK / (1 − R)^(1 − γ))^m above the threshold. A load ratio R below 0 counts as 0.

    Args:
        C: At R = 0, for da/dN in m/cycle and ΔK in MPa√m.
        m: Above 0.
        gamma: γ; at 1 the load ratio has no effect.
        threshold: No crack grows at or below this ΔK, in MPa√m.
        delta_k_range: The lowest and highest ΔK of the tests. Use outside it warns.
        load_ratio_range: The lowest and highest load ratio of the tests. Use outside it warns.
        source: Where the law comes from, in words.
    """

    C: Numbers
    m: Numbers
    gamma: Numbers
    _: KW_ONLY
    threshold: Numbers = 0
    delta_k_range: tuple[float, float] | None = None
    load_ratio_range: tuple[float, float] | None = None
    source: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self._convert_power_law(gamma="")
        self._set("load_ratio_range", measured_range(self.load_ratio_range, "", "load_ratio_range"))

    def _spec(self) -> dict[str, Any]:
        return super()._spec() | {"kind": "walker", "load_ratio_range": self.load_ratio_range}


@dataclass(frozen=True, eq=False, repr=False)
class TabulatedLaw(FatigueLaw):
    """da/dN on straight lines between measured points, in logarithms. It is never extrapolated.

    A life stops with `MODEL_LIMIT` at the last ΔK. A crack below the first ΔK, and above the
    threshold, is refused.

    Args:
        delta_k: From 2 to 200 rising values, in MPa√m.
        rate: da/dN at each, in m/cycle.
        threshold: No crack grows at or below this ΔK, in MPa√m.
        load_ratio: That of the tests. Use at another warns.
        source: Where the law comes from, in words.
    """

    delta_k: Numbers
    rate: Numbers
    _: KW_ONLY
    threshold: Numbers = 0
    load_ratio: float | None = None
    source: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        _check_text("source", self.source)
        self._convert({"threshold": _K})
        self._convert({"delta_k": _K, "rate": "m/cycle"})
        self._convert_load_ratio()
        for name in ("delta_k", "rate"):
            column = np.array(getattr(self, name))
            if column.ndim != 1 or not 2 <= column.size <= MOST_ROWS:
                raise InputError(
                    f"{name} has the shape {column.shape}, but needs 2 to {MOST_ROWS} values"
                )
            floor = np.append(0, column[:-1]) if name == "delta_k" else 0
            if (bad := np.flatnonzero(~(np.isfinite(column) & (column > floor)))).size:
                wanted = "finite and above 0" + ", and rise" * (name == "delta_k")
                raise InputError(
                    f"{name} is {column[bad[0]]} at index {bad[0]}, but must be {wanted}"
                )
            self._set(name, numbers(column, "", name))

    def _spec(self) -> dict[str, Any]:
        table = {"delta_k": self.delta_k.tolist(), "rate": self.rate.tolist()}
        return super()._spec() | {"kind": "table"} | table
