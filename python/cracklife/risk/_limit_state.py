"""A life, the distributions of its inputs and their correlations, checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from .._base.cached import cached
from .._base.checks import expect
from .._base.coefficients import power_law
from .._base.errors import InputError, warn
from .._base.numbers import Array, scalar
from .._kernel.request import Request
from .._native import RandomLife
from .._questions.lives import Life
from ._distributions import Distribution, Empirical, Marginal, aligned, as_distribution

Inputs: TypeAlias = Mapping[str, Any]
Correlation: TypeAlias = Mapping[tuple[str, str], float] | None


@dataclass(frozen=True, eq=False)
class LimitState:
    """Pickles, for a cluster. The random inputs are in the order of the life's own."""

    request: Request
    #: "hours" or "cycles".
    unit: str
    marginals: dict[str, Marginal]
    smooth_marginals: dict[str, Marginal]
    #: Times independent standard normal variables, it gives the inputs' normal scores.
    factor: Array
    #: The ends that the life does not look for.
    unchecked: tuple[str, ...] = ()
    #: How many values each empirical input has.
    measured: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, life: Life, inputs: Inputs, correlation: Correlation) -> "LimitState":
        request = expect("life", life, Life, "a life, such as creep_life gives")._request
        if request.shape:
            raise InputError(f"life has the shape {request.shape}, but must be that of one design")
        request = request.as_one_formula()
        units = {name: field.unit for name, field in request.formula.inputs.items()}
        if not isinstance(inputs, Mapping) or not inputs:
            raise InputError(f"inputs is {inputs!r:.80}, but must map names to distributions")
        for name in inputs:
            if name not in units:
                raise InputError(f"{name!r:.80} is not an input; this life has {', '.join(units)}")
        exact, smooth, measured = {}, {}, {}
        for name in filter(inputs.__contains__, units):
            distribution = as_distribution(inputs[name], f"inputs[{name!r}]")
            exact[name], smooth[name] = _marginals(name, distribution, units[name])
            if isinstance(distribution, Empirical):
                measured[name] = len(distribution.values)
        factor = _factor(list(exact), correlation)
        model = cls(request, life._UNIT, exact, smooth, factor, life.unchecked, measured)
        if "n" in exact and "A" in units and not any({"A", "n"} <= set(g) for g in model.groups()):
            warn(
                "n scatters independently of A, which turns Norton's law about 1 MPa and scatters "
                "the strain rate hugely: use Norton.from_reference, or correlate the two"
            )
        return model

    @property
    def names(self) -> list[str]:
        return list(self.marginals)

    @property
    def time_unit(self) -> str:
        return self.unit.removesuffix("s")

    def _kernel(self, marginals: dict[str, Marginal]) -> RandomLife:
        formula, fixed = self.request.formula, self.request.values
        inputs = [aligned(marginals.get(name, fixed[name])) for name in formula.inputs]
        return RandomLife(formula.kernel, inputs, self.factor.tolist())

    @cached
    def kernel(self) -> RandomLife:
        return self._kernel(self.marginals)

    @cached
    def smooth_kernel(self) -> RandomLife:
        return self._kernel(self.smooth_marginals)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.endswith("kernel")}

    def groups(self) -> list[list[str]]:
        """The inputs, in the sets that correlations join."""
        from scipy.sparse.csgraph import connected_components

        count, labels = connected_components(self.factor != 0, directed=False)
        return [np.array(self.names)[labels == label].tolist() for label in range(count)]

    def shares(self, direction: Array) -> dict[str, float]:
        """Each group's share of a direction's square, the greatest first.

        Within a group the shares would depend on the order of the inputs; their sum does not.
        """
        squares = dict(zip(self.names, direction**2 / (direction @ direction), strict=True))
        shares = {" and ".join(g): float(sum(map(squares.__getitem__, g))) for g in self.groups()}
        return dict(sorted(shares.items(), key=lambda item: -item[1]))


def _marginals(name: str, distribution: Distribution, unit: str) -> tuple[Marginal, Marginal]:
    try:
        if power_law(unit) and distribution._has_units():
            raise InputError(f"the unit depends on the exponent, so give bare numbers in {unit}")
        exact = distribution._marginal(unit)
        stepped = type(distribution)._smooth_marginal is not Distribution._smooth_marginal
        return exact, distribution._smooth_marginal(unit) if stepped else exact
    except InputError as error:
        raise InputError(f"in the distribution of {name}, {error}") from None


def _factor(names: list[str], correlation: Correlation) -> Array:
    matrix, seen = np.eye(len(names)), set()
    wanted = 'a mapping such as {("C", "m"): -0.9}'
    given: Any = {} if correlation is None else correlation
    for pair, value in expect("correlation", given, Mapping, wanted).items():  # type: ignore[type-abstract]
        if not (isinstance(pair, tuple) and len(pair) == len(set(pair) & set(names)) == 2):
            raise InputError(
                f"correlation has the key {pair!r:.80}, but must pair two of the random inputs: "
                + ", ".join(names)
            )
        label = f"the correlation of {pair[0]} and {pair[1]}"
        if frozenset(pair) in seen:
            raise InputError(f"{label} is given twice")
        seen.add(frozenset(pair))
        if not -1 < (number := scalar(value, "", label)) < 1:
            raise InputError(f"{label} is {number}, but must be above -1 and below 1")
        i, j = map(names.index, pair)
        matrix[i, j] = matrix[j, i] = number
    try:
        return np.asarray(np.linalg.cholesky(matrix), np.float64)
    except np.linalg.LinAlgError:
        raise InputError(
            "the correlations contradict each other: their matrix is not positive definite. "
            "A pair that is left out has a correlation of 0"
        ) from None
