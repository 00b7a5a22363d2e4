import pickle

import numpy as np
import pytest
from scipy import stats

import cracklife as cl
from cracklife.embed import Function

CYCLES = 776_634.444
#: With C and the load uniform in their logarithms over equal ratios, the variances go as 1 and 3².
SHARES = [0.1, 0.9]
BOUNDS = [[1e-11, 2e-11], [1e4, 2e4]]


def test_every_layout_gives_the_closed_form(panel):
    x = np.array([[1e-11, 1e4], [2e-11, 1e4], [1e-11, 2e4]])
    f, expected = Function(panel, ["C", "load"]), CYCLES / np.array([1, 2, 8])
    columns = Function(panel, ["C", "load"], layout="columns")
    for found in (f(x), columns(x.T), f(load=x[:, 1], C=x[:, 0]), pickle.loads(pickle.dumps(f))(x)):
        np.testing.assert_allclose(found, expected)
    assert type(f(x[1])) is float
    assert f(x[1].tolist()) == f(x)[1]
    np.testing.assert_allclose(f.gradient(x), -expected[:, None] * [1, 3] / x)
    np.testing.assert_array_equal(columns.gradient(x.T), f.gradient(x).T)
    with pytest.raises(cl.InputError, match=r"must have \(samples, 2\)"):
        f(x.T)


def test_limits_keep_every_logarithm_finite(panel):
    f = Function(panel, ["threshold", "a0"], log=True, floor=1, cap=1e9)
    x = [[0, 1e-3], [6, 1e-3], [0, 0.02]]
    np.testing.assert_allclose(f(x), np.log([CYCLES, 1e9, 1]))
    np.testing.assert_allclose(f.gradient(x)[:, 1], [-5.679043e8 / CYCLES, 0, 0], rtol=1e-6)
    with pytest.raises(cl.InputError, match="leave out log"):
        f.description()


def test_a_sample_out_of_range_is_never_capped(panel):
    with pytest.raises(cl.InputError, match=r"C is -1e-11 .* at index 1"):
        Function(panel, ["C"], cap=1e9)([[1e-11], [-1e-11]])
    assert np.isnan(Function(panel, ["C"], cap=1e9, invalid="nan")([-1e-11]))


def test_c_star(specimen, steel):
    f = Function.c_star(specimen, 0.02, steel, ["n", "a"], method="reference-stress")
    expected = cl.c_star(specimen, 0.025, cl.Norton(steel.A, 9), method="reference-stress")
    assert f([9, 0.025]) == expected


@pytest.mark.parametrize("inputs", [[], ["C", "C"], ["c"], {"C", "m"}, 3])
def test_bad_names(panel, inputs):
    with pytest.raises(cl.InputError, match="once each, some of width"):
        Function(panel, inputs)


def test_scipys_sobol_indices(panel):
    f = Function(panel, ["C", "load"], layout="columns", log=True)
    dists = [stats.loguniform(*bounds) for bounds in BOUNDS]
    indices = stats.sobol_indices(func=f, n=4096, dists=dists)
    np.testing.assert_allclose(indices.first_order, SHARES, atol=0.01)


def test_salib(panel):
    salib = pytest.importorskip("SALib")
    problem = salib.ProblemSpec(names=["C", "load"], bounds=BOUNDS, dists=["logunif"] * 2)
    f = Function(panel, problem["names"], log=True)
    problem.sample_sobol(1024, seed=0).evaluate(f).analyze_sobol(seed=0)
    np.testing.assert_allclose(problem.analysis["S1"], SHARES, atol=0.01)


def test_openturns_finds_the_same_design_point(panel):
    ot = pytest.importorskip("openturns")
    f = Function(panel, ["C", "m", "a0"])
    model = f.to_openturns()
    tie = ot.CorrelationMatrix(3)
    tie[0, 1] = -0.9
    marginals = [ot.LogNormal(np.log(1e-11), 0.4), ot.Normal(3, 0.1), ot.WeibullMin(1e-3, 4)]
    joint = ot.JointDistribution(marginals, ot.NormalCopula(tie))
    event = ot.ThresholdEvent(
        ot.CompositeRandomVector(model, ot.RandomVector(joint)), ot.Less(), 2e5
    )
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    search = ot.FORM(solver, event)
    search.run()

    risk = cl.risk
    inputs = {
        "C": risk.LogNormal(1e-11, 0.4),
        "m": risk.Normal(3, 0.1),
        "a0": risk.Weibull(4, 1e-3),
    }
    ours, theirs = risk.form(panel, inputs, 2e5, correlation={("C", "m"): -0.9}), search.getResult()
    assert ours.beta == pytest.approx(theirs.getHasoferReliabilityIndex(), rel=1e-5)
    expected = theirs.getPhysicalSpaceDesignPoint()
    np.testing.assert_allclose([ours.inputs[name] for name in f.inputs], expected, rtol=1e-3)


@pytest.mark.parametrize("solver", ["SQP", "AbdoRackwitz"])
def test_openturns_runs_sorm(panel, solver):
    """ln life is linear in ln C and ln load, so the boundary is flat and SORM is exact."""
    ot = pytest.importorskip("openturns")
    model = Function(panel, ["C", "load"], layout="columns", log=True).to_openturns()
    marginals = [ot.LogNormal(np.log(1e-11), 0.4), ot.LogNormal(np.log(1e4), 0.1)]
    joint = ot.JointDistribution(marginals)
    lives = ot.CompositeRandomVector(model, ot.RandomVector(joint))
    search = getattr(ot, solver)()
    search.setStartingPoint(joint.getMean())
    sorm = ot.SORM(search, ot.ThresholdEvent(lives, ot.Less(), np.log(CYCLES) - 4 * 0.5))
    sorm.run()
    found = sorm.getResult().getEventProbabilityBreitung()
    assert found == pytest.approx(stats.norm.sf(4), rel=1e-3)


def test_the_hessian_that_openturns_gets(panel):
    ot = pytest.importorskip("openturns")
    model = Function(panel, ["C", "load", "threshold"], invalid="nan").to_openturns()
    found = np.array(model.hessian([1e-11, 1e4, 0]))[:, :, 0] * np.outer(*[[1e-11, 1e4, 1]] * 2)
    np.testing.assert_allclose(found / CYCLES, [[2, 3, 0], [3, 12, 0], [0, 0, 0]], atol=1e-5)
    with pytest.raises(Exception, match="C is -1e-11"):
        model(ot.Sample([[-1e-11, 1e4, 0]]))


def test_labelled_samples_are_read_by_name(panel):
    pd, xr = pytest.importorskip("pandas"), pytest.importorskip("xarray")
    f, expected = Function(panel, ["C", "load"]), CYCLES / np.array([8, 2])
    table = pd.DataFrame({"load": [2e4, 1e4], "note": ["a", "b"], "C": [1e-11, 2e-11]})
    assert f(table.iloc[0]) == pytest.approx(expected[0])
    assert f(pd.Series({"load": "20 GN", "C": 1e-11})) == pytest.approx(expected[0])
    assert f.gradient(table.iloc[0]) == pytest.approx(-expected[0] * np.array([1e11, 1.5e-4]))
    numeric = table[["load", "C"]]
    for found in f(table), f(xr.DataArray(numeric)), f(pd.DataFrame(table[["C", "load"]].values)):
        np.testing.assert_allclose(found, expected)
    np.testing.assert_allclose(Function(panel, f.inputs, layout="columns")(numeric.T), expected)
    with pytest.raises(cl.InputError, match="wrong axis"):
        f(numeric.T)
    with pytest.raises(cl.InputError, match=r"each of \['C', 'load'\] once"):
        f(pd.Series({"load": 1e4, "c": 1e-11}))


def test_a_label_for_an_input_that_is_held_fixed_is_not_dropped_in_silence():
    pandas = pytest.importorskip("pandas")
    part = cl.MiddleTension(width=0.2, thickness=0.005, load=0.1)
    f = Function(cl.fatigue_life(part, cl.Paris(1e-11, 3), 0.001, 0.04, load_ratio=0), ["a0"])
    assert f(pandas.Series({"batch": 7, "a0": 0.002})) == f([0.002])
    with pytest.warns(cl.ModelWarning, match="load, which this function holds fixed"):
        f(pandas.Series({"load": 0.2, "a0": 0.002}))


def test_one_sample_is_a_row_of_the_table_in_any_form():
    part = cl.CompactTension(width=0.05, thickness=0.01, load=0.005)
    life = cl.fatigue_life(part, cl.Paris(1e-11, 3), 0.015, 0.04, load_ratio=0, toughness=60)
    # The names are not in the formula's own order, and there are enough rows to compile it.
    names, rng = ["m", "a0", "load"], np.random.default_rng(0)
    x = rng.uniform([2.5, 0.011, 0.002], [4, 0.035, 0.009], (400, 3))
    for options in {}, {"floor": 1e3, "cap": 1e5}, {"log": True}:
        f = Function(life, names, **options)
        table = f(x).tolist()
        assert [f(row) for row in x] == [f(tuple(row.tolist())) for row in x] == table
        assert [f(load=load, m=m, a0=a0) for m, a0, load in x] == table
        assert pickle.loads(pickle.dumps(f))(x[0]) == table[0]
    assert -np.inf in table
    assert f([3, 0.015, 0.005]) == np.log(life.cycles)


def test_one_sample_is_refused_and_warned_of_like_a_table(panel):
    f = Function(panel, ["C", "af"])
    with pytest.raises(cl.InputError, match="C is -1"):
        f([-1.0, 0.01])
    with pytest.raises(cl.InputError, match="must be a real number"):
        f(np.array([True, True]))
    with pytest.raises(cl.InputError, match="each of C, af by name"):
        f(C=1e-11, a0=0.01)
    assert np.isnan(Function(panel, ["C", "af"], invalid="nan")([-1.0, 0.01]))
    for _ in range(2):
        with pytest.warns(cl.ModelWarning, match="range ends before af"):
            f([1e-11, 1e6])
    assert f(C=1e-11, af="10 mm") == f([1e-11, 0.01])
