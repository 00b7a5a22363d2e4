"""Lives that are read from a table of their integral, against SciPy and against single lives."""

import numpy as np
import pytest
from scipy.integrate import quad

import cracklife as cl

LAW, STEEL = cl.CreepGrowth(0.02, 0.9), cl.Norton.from_reference(1e-6, 100, 11)


def disc(inner_radius=0.1, omega=300):
    return cl.Disc(
        inner_radius=inner_radius, outer_radius=0.25, omega=omega, density=8000, edge="inner"
    )


def integrated(rate, a0, af):
    """The integral of da / rate(a), in ln a and from a0, so that a short span keeps its digits."""
    span = np.log1p((af - a0) / a0)
    return quad(lambda u: a0 * np.exp(u) / rate(a0 * np.exp(u)), 0, span, epsabs=0, epsrel=1e-11)[0]


def hours(part, a0, af):
    return integrated(lambda a: LAW.b * cl.c_star(part, a, STEEL) ** LAW.q, a0, af)


def test_one_design_is_good_to_1e_8_however_near_its_ends():
    af = 0.1
    a0 = np.array([1e-8, 1e-5, 0.002, 0.03, 0.09, af * (1 - 1e-6)])
    exact = [hours(disc(), a, af) for a in a0]
    np.testing.assert_allclose(cl.creep_life(disc(), STEEL, LAW, a0, af).hours, exact, rtol=1e-8)
    assert cl.creep_life(disc(), STEEL, LAW, [af, 0.01], af).hours[0] == 0


def test_a_crack_shorter_than_the_table_is_integrated():
    found = cl.creep_life(disc(), STEEL, LAW, [1e-13, 1e-3], 0.05).hours
    np.testing.assert_allclose(found, [hours(disc(), a, 0.05) for a in (1e-13, 1e-3)], rtol=1e-5)


@pytest.mark.parametrize("kind", [cl.CompactTension, cl.MiddleTension])
def test_a_specimens_fatigue_lives_keep_their_1e_8(kind):
    part, law = kind(width=0.05, thickness=0.01, load=0.005), cl.Paris(1e-11, 3.7)
    low, high = (0.0101, 0.0487) if kind is cl.CompactTension else (1e-5, 0.0237)
    a0 = np.linspace(low, high, 40)[:-1]
    exact = [integrated(lambda a: 1e-11 * cl.stress_intensity(part, a) ** 3.7, a, high) for a in a0]
    found = cl.fatigue_life(part, law, a0, high, load_ratio=0).cycles
    np.testing.assert_allclose(found, exact, rtol=1e-8)


def test_an_axis_of_a0_gets_a_table_for_each_design():
    bores, a0 = np.linspace(0.05, 0.15, 300), np.geomspace(1e-4, 0.05, 70)
    grid = cl.creep_life(disc(bores[:, None]), STEEL, LAW, a0, 0.06, threads=1).hours
    for i in 0, 171, 299:
        np.testing.assert_array_equal(
            grid[i], cl.creep_life(disc(bores[i]), STEEL, LAW, a0, 0.06).hours
        )
    threaded = cl.creep_life(disc(bores[:, None]), STEEL, LAW, a0, 0.06, threads=3).hours
    np.testing.assert_array_equal(threaded, grid)
    turned = cl.creep_life(disc(bores), STEEL, LAW, a0[:, None], 0.06).hours
    np.testing.assert_allclose(turned.T, grid, rtol=1e-5)


def test_scattered_samples_do_not_depend_on_their_neighbours():
    random = np.random.default_rng(0)
    a0, omega = random.uniform(1e-3, 0.04, 3000), random.uniform(200, 900, 3000)

    def lives(chosen, **ends):
        return cl.creep_life(disc(omega=omega[chosen]), STEEL, LAW, a0[chosen], 0.1, **ends).hours

    for ends in {}, {"toughness": 60}:
        np.testing.assert_array_equal(lives(slice(None), **ends)[5:8], lives(slice(5, 8), **ends))


def test_the_tolerable_crack_and_the_gradient_agree_with_the_table():
    a0 = np.geomspace(1e-3, 0.05, 9)
    life = cl.creep_life(disc(), STEEL, LAW, a0, 0.1)
    one = cl.creep_life(disc(), STEEL, LAW, 0.01, 0.1)
    np.testing.assert_allclose(cl.tolerable_crack(one, life.hours), a0, rtol=1e-8)
    ahead, behind = (
        cl.creep_life(disc(), STEEL, LAW, a0 * k, 0.1).hours for k in (1.00001, 0.99999)
    )
    np.testing.assert_allclose(life.gradient()["a0"], (ahead - behind) / (2e-5 * a0), rtol=1e-6)
