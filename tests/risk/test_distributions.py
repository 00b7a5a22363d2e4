import numpy as np
import pint
import pytest
from scipy import stats

import cracklife as cl
from cracklife import risk

UNITS = pint.UnitRegistry()


def scores(panel, count, seed=0):
    return risk.sample(panel.life, {"load_ratio": risk.Normal(0, 1)}, count, seed=seed)[
        "load_ratio"
    ]


def test_the_stream_is_numpys_philox(panel):
    inputs = {name: risk.Normal(0, 1) for name in ("width", "thickness", "load")}
    drawn = risk.sample(panel.life, inputs, 1000, seed=2**63 + 5)
    for pair, names in enumerate([("width", "thickness"), ("load",)]):
        words = np.random.Philox(key=2**63 + 5, counter=pair << 64).random_raw(1000)
        radius = np.sqrt(-2 * np.log(((words >> 24) + 0.5) / 2**40))
        angle = np.pi * (2 * ((words & 0xFFFFFF) + 0.5) / 2**24 - 1)
        for name, wave in zip(names, (np.cos, np.sin), strict=False):
            np.testing.assert_allclose(drawn[name], radius * wave(angle), atol=1e-13)


def test_scores_are_normal_and_independent(panel):
    z = scores(panel, 300_000)
    assert stats.kstest(z, "norm").pvalue > 0.01
    assert abs(np.corrcoef(z[1:], z[:-1])[0, 1]) < 0.006
    assert abs(np.corrcoef(z, scores(panel, 300_000, seed=1))[0, 1]) < 0.006


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (risk.Normal(3, 0.2), stats.norm(3, 0.2)),
        (risk.LogNormal(3, 0.7), stats.lognorm(0.7, scale=3)),
        (risk.Weibull(0.8, 2, 1), stats.weibull_min(0.8, 1, 2)),
        (risk.Weibull(12, 2), stats.weibull_min(12, 0, 2)),
        (risk.Uniform(2, 5), stats.uniform(2, 3)),
        (risk.Truncated(risk.Normal(3, 1), 2, 5), stats.truncnorm(-1, 2, 3, 1)),
        (risk.Truncated(stats.norm(3, 1), low=9), stats.truncnorm(6, np.inf, 3, 1)),
        (risk.Truncated(risk.Truncated(risk.Normal(3, 1), 2), 1, 5), stats.truncnorm(-1, 2, 3, 1)),
        (stats.gamma(2.5), stats.gamma(2.5)),
        (stats.beta(0.5, 0.5, 1), stats.beta(0.5, 0.5, 1)),
        (stats.triang(0.3, 1), stats.triang(0.3, 1)),
    ],
)
def test_each_distribution_is_scipys_quantile_of_the_score(panel, ours, theirs):
    drawn = risk.sample(panel.life, {"load": ours}, 5000)["load"]
    np.testing.assert_allclose(drawn, theirs.ppf(stats.norm.cdf(scores(panel, 5000))), rtol=1e-6)


@pytest.mark.skipif(not hasattr(stats, "Uniform"), reason="needs SciPy 1.15")
def test_scipys_newer_variables(panel):
    drawn = risk.sample(panel.life, {"load": stats.Uniform(a=2, b=5)}, 100)["load"]
    np.testing.assert_allclose(drawn, 2 + 3 * stats.norm.cdf(scores(panel, 100)), rtol=1e-7)


def test_empirical_draws_its_values_equally(panel):
    drawn = risk.sample(panel.life, {"load": risk.Empirical([5, 1, 2, 2])}, 40_000)["load"]
    values, counts = np.unique(drawn, return_counts=True)
    assert values.tolist() == [1, 2, 5]
    assert stats.chisquare(counts, [10_000, 20_000, 10_000]).pvalue > 0.01


def test_correlation_is_that_of_ln_c_and_m(panel):
    inputs = {"m": risk.Normal(3, 0.1), "a0": risk.Uniform(1e-3, 2e-3), **panel.inputs}
    drawn = risk.sample(panel.life, inputs, 50_000, correlation={("m", "C"): -0.95})
    matrix = np.corrcoef([np.log(drawn["C"]), drawn["m"], drawn["a0"]])
    np.testing.assert_allclose(matrix[0], [1, -0.95, 0], atol=0.012)
    part = cl.MiddleTension(width=1e4, thickness=0.01, load=drawn["load"])
    life = cl.fatigue_life(part, cl.Paris(drawn["C"], drawn["m"]), drawn["a0"], 0.01, load_ratio=0)
    np.testing.assert_allclose(drawn["life"], life.cycles, rtol=1e-12)


def test_quantities_are_converted(panel):
    given = risk.Truncated(risk.Normal(1 * UNITS.mm, 100 * UNITS.um), low=0.09 * UNITS.cm)
    bare = risk.Truncated(risk.Normal(1e-3, 1e-4), low=9e-4)
    drawn = [risk.sample(panel.life, {"a0": a0}, 10)["a0"] for a0 in (given, bare)]
    np.testing.assert_allclose(*drawn, rtol=1e-12)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: risk.Normal(1, 0), "sd is 0, but"),
        (lambda: risk.Normal(np.nan, 1), "mean is nan"),
        (lambda: risk.LogNormal(-1, 1), "median is -1, but"),
        (lambda: risk.Weibull([1, 2], 1), "one number"),
        (lambda: risk.Uniform(2, 1), "below high"),
        (lambda: risk.Truncated(risk.Uniform(0, 1), 2, 3), "no probability"),
        (lambda: risk.Truncated(risk.Normal(0, 1), 1, -1), "no probability"),
        (lambda: risk.Empirical([1, np.nan]), "index 1"),
        (lambda: risk.Detection(2e-3, 1e-3), "above a50"),
        (lambda: risk.TabulatedDetection([1e-3, 2e-3], [50, 90]), "from 0 to 1"),
    ],
)
def test_bad_parameters(build, message):
    with pytest.raises(cl.InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "must map names"),
        ({"omega": risk.Normal(1, 1)}, "this life has width"),
        ({"a0": 0.001}, "must be a distribution"),
        ({"a0": stats.lognorm}, "frozen"),
        ({"a0": stats.poisson(3)}, "discrete"),
        ({"a0": stats.norm(0, -1)}, "no finite quantiles"),
        ({"a0": stats.norm([1, 2])}, "arrays"),
        ({"a0": stats.rv_histogram(([3, 0, 4], [1, 2, 3, 4]))()}, "gap"),
        ({"a0": risk.Normal(1 * UNITS.kg, 1 * UNITS.kg)}, "of a0, mean is in kilogram"),
        ({"C": risk.LogNormal(1 * UNITS.mm, 1)}, "depends on the exponent"),
    ],
)
def test_bad_inputs(panel, inputs, message):
    with pytest.raises(cl.InputError, match=message):
        risk.sample(panel.life, inputs, 10)


@pytest.mark.parametrize(
    ("correlation", "message"),
    [
        ({("C", "a0"): 0.5}, "must pair two"),
        ({("C", "C"): 0.5}, "must pair two"),
        ({("C", "m"): 1}, "below 1"),
        ({("C", "m"): 0.5, ("m", "C"): 0.4}, "twice"),
        ({("C", "m"): 0.9, ("m", "load"): 0.9}, "contradict"),
        (np.eye(3), "a mapping"),
    ],
)
def test_bad_correlations(panel, correlation, message):
    with pytest.raises(cl.InputError, match=message):
        risk.sample(panel.life, panel.inputs | {"m": risk.Normal(3, 1)}, 1, correlation=correlation)


MEASURED = np.histogram(np.random.default_rng(1).lognormal(0, 0.4, 300), 25)


@pytest.mark.parametrize(
    "distribution",
    [
        stats.rv_histogram(([1, 30, 2, 9], [1, 2, 3, 4, 5]))(scale=1e-4),
        stats.rv_histogram(MEASURED)(scale=1e-3),
        stats.invgauss(0.3, scale=1e-3),
    ],
    ids=["steps in density", "empty bins in a tail", "quantiles that SciPy loses"],
)
def test_awkward_distributions_of_scipy(panel, distribution):
    drawn = risk.sample(panel.life, {"a0": distribution}, 50_000)["a0"]
    scores = risk.sample(panel.life, {"m": risk.Normal(9, 1)}, 50_000)["m"] - 9
    np.testing.assert_allclose(distribution.cdf(drawn), stats.norm.cdf(scores), atol=5e-6)


def test_the_far_tail_that_scipy_loses(panel):
    c = stats.invgauss(0.3, scale=1e-11)
    point = risk.form(panel.life, {"C": c}, panel.median / 7)
    assert point.probability == pytest.approx(c.sf(7e-11), rel=1e-3, abs=0)
    assert point.beta > 8
