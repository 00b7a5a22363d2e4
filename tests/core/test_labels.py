"""xarray and pandas inputs: their units are converted, and their labels are never contradicted."""

import copy
import gc
import pickle

import numpy as np
import pint
import pytest

import cracklife as cl
from cracklife._base import labels as _labels

pd, xr = pytest.importorskip("pandas"), pytest.importorskip("xarray")
u = pint.UnitRegistry()
SIZES = {"width": 0.05, "thickness": 0.0125}
#: K at 5 kN and a/W = 0.2, 0.5 and 0.8, by ASTM E647's formula.
K = np.array([7.645000, 17.278685, 73.700480])
LENGTHS = xr.DataArray([10, 25, 40], {"a": [10, 25, 40]}, attrs={"units": "mm"})
LOADS = xr.DataArray([5, 10], {"load": ["low", "high"]}, attrs={"units": "kN"})
IN_ORDER, SWAPPED = pd.Series({"A": 1.0, "B": 2.0}), pd.Series({"B": 2.0, "A": 1.0})


def k(load, a):
    return cl.stress_intensity(cl.CompactTension(**SIZES, load=load), a)


def test_a_units_attribute_is_converted():
    found = k(LOADS[0], LENGTHS)
    assert type(found) is np.ndarray
    np.testing.assert_allclose(found, K, rtol=1e-6)
    table = pd.DataFrame({"load": [5.0], "a": [25.0]})
    table.attrs["units"] = {"load": "kN", "a": "mm"}
    assert k(table.load, table.a) == pytest.approx(K[1])
    with pytest.raises(cl.InputError, match="load is in millimeter, but must be in MN"):
        k(LENGTHS, 0.02)


def test_a_scans_own_axis_goes_back_in():
    scan = cl.Scan(lambda load: {"k": k(load, 0.025)}, {"load": [5, 10] * u.kN}).to_xarray()
    np.testing.assert_allclose(k(scan["load"], 0.025), scan.k)
    again = cl.Scan(lambda load: {"k": k(load, 0.025)}, {"load": scan["load"]}).to_xarray()
    np.testing.assert_allclose(again.k, scan.k)
    assert (again["load"].values.tolist(), again["load"].units) == ([0.005, 0.01], "MN")


def test_quantities_and_text_in_a_series():
    cycles = np.arange(9) * 1000.0
    lengths = pd.Series([f"{10 + 1e-4 * n} mm" for n in cycles])
    rates = cl.growth_rate(pd.Series([n * u.cycle for n in cycles]), lengths).rate
    np.testing.assert_allclose(rates, 1e-7)
    assert k(pd.Series([5 * u.kN, 5000 * u.N]), 0.025) == pytest.approx(K[1])


def square(dims):
    return xr.DataArray(np.full((2, 2), 0.02), dims=dims)


PIPE = {"outer_diameter": 0.1, "wall": 0.005}
PANEL = cl.MiddleTension(width=0.2, thickness=0.01, load=0.1)
THREE = pd.Series([1.0, 2, 3], ["x", "y", "z"])
CONTRADICTIONS = {
    "other dimensions": lambda: k(LOADS, LENGTHS[:2]),
    "other dimensions and sizes": lambda: k(LOADS, LENGTHS),
    "transposed": lambda: k(square(["x", "y"]), square(["y", "x"])),
    "along the wrong axis": lambda: k(square(["x", "y"])[:, 0], square(["x", "y"])),
    "reversed": lambda: k(LENGTHS.assign_attrs(units="kN")[::-1], LENGTHS),
    "shifted": lambda: k(LENGTHS.assign_attrs(units="kN")[1:], LENGTHS[:2]),
    "series": lambda: k(0.005 * IN_ORDER, 0.01 * SWAPPED),
    "sorted rows": lambda: k(pd.Series([0.005, 0.01]), pd.Series([0.03, 0.02]).sort_values()),
    "series and array": lambda: k(0.005 * IN_ORDER, xr.DataArray(0.01 * SWAPPED)),
    "rows of a frame": lambda: k(0.005 * IN_ORDER, pd.DataFrame(0.02, ["A", "B"], ["p", "q"])),
    "in one part": lambda: cl.CompactTension(width=IN_ORDER, thickness=SWAPPED, load=1),
    "in one law": lambda: cl.Paris.from_units(1e-8 * IN_ORDER, 2 + SWAPPED, rate="mm/cycle"),
    "a converted law": lambda: cl.fatigue_life(
        PANEL, cl.Paris.from_units(1e-8 * IN_ORDER, 3, rate="mm"), 0.001 * SWAPPED, load_ratio=0
    ),
    "a ductility": lambda: cl.creep_life(
        PANEL,
        cl.Norton(1e-16 * SWAPPED, 5),
        cl.CreepGrowth.from_ductility(0.1 * IN_ORDER, state="plane-stress"),
        0.001,
    ),
    "moments": lambda: cl.mixed_mode(
        cl.Pipe.from_moments(**PIPE, torque=1e-3 * IN_ORDER), 0.002 * SWAPPED
    ),
    "readings": lambda: cl.growth_rate(THREE, THREE[::-1], method="secant"),
    "a fit": lambda: cl.fit_paris(THREE, THREE[::-1]),
    "creep tests": lambda: cl.fit_norton(THREE, THREE[::-1]),
    "a table": lambda: cl.TabulatedLaw(THREE, THREE[::-1]),
}


@pytest.mark.parametrize("case", CONTRADICTIONS)
def test_labels_that_contradict_positions_are_refused(case):
    with pytest.raises(cl.InputError, match=r"cracklife\.by_label"):
        CONTRADICTIONS[case]()


def test_labels_that_contradict_nothing_pair_by_position():
    loads, lengths = [0.005, 0.01], [0.025, 0.01]
    for first, second in ([0, 1], [7, 9]), ([0, 1], [1, 5]), ("AB", "XY"), ("AB", "AB"):
        found = k(pd.Series(loads, list(first)), pd.Series(lengths, list(second)))
        np.testing.assert_allclose(found, [K[1], 2 * K[0]], rtol=1e-6)
    np.testing.assert_allclose(k(*xr.broadcast(LOADS, LENGTHS)), [K, 2 * K], rtol=1e-6)
    np.testing.assert_allclose(k(LOADS.expand_dims("a", 1), LENGTHS), [K, 2 * K], rtol=1e-6)


@pytest.mark.parametrize(
    "again", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_labels_outlast_a_copy(again):
    steel = cl.Norton.from_reference(1e-6 * IN_ORDER, 100, 5)
    part = cl.CompactTension(**SIZES, load=0.005 * IN_ORDER)
    assert (again(steel), again(part)) == (steel, part)
    for body, material in (again(part), cl.Norton(1e-16, 5)), (PANEL, again(steel)):
        with pytest.raises(cl.InputError, match="another order"):
            cl.c_star(body, 0.02 * SWAPPED, material)


def test_labels_are_forgotten_with_their_arrays():
    gc.collect()
    before = len(_labels.REMEMBERED)
    k(0.005 * IN_ORDER, 0.01 * IN_ORDER)
    assert len(_labels.REMEMBERED) == before


def test_by_label_crosses_dimensions():
    part = cl.CompactTension(**SIZES, load=LOADS)
    found = cl.by_label(cl.stress_intensity, part, LENGTHS)
    assert (found.dims, found.attrs) == (("load", "a"), {"units": "MPa*m^0.5"})
    np.testing.assert_allclose(found.sel(load="high"), 2 * K, rtol=1e-6)
    np.testing.assert_allclose(cl.by_label(k, a=LENGTHS, load=LOADS).T, found)

    thickness = xr.DataArray([0.0125, 0.025], dims="t")
    part = cl.by_label(cl.CompactTension, width=0.05, thickness=thickness, load=LOADS)
    lengths = (LENGTHS + xr.zeros_like(LOADS[::-1])).assign_attrs(units="mm")
    found = cl.by_label(cl.stress_intensity, part, lengths)
    np.testing.assert_allclose(found.sel(load="high").isel(t=1), K, rtol=1e-6)


def test_by_label_gives_a_life_for_each_row():
    panel = cl.MiddleTension(width=1e4, thickness=0.01, load=1e4 * IN_ORDER)
    law = cl.Paris.from_units(1e-8 * SWAPPED, 3, rate="mm/cycle")
    lives = cl.by_label(cl.fatigue_life, panel, law, "1 mm", "10 mm", load_ratio=0)
    assert lives.cycles.to_dict() == pytest.approx({"A": 776_634.444, "B": 776_634.444 / 16})
    assert lives.attrs["units"] == {"cycles": "cycle", "length": "m"}
    assert "fracture" in lives.attrs["unchecked"]
    assert cl.stress_intensity(panel, lives.length) == pytest.approx([17.72454, 35.44908])


def test_by_label_reaches_into_a_history():
    hot = xr.DataArray([873.15, 893.15], dims="hot", attrs={"units": "K"})
    steel = cl.ArrheniusNorton(A0=100, n=5, activation_energy=300, temperature=600)
    law, crack = cl.CreepGrowth(0.02, 0.9), LENGTHS[:2]

    def life(temperature, a0, call=lambda function, *arguments: function(*arguments)):
        history = cl.History([cl.Block(0.001, temperature=temperature)])
        return call(cl.service_life, PANEL, steel, law, history, a0, 0.05)

    found = life(hot, crack, cl.by_label)
    assert (found.hours.dims, found.hours.units) == (("hot", "a"), "hour")
    np.testing.assert_allclose(found.hours, life([[600], [620]], [0.01, 0.025]).hours)


@pytest.mark.parametrize(
    ("load", "a", "message"),
    [
        (IN_ORDER, pd.Series({"A": 0.02, "C": 0.03}), "other labels"),
        (LOADS, [0.02, 0.03], "without labels"),
        (0.005, 0.02, "no argument has labels"),
    ],
)
def test_by_label_guesses_nothing(load, a, message):
    with pytest.raises(cl.InputError, match=message):
        cl.by_label(k, load, a)
