"""Heat flow through a wall, against the series solutions, and a crack in a shocked wall."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import j0, j1, y0, y1

import cracklife as cl
from cracklife import fe

WALL = 0.04
#: A Fourier number of 1 takes an hour, and E α / (1 - ν) is 4 MPa/K.
STEEL = {
    "wall": WALL,
    "conductivity": 20,
    "density": 8000,
    "specific_heat": 20 * 3600 / 8000 / WALL**2,
    "youngs_modulus": 2e5,
    "expansion": 1.4e-5,
}
PLATE = cl.EdgeCrackedPlate(width=WALL, thickness=0.01, load=0)


def quench(biot, **more):
    options = STEEL | {"film_coefficient": biot * 20 / WALL, "initial_temperature": 120}
    return cl.thermal_transient([0, 2], [20, 20], **options | more)


def roots(function, highest):
    x = np.linspace(1e-6, highest, 20_000)
    changes = np.flatnonzero(np.diff(np.sign(function(x))))
    return np.array([brentq(function, x[i], x[i + 1]) for i in changes])


def plate_series(biot):
    """The eigenvalues, and each term's shape at a unit excess, against depth over the wall."""
    k = roots(lambda k: k * np.sin(k) / biot - np.cos(k), 300)
    return k, lambda x: 2 * np.sin(k) / (k + np.sin(k) * np.cos(k)) * np.cos(k * (1 - x[:, None]))


@pytest.mark.parametrize("biot", [0.1, 10, np.inf])
def test_a_quenched_plate(biot):
    free, flat = quench(biot), quench(biot, stress="restrained")
    (k, shapes), (x, weights) = plate_series(biot), np.polynomial.legendre.leggauss(400)
    depth = free.position / WALL
    for time in (1e-3, 0.02, 0.3, 2):
        excess, inside = (100 * shapes(at) @ np.exp(-(k**2) * time) for at in (depth, (x + 1) / 2))
        mean, bending = inside @ weights / 2, 1.5 * inside @ (x * weights)
        assert flat.profile(time).stress == pytest.approx(4 * (mean - excess), abs=0.15)
        bent = 4 * (mean + bending * (2 * depth - 1) - excess)
        assert free.profile(time).stress == pytest.approx(bent, abs=0.15)
    assert free.temperature[-1] == pytest.approx(20 + excess, abs=0.02)


def test_a_ramp_by_duhamels_integral():
    found = cl.thermal_transient([0, 0.2, 0.5], [300, 100, 100], film_coefficient=2500, **STEEL)
    k, shapes = plate_series(5)
    lag = 1000 * (np.exp(-(k**2) * 0.3) - np.exp(-(k**2) * 0.5)) / k**2
    assert found.temperature[-1] == pytest.approx(
        100 + shapes(found.position / WALL) @ lag, abs=0.03
    )


@pytest.mark.parametrize("side", ["inner", "outer"])
def test_a_quenched_cylinder(side):
    inner, outer, biot = 0.5, 1.5, 8
    wet, dry, sign = (inner, outer, 1) if side == "inner" else (outer, inner, -1)

    def bessel(k, r, first, second):
        return first(k * r) * y1(k * dry) - second(k * r) * j1(k * dry)

    k = roots(lambda k: sign * k * bessel(k, wet, j1, y1) + biot * bessel(k, wet, j0, y0), 80)
    r = np.linspace(inner, outer, 20_001)
    shapes, rings = bessel(k, r[:, None], j0, y0), r * np.gradient(r)
    rings[[0, -1]] /= 2
    excess = 100 * shapes @ (rings @ shapes / (rings @ shapes**2) * np.exp(-(k**2) * 0.05))
    within = np.cumsum(excess * rings) - excess * rings / 2 * (r > inner) * (r < outer)
    mean = 2 * within[-1] / (outer**2 - inner**2)
    exact = {
        "hoop": ((r**2 + inner**2) * mean / 2 + within) / r**2 - excess,
        "axial": mean - excess,
    }
    for kind, stress in exact.items():
        found = quench(biot, inner_radius=inner * WALL, side=side, stress=kind).profile(0.05)
        expected = 4 * np.interp(wet + sign * found.position / WALL, r, stress)
        assert found.stress == pytest.approx(expected, abs=0.15)


def test_a_step_in_the_fluid_and_in_its_film():
    late = cl.thermal_transient(
        [0, 1, 1, 3], [120, 120, 20, 20], film_coefficient=[0, 0, 5000, 5000], **STEEL
    )
    assert late.profile(1.02).stress == pytest.approx(quench(10).profile(0.02).stress, abs=0.1)


def test_the_worst_range_gives_each_crack_its_own_worst_instant():
    shock, a = quench(10), np.linspace(0.002, 0.8, 60) * WALL
    instants = [replace(PLATE, secondary=shock.profile(t)) for t in np.geomspace(1e-3, 0.5, 60)]
    envelope = np.ptp([0 * a, *(cl.stress_intensity(part, a) for part in instants)], axis=0)
    tight, safe = (replace(PLATE, primary=shock.worst_range(x)) for x in (PLATE, None))
    assert cl.stress_intensity(tight, a) == pytest.approx(envelope, abs=0.01 * envelope.max())
    assert (cl.stress_intensity(safe, a) > 0.999 * envelope).all()


def test_a_crack_in_a_shocked_wall_slows_as_it_leaves_the_stressed_skin():
    shock, a = quench(50), np.array([0.02, 0.1, 0.3, 0.5]) * WALL
    hours = shock.time[shock.stress[:, 0].argmax()]
    # The same instant by direct elements, from the temperature. Plane strain gives the 1 - ν.
    corners = (WALL, -0.1), (WALL, 0.1), (0, 0.1), (0, -0.1)
    model = fe.Model(
        outline=[*map(fe.Line, corners)],
        temperature=fe.Table(shock.temperature[shock.time == hours][0], x=shock.position),
        youngs_modulus=2e5,
        expansion=1.4e-5,
        state="plane-strain",
    )
    direct = [fe.solve(replace(model, crack=fe.Crack((0, 0), (x, 0)))).k1 for x in a]
    part = replace(PLATE, primary=shock.profile(hours))
    assert cl.stress_intensity(part, a) == pytest.approx(direct, abs=0.005 * max(direct))
    cycled = replace(PLATE, primary=shock.worst_range(PLATE))
    cycles, length = cl.fatigue_life(cycled, cl.Paris(1e-11, 3), 2e-4, 0.03, load_ratio=0).curve()
    rate = np.diff(length) / np.diff(cycles)
    assert 0.03 * WALL < length[rate.argmax()] < 0.2 * WALL
    assert rate[-1] < 0.25 * rate.max()


def test_a_transient_that_is_cut_short_warns():
    brief = cl.thermal_transient([0, 0.01], [120, 20], film_coefficient=5000, **STEEL)
    with pytest.warns(cl.ModelWarning, match="still growing"):
        brief.worst_range()


@pytest.mark.parametrize(
    ("time", "fluid", "change", "cause"),
    [
        ([0, 2, 1], [1, 2, 3], {}, "time is 1 hours at index 2"),
        ([1, 1], [1, 2], {}, "must go on"),
        ([0, 1], [1, 2, 3], {}, "fluid_temperature has the shape"),
        ([0, 1], [1, 2], {"film_coefficient": np.nan}, "film_coefficient"),
        ([0, 1], [1, 2], {"conductivity": "20 MPa"}, "conductivity"),
        ([0, 1], [1, 2], {"expansion": 14}, "expansion is 14"),
        ([0, 1], [1, 2], {"stress": "hoop"}, "'free' or 'restrained'"),
        ([0, 1e300], [1, 2], {}, "Fourier number"),
    ],
)
def test_bad_transients(time, fluid, change, cause):
    with pytest.raises(cl.InputError, match=cause):
        cl.thermal_transient(time, fluid, **STEEL | {"film_coefficient": 100} | change)
