"""Temperature-dependent laws, their fits, and the shipped alloys."""

import pickle
from dataclasses import replace

import numpy as np
import pint
import pytest
from scipy.stats import linregress

import cracklife as cl

RS = {"method": "reference-stress"}
PART = cl.CompactTension(width=0.05, thickness=0.025, load=0.007)
LAW = cl.CreepGrowth(0.02, 0.9)
HOT = cl.ArrheniusNorton(A0=3e-2, n=7, activation_energy=330, temperature=600)
ROWS = np.array([550, 620, 700])
TABLE = cl.TabulatedNorton(ROWS, HOT.at(ROWS).A, [7, 7, 7], temperature=600)


def c_star(material):
    return cl.c_star(PART, 0.022, material, **RS)


@pytest.mark.parametrize("material", [HOT, TABLE])
def test_temperature_is_an_axis_that_follows_arrhenius(material):
    celsius = np.array([550, 600, 620, 655.5, 700])
    plain = cl.Norton(3e-2 * np.exp(-330e3 / 8.314462618 / (celsius + 273.15)), 7)
    kelvin = pint.UnitRegistry().Quantity(celsius + 273.15, "K")
    np.testing.assert_allclose(c_star(material.at(celsius)), c_star(plain), rtol=1e-8)
    np.testing.assert_allclose(material.at(kelvin).A, plain.A, rtol=1e-8)
    slope = cl.c_star_gradient(PART, 0.022, material, **RS)["temperature"] / c_star(material)
    assert slope == pytest.approx(330e3 / 8.314462618 / 873.15**2)
    assert pickle.loads(pickle.dumps(material)) == material != material.at(601)
    assert "temperature=600.0" in repr(material)


def test_a_table_is_not_extrapolated_and_an_arrhenius_law_warns():
    with pytest.raises(
        cl.InputError, match="temperature is 701 °C at index 1, but must be from 550"
    ):
        c_star(TABLE.at([600, 701]))
    with pytest.warns(cl.ModelWarning, match="temperature leaves"):
        c_star(replace(HOT, temperature_range=(500, 550)))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (([600], [1e-20], [5]), "2 to 100"),
        (([600, 600], [1e-20] * 2, [5, 5]), "index 1.*rising"),
        (([600, 700], [1e-20, 0], [5, 5]), "coefficients is 0.0 at index 1"),
        (([600, 700], [1e-20] * 2, [5]), "one value for each"),
    ],
)
def test_bad_tables_are_refused(columns, message):
    with pytest.raises(cl.InputError, match=message):
        cl.TabulatedNorton(*columns, temperature=600)


def test_a_fit_at_one_temperature_is_scipys_regression():
    stress = np.array([80.0, 100, 120, 150, 180, 200])
    rate = 1e-20 * stress**7 * np.exp(np.random.default_rng(0).normal(0, 0.2, 6))  # synthetic
    fit, line = cl.fit_norton(stress, rate), linregress(np.log(stress), np.log(rate))
    assert (fit.material.n, np.log(fit.material.A)) == pytest.approx((line.slope, line.intercept))
    assert fit.n_limits[1] - line.slope == pytest.approx(2.776445 * line.stderr)
    assert fit.material.stress_range == (80, 200)


def test_a_fit_recovers_the_activation_energy():
    stress, celsius = np.array([80, 120, 160] * 2), np.repeat([550, 650], 3)
    fit = cl.fit_norton(stress, HOT.at(celsius).A * stress**7.0, celsius)
    found = fit.material
    assert (found.A0, found.n, found.activation_energy) == pytest.approx((3e-2, 7, 330))
    assert found.temperature_range == (550, 650)
    assert fit.scatter < 1e-10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([100, 100, 100], [1e-5, 2e-5, 3e-5]), "stresses that differ"),
        (([100, 200], [1e-5, 1e-3]), "3 or more"),
        (([100, 150, 200], [1e-5, 0, 1e-3]), "rate is 0.0 at index 1"),
        (([100, 150, 200], [1e-3, 1e-4, 1e-5]), "n from 1"),
        (([100, 150, 200], [1e-5, 1e-4]), "shape"),
        (([], []), "3 or more"),
    ],
)
def test_bad_tests_are_refused(arguments, message):
    with pytest.raises(cl.InputError, match=message):
        cl.fit_norton(*arguments)


def test_the_ductility_estimate_brackets_the_measured_law_of_316():
    """The tests at 600 °C of ICF13 paper 1381 (2013), whose steel had a ductility of 27 %."""
    laws = [cl.CreepGrowth.from_ductility(0.27, state=f"plane-{x}") for x in ("stress", "strain")]
    slow, fast = (law.b * 1e-4**law.q for law in laws)
    assert slow / 2 < 0.02075 * 1e-4**0.958 < fast == pytest.approx(30 * slow)
    with pytest.raises(cl.InputError, match=r"20 % is 0\.2"):
        cl.CreepGrowth.from_ductility(27, state="plane-stress")


def rupture_time(material, rupture, stress):
    """That of a wide panel whose crack never starts."""
    panel = cl.MiddleTension(width=2e7, thickness=1, load=2e7 * np.asarray(stress))
    return cl.creep_life(panel, material, LAW, 1e-3, rupture=rupture, incubation=1e30, **RS).hours


@pytest.mark.parametrize(("name", "stress"), [("316H", 68), ("740H", 301), ("282", 327)])
@pytest.mark.filterwarnings("ignore:the transition time")
def test_an_alloys_two_laws_agree_with_monkman_and_grant(name, stress):
    """The stress is that for rupture in 10,000 h at 700 °C. Rate × time is a plausible strain."""
    alloy = cl.alloy(name)
    material = alloy.norton(700)
    hours = rupture_time(material, alloy.rupture(), stress)
    assert hours == pytest.approx(1e4, rel=0.05)
    assert 0.002 < material.A * stress**material.n * hours < 0.1
    assert hours / 30 < rupture_time(material, alloy.rupture("lower"), stress) < hours


def test_an_alloys_table_keeps_its_sources_formula_between_rows():
    shear = (178e3 - 9e3 * 0.45) / 2.62
    energy = 1.38064e-20 * (745 + 273.15) / (shear * 2.53e-7**3)
    rate = 1e13 * np.exp((0.103848 * np.log(200 / shear) + 0.015267) / energy)
    material = cl.alloy("740H").norton(745)
    assert material.A * 200**material.n == pytest.approx(rate, rel=1e-3)
    plain = cl.Norton(material.A, material.n, youngs_modulus=material.youngs_modulus)
    times = [cl.transition_time(PART, 0.022, x, **RS) for x in (material, plain)]
    assert times[0] == pytest.approx(times[1], rel=1e-10)


def test_larson_miller_takes_one_temperature_and_must_fall():
    rupture, steel = cl.LarsonMiller([30e3, -4e3], 20), cl.Norton(1e-20, 5)
    expected = 10 ** (22e3 / 873.15 - 20)
    assert rupture_time(HOT, rupture, 100) == pytest.approx(expected)
    assert rupture_time(steel, replace(rupture, temperature=600), 100) == pytest.approx(expected)
    with pytest.raises(cl.InputError, match="needs a temperature"):
        rupture_time(steel, rupture, 100)
    with pytest.raises(cl.InputError, match="leave it out"):
        rupture_time(HOT, replace(rupture, temperature=650), 100)
    with pytest.raises(cl.InputError, match="more stress must shorten"):
        rupture_time(HOT, cl.LarsonMiller([20e3, 4e3, -2e3], 20), 5)
