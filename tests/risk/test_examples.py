import runpy
from pathlib import Path

import numpy as np
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_openturns_agrees_with_the_discs_inspection_plan():
    pytest.importorskip("openturns")
    example = runpy.run_path(str(EXAMPLES / "disc_inspection.py"))
    plan = example["find_plan"]()
    assert plan.risk.high[-1] <= 1e-5 < plan.uninspected.low[-1]
    theirs, error = example["check_with_openturns"](plan.inspections.times, 200_000)
    assert error < 0.1 * theirs
    assert plan.risk.low[-1] < theirs + 1.96 * error
    assert theirs - 1.96 * error < plan.risk.high[-1]


def test_half_of_virklers_specimens_predict_the_rest(data, monkeypatch):
    path = data / "virkler.csv"
    monkeypatch.setattr("sys.argv", ["virkler_risk.py", str(path)])
    example = runpy.run_path(str(EXAMPLES / "virkler_risk.py"), run_name="__main__")
    table, shares = np.loadtxt(path, delimiter=",", skiprows=1), [0.1, 0.5, 0.9]
    laws = np.array([example["fit"](1e-3 * table[:, 0], cycles) for cycles in table[:, 1:].T])
    for half, (result, measured) in enumerate(example["compare"](path)):
        predicted = result.quantile(shares).life
        sampled = virkler_lives(*laws[half::2].T)
        np.testing.assert_allclose(predicted, np.quantile(sampled, shares), rtol=0.002)
        # The Paris law only approximates the panels' growth, which may err either way.
        np.testing.assert_allclose(predicted, np.quantile(measured, shares), rtol=0.07)


def virkler_lives(c, m):
    """By NumPy alone: lives from 9 to 49.8 mm, with ln C and m scattered as these laws are."""
    laws, generator = np.array([np.log(c), m]), np.random.default_rng(0)
    ln_c, m = generator.multivariate_normal(laws.mean(axis=1), np.cov(laws), 100_000).T
    nodes, weights = np.polynomial.legendre.leggauss(20)
    a, stress_range = 0.0294 + 0.0204 * nodes, 0.8 * 0.02335 / (0.1524 * 0.00254)
    delta_k = stress_range * np.sqrt(np.pi * a / np.cos(np.pi * a / 0.1524))
    return 0.0204 * delta_k ** -m[:, None] @ weights / np.exp(ln_c)
