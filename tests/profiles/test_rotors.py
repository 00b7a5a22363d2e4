"""Rotors: the thin disc's stresses, the true section, and cracks against direct finite elements."""

import csv
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import cracklife as cl
from cracklife import fe

pytestmark = pytest.mark.filterwarnings("ignore:the rotor's (hub|rim) is so thick")

HEAT = {"youngs_modulus": 1.8e5, "expansion": 1.4e-5}
ROTOR = cl.Rotor(
    radius=[0.05, 0.09, 0.14, 0.22, 0.235, 0.25],
    thickness=[0.05, 0.05, 0.02, 0.018, 0.03, 0.03],
    omega=1000,
    density=8200,
    rim_stress=60,
)
HOT = replace(ROTOR, temperature=[500, 510, 540, 640, 670, 700], **HEAT)
#: ρω² is 1 MPa/m².
SPINNING = {"omega": 1000, "density": 1}


def test_the_hyperbolic_disc(data):
    with (data / "part_through" / "hyperbolic_disc_exact.csv").open(encoding="utf-8") as file:
        table = [[*map(float, row)] for row in [*csv.reader(file)][1:]]
    for power, bore, r, *exact in table:
        radius = np.geomspace(bore, 1, 64)
        rotor = cl.Rotor(radius=radius, thickness=0.01 * radius**-power, **SPINNING)
        spun, pulled = (
            cl.rotor_stress(x, r) for x in (rotor, replace(rotor, omega=0, rim_stress=1))
        )
        found = [spun.radial, spun.hoop, pulled.radial, pulled.hoop]
        assert found == pytest.approx(exact, abs=3e-4)


def test_the_disc_of_uniform_strength():
    radius, stress = np.linspace(0, 1, 64), 0.3
    thickness = 0.1 * np.exp(-(radius**2) / (2 * stress))
    rotor = cl.Rotor(radius=radius, thickness=thickness, rim_stress=stress, **SPINNING)
    found = cl.rotor_stress(rotor, np.linspace(0, 1, 41))
    assert np.array([found.hoop, found.radial]) == pytest.approx(stress, rel=5e-4)
    assert cl.burst_margin(rotor, 4 * stress) == pytest.approx(2, rel=5e-4)


def test_a_flat_solid_disc_with_a_linear_temperature():
    rotor = cl.Rotor(radius=[0, 1], thickness=[0.1, 0.1], temperature=[0, 100], **SPINNING, **HEAT)
    r, heat = np.linspace(0.05, 1, 20), 100 * 1.8e5 * 1.4e-5
    found = cl.rotor_stress(rotor, r)
    assert found.radial == pytest.approx(3.3 / 8 * (1 - r**2) + heat * (1 - r) / 3, abs=1e-3 * heat)
    assert found.hoop == pytest.approx(
        (3.3 - 1.9 * r**2) / 8 + heat * (1 - 2 * r) / 3, abs=1e-3 * heat
    )
    assert cl.rotor_mass(rotor) == pytest.approx(0.1 * np.pi)


def by_scipy(rotor, r):
    """The equation of the displacement, by SciPy's adaptive Runge-Kutta rule."""
    nu, spin = rotor.poisson, rotor.density * rotor.omega**2 / 1e6

    def stresses(r, state, loaded):
        heat = loaded * 1.8e5 * 1.4e-5 * np.interp(r, rotor.radius, rotor.temperature)
        radial = state[1] / (r * np.interp(r, rotor.radius, rotor.thickness))
        return radial, state[0] / r - heat + nu * radial, heat

    def slopes(r, state, loaded):
        radial, hoop, heat = stresses(r, state, loaded)
        h = np.interp(r, rotor.radius, rotor.thickness)
        return [radial - nu * hoop + heat, h * (hoop - loaded * spin * r**2)]

    ends, push = (r[0], r[-1]), -rotor.pressure * r[0] * rotor.thickness[0]
    options = {"t_eval": r, "rtol": 1e-10, "atol": 1e-12}
    free, loaded = (
        solve_ivp(slopes, ends, y, args=[k], **options).y for k, y in enumerate([[1, 0], [0, push]])
    )
    pull = rotor.rim_stress * r[-1] * rotor.thickness[-1]
    return stresses(r, loaded + free * (pull - loaded[1, -1]) / free[1, -1], 1)[:2]


@pytest.mark.parametrize("seed", range(30))
def test_rough_profiles_against_an_adaptive_solution(seed):
    generator = np.random.default_rng(seed)
    count = generator.choice([2, 3, 5, 9, 14])
    radius = np.sort([0.1, *generator.uniform(0.1, 1, count - 2), 1])
    rotor = cl.Rotor(
        radius=radius,
        thickness=0.01 * 10 ** generator.random(count),
        temperature=generator.uniform(400, 600, count),
        pressure=30,
        rim_stress=50,
        omega=300,
        density=8000,
        **HEAT,
    )
    r = np.unique([*np.linspace(0.1, 1, 300), *radius])
    found, exact = cl.rotor_stress(rotor, r), np.array(by_scipy(rotor, r))
    assert abs([found.radial, found.hoop] - exact).max() < 5e-3 * abs(exact).max()
    greatest = cl.rotor_stress(rotor)
    assert abs([greatest.radial, greatest.hoop] - exact.max(axis=1)).max() < 5e-3 * abs(exact).max()


def test_mass_and_burst_margin_over_an_array_of_profiles():
    web = np.linspace(0.002, 0.02, 7)
    rotor = replace(ROTOR, thickness=[0.02, 0.02, web, web, 0.02, 0.02], rim_stress=200)
    r = np.linspace(0.05, 0.25, 20001)
    for i, (mass, margin) in enumerate(
        zip(cl.rotor_mass(rotor), cl.burst_margin(rotor, 1200), strict=True)
    ):
        h = np.interp(r, rotor.radius, [0.02, 0.02, web[i], web[i], 0.02, 0.02])
        area, moment = (np.cumsum((h * r**k)[::-1])[::-1] * 1e-5 for k in (0, 2))
        load = 8200 * moment + 200 * 0.25 * 0.02
        assert mass == pytest.approx(2 * np.pi * 8200 * (h * r).sum() * 1e-5, rel=3e-4)
        bursting = max(load[0] / area[0], (load / (h * r + area)).max())
        assert margin == pytest.approx(np.sqrt(1200 / bursting), rel=5e-4)


@pytest.mark.parametrize("edge", ["inner", "outer"])
def test_a_flat_rotor_is_a_disc(edge):
    loads = {"omega": 800, "density": 8000, "pressure": 40, "rim_stress": 30, "edge": edge}
    disc = cl.Disc(inner_radius=0.06, outer_radius=0.25, **loads)
    rotor, a = (
        cl.Rotor(radius=[0.06, 0.25], thickness=[0.02, 0.02], **loads),
        np.linspace(1e-3, 0.055, 9),
    )
    assert cl.stress_intensity(rotor, a) == pytest.approx(cl.stress_intensity(disc, a), rel=2e-3)
    assert cl.reference_stress(rotor, a) == pytest.approx(cl.reference_stress(disc, a), rel=1e-5)
    steel = cl.Norton(1e-18, 5)
    solved = [cl.c_star(part, 0.02, steel, method="fe") for part in (rotor, disc)]
    assert solved[0] == pytest.approx(solved[1], rel=2e-3)


@pytest.mark.parametrize(
    "rotor", [ROTOR, HOT, replace(HOT, cracks=2, pressure=50), replace(ROTOR, edge="outer")]
)
def test_a_short_cracks_k_and_reference_stress_against_the_elements(rotor):
    a = np.array([5e-4, 2e-3, 6e-3])
    assert cl.stress_intensity(rotor, a) == pytest.approx(
        cl.stress_intensity(rotor, a, method="fe"), rel=0.02
    )
    assert (
        0.99
        < cl.reference_stress(rotor, a[-1]) / cl.reference_stress(rotor, a[-1], method="fe")
        < 1.15
    )


def test_a_long_crack_warns_and_a_longer_one_is_refused():
    with pytest.warns(cl.ModelWarning, match="long beside the rotor's changes of thickness"):
        found = cl.stress_intensity(ROTOR, 0.04)
    assert found == pytest.approx(cl.stress_intensity(ROTOR, 0.04, method="fe"), rel=0.15)
    with pytest.raises(cl.InputError, match="equivalent ring"):
        cl.stress_intensity(ROTOR, 0.06)


def test_a_rim_crack_in_a_rotor_without_a_bore():
    rotor = cl.Rotor(radius=[0, 0.2], thickness=[0.02, 0.02], omega=800, density=8000, edge="outer")
    for part in rotor, replace(rotor, cracks=2):
        assert cl.stress_intensity(part, 0.01) == pytest.approx(
            cl.stress_intensity(part, 0.01, method="fe"), rel=0.01
        )
    with pytest.raises(cl.InputError, match="no inner crack"):
        cl.stress_intensity(replace(rotor, edge="inner"), 0.01)


def test_the_elements_thermal_k_is_that_of_the_uncracked_stress_on_the_faces():
    """Bueckner's principle ties the integral's terms for heat and taper to those for the faces."""
    x, a = np.linspace(0, 0.2, 2001), np.array([0.02, 0.06, 0.1])
    hoop = cl.Profile(x, cl.rotor_stress(HOT, 0.05 + x).hoop)
    pressed = replace(ROTOR, omega=0, rim_stress=0, secondary=hoop)
    direct = cl.stress_intensity(HOT, a, method="fe")
    assert cl.stress_intensity(pressed, a, method="fe") == pytest.approx(direct, rel=3e-3)


def test_c_star_in_a_taper_is_the_same_on_every_contour():
    found = fe.solve(replace(ROTOR, pressure=80), 0.06, cl.Norton(1e-18, 5))
    assert max(found.spread.values()) < 4e-3


@pytest.mark.filterwarnings("ignore:the secondary stress drives")
def test_lives_by_weight_function_and_by_the_elements():
    a, paris = np.geomspace(1e-3, 0.012, 9), cl.Paris(1e-11, 3)
    k = cl.stress_intensity(HOT, a, method="fe")
    table = cl.TabulatedPart(length=a, f=k / np.sqrt(np.pi * a), stress=1)
    cycled = cl.History([cl.Block(1)], [cl.Cycle(secondary_at_minimum=0)])
    steel, slow = cl.Norton(1e-18, 5), cl.CreepGrowth(1e-30, 0.8)
    life = cl.service_life(HOT, steel, slow, cycled, a[0], a[-1], fatigue_law=paris)
    assert life.repeats == pytest.approx(
        cl.fatigue_life(table, paris, a[0], load_ratio=0).cycles, rel=0.02
    )
    growth = cl.CreepGrowth(0.01, 0.8)
    quick, solved = (
        cl.creep_life(HOT, steel, growth, 1e-3, 0.012, method=x) for x in ("fitted", "fe")
    )
    assert 0.5 < quick.hours / solved.hours < 2


def test_a_gradient_by_a_stations_thickness():
    def life(web):
        rotor = replace(HOT, thickness=[0.05, 0.05, web, 0.018, 0.03, 0.03])
        return cl.fatigue_life(rotor, cl.Walker(1e-11, 3, 0.5), 1e-3, 0.01, load_ratio=0)

    slope = (life(0.0201).cycles - life(0.0199).cycles) / 2e-4
    assert life(0.02).gradient(["thickness3"])["thickness3"] == pytest.approx(slope, rel=1e-3)


def test_axisymmetric_elements_give_lames_and_the_long_cylinders_stresses():
    corners = [((2, 0), "end"), ((2, 0.5), ""), ((1, 0.5), "end"), ((1, 0), "bore")]
    model = fe.Model(
        outline=[fe.Line(*corner) for corner in corners],
        state="axisymmetric",
        supports={"end": "y"},
        pressure={"bore": 30},
        omega=1000,
        density=50,
        temperature=fe.Table([20, 120], x=[1, 2]),
        **HEAT,
    )
    profile = fe.solve(model).fields.profile((1, 0.2), (1, 0), (0, 0, 1))
    r, nu = 1 + profile.position, 0.3 / 0.7
    spun = 50 / 8 * ((3 + nu) * (5 + 4 / r**2) - (1 + 3 * nu) * r**2)
    heated = 252 / 0.7 * (((r**2 + 1) * 5 / 18 + r**3 / 3 - r**2 / 2 + 1 / 6) / r**2 - (r - 1))
    assert profile.stress == pytest.approx(10 * (1 + 4 / r**2) + spun + heated, abs=0.5)


def test_the_true_section_agrees_with_a_thin_disc_and_tells_of_a_thick_hub():
    thin = fe.solve_section(replace(HOT, thickness=np.array(HOT.thickness) / 10))
    assert np.abs(thin.thin_disc_error).max() < 3e-3
    stubby = replace(ROTOR, thickness=[0.2, 0.2, 0.02, 0.018, 0.018, 0.018])
    with pytest.warns(cl.ModelWarning, match="the thin disc is off") as caught:
        found = fe.solve_section(stubby)
    assert "at this rotor's bore" in str(caught[0].message)
    assert found.mesh_error < 0.01 < abs(found.thin_disc_error[0])
    with pytest.warns(cl.ModelWarning, match="hub is so thick"):
        cl.rotor_stress(stubby)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"radius": [0.05, 0.04, 0.14, 0.22, 0.235, 0.25]}, "radius2 / radius1"),
        ({"thickness": [0.05, 0.05, 0, 0.018, 0.03, 0.03]}, "thickness3 is 0"),
        ({"thickness": [0.05, 0.05]}, "a value at each of 6 radii"),
        ({"radius": 0.25}, "2 to 64 values"),
        ({"temperature": [20] * 6}, "has no youngs_modulus"),
        (
            {"temperature": [20] * 6, "youngs_modulus": 200, "expansion": 1e-5},
            "youngs_modulus is 200",
        ),
    ],
)
def test_bad_rotors(change, cause):
    with pytest.raises(cl.InputError, match=cause):
        cl.rotor_stress(replace(ROTOR, **change))


def test_a_rotor_of_arrays_pickles_and_compares():
    rotor = replace(HOT, thickness=["50 mm", 0.05, np.array([0.02, 0.03]), 0.018, 0.03, 0.03])
    assert pickle.loads(pickle.dumps(rotor)) == rotor != HOT != ROTOR
    with pytest.raises(cl.InputError, match="is for a rotor"):
        cl.rotor_mass(cl.Disc(inner_radius=0.1, outer_radius=0.2, omega=1, density=1, edge="inner"))


def test_a_material_that_is_colder_than_the_crack_warns():
    alloy = cl.ArrheniusNorton(A0=1e-3, n=5, activation_energy=300, temperature=450)
    with pytest.warns(cl.ModelWarning) as caught:
        cl.creep_life(HOT, alloy, cl.CreepGrowth(0.01, 0.8), 1e-3, 0.01)
    assert any("hotter than its material" in str(x.message) for x in caught)
