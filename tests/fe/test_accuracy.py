"""The finite elements against exact solutions, handbooks and an independent program."""

import math

import numpy as np
import pytest

import cracklife as cl
from cracklife import fe
from cracklife._elements import recipes as _recipes
from cracklife._elements.factors import factors
from cracklife._tools.bench import finite_elements as bench
from verification import closed_forms, shapes, tables


@pytest.mark.parametrize(
    ("order", "state"), [(2, "plane-stress"), (3, "plane-stress"), (4, "plane-strain")]
)
def test_a_uniform_stress_is_exact_on_an_irregular_mesh(order, state):
    assert closed_forms.patch_error(order, state) < 1e-6


@pytest.mark.parametrize("order", [2, 3, 4])
def test_stresses_converge_with_the_degree_of_the_elements(order):
    assert closed_forms.convergence_order(order) > order - 0.2


@pytest.mark.parametrize("load", ["omega", "pressure", "rim_stress"])
def test_an_uncracked_disc_has_the_exact_stresses(load):
    assert closed_forms.stress_errors({load: 1})[0].max() < 1e-3


def test_k_meets_the_handbooks():
    near_the_pin = ("Compact tension, a/W = 0.2", "Compact tension, a/W = 0.3")
    for name, ours, known in closed_forms.handbook():
        assert ours == pytest.approx(known, rel=0.03 if name.startswith(near_the_pin) else 5e-3)


def test_k_meets_api_579_in_thick_rings(data):
    rings = tables.groups(data / "api579_ring_radial_crack.csv", "t_over_ri")
    rows = [row for t in (0.5, 1, 3) for row in rings[t,] if row["a_over_t"]]
    assert len(rows) == 20
    assert np.abs([tables.ring_errors(row) for row in rows]).max() < 5e-3


def test_a_very_thin_ring_cracks_as_a_strip_does():
    strip = {"crack": "inner", "t_over_ri": 0.001, "a_over_t": 0.2, "G0": shapes.tada_edge(0.2)}
    assert abs(tables.ring_errors(strip | {f"G{i}": 1 for i in range(1, 5)})[0]) < 5e-3


def test_a_short_bore_crack_feels_the_body_force_on_every_contour():
    disc = cl.Disc(inner_radius=0.25, outer_radius=0.5, omega=300, density=7840, edge="inner")
    found = fe.solve(disc, 2e-5)
    assert found.nominal_stress == pytest.approx(153.2475)
    expected = 1.1215 * 153.2475 * math.sqrt(math.pi * 2e-5)
    assert found.tips[0].contours["k1"] == pytest.approx([expected] * 3, rel=5e-4)


@pytest.mark.parametrize(("state", "share"), [("plane-stress", 1), ("plane-strain", 0.75)])
def test_a_small_centre_crack_at_n_1_has_h_of_pi(state, share):
    panel = cl.MiddleTension(width=1, thickness=1, load=1, state=state)
    assert fe.solve(panel, 1e-3, cl.Norton(1, 1)).h == pytest.approx(share * math.pi, rel=1e-3)


# From an independent finite-element program.
@pytest.mark.parametrize(
    ("case", "n", "f", "h"),
    [
        (("inner", 1, "rotation", 0.5, 0.1), 5, 1.0399, 1.2538),
        (("outer", 1, "rotation", 0.5, 0.3), 8, 0.71789, 1.8973),
        (("inner", 2, "pressure", 0.7, 0.5), 8, 1.8936, 187),
        (("outer", 2, "rim", 0.7, 0.5), 8, 1.6982, 155.16),
        (("inner", 1, "pressure_and_faces", 0.7, 0.5), 5, 2.2661, 103.2),
        (("inner", 1, "rotation", 0.95, 0.01), 8, 1.1214, 8.7654),
        (("projection", 0.5, 3, 0.05, 2, 0.04, 55, 55), 8, 9.7263, 9.4503e6),
        (("remote", 3, 3, 0.05, 2, 0.1, 45, 60), 3, 1.0386, 2.83),
    ],
)
def test_the_default_mesh_agrees_with_another_program(case, n, f, h):
    part, a, angles = (tables.cracked_disc if len(case) == 5 else tables.cracked_tee)(*case)
    found = fe.solve(part, a, cl.Norton(1, n), error_estimate=False, **angles)
    assert found.f * math.hypot(1, found.k2 / found.k1) == pytest.approx(f, rel=1e-3)
    assert found.h == pytest.approx(h, rel=0.01)
    assert max(found.spread.values()) < 5e-3


@pytest.mark.parametrize(
    ("shape", "kt", "psi"),
    [(("projection", 0.5, 3, 0.05), 18.009, 54.5), (("remote", 3, 1.5, 0.2), 1.8612, 13)],
)
def test_kt_and_its_place_agree_with_another_program(shape, kt, psi):
    found = fe.solve(tables.t_section(*shape))
    assert found.kt == pytest.approx(kt, rel=2e-3)
    assert math.degrees(found.psi) == pytest.approx(psi, abs=1)


@pytest.mark.parametrize(
    ("shape", "a", "n", "psi", "h"),
    [
        (("projection", 0.8, 2.7, 0.07, 1), 0.1, 3, 54, 131.2),
        (("projection", 3, 3, 0.2, 2), 0.01, 8, 8, 13.672),
        (("remote", 3, 3, 0.05, 1), 0.1, 8, 0, 17.858),
    ],
)
def test_the_worst_crack_agrees_with_another_program(shape, a, n, psi, h):
    worst = fe.worst_crack(tables.t_section(*shape), a, cl.Norton(1, n))
    assert worst.solution.h == pytest.approx(h, rel=0.01)
    assert math.degrees(worst.psi) == pytest.approx(psi, abs=4)


def test_c_star_is_the_release_of_load_power():
    loads = _recipes.disc_loads(spin=1, pressure=0.2, face_pressure=0.2)

    def recipe(a):
        return _recipes.disc(0.5, a, "inner", 1, loads)

    assert abs(closed_forms.power_release(recipe, 0.15, 5, 2)) < 2e-3


@pytest.mark.parametrize("state", ["plane-stress", "plane-strain"])
def test_the_limit_load_of_middle_tension_is_exact(state):
    panel = cl.MiddleTension(width=0.1, thickness=0.01, load=0.05, state=state)
    exact = 100 * (1 if state == "plane-stress" else math.sqrt(3) / 2)
    assert cl.reference_stress(panel, 0.025, method="fe") == pytest.approx(exact, rel=5e-3)


def test_a_deep_hinge_in_plane_strain_varies_smoothly_with_n():
    n = [3.0, 5.0, 7.0, 10.0, 20.0]
    slopes = np.diff(np.log(tables.h1("single_edge_bend", True, 0.875, n))) / np.diff(n)
    assert (slopes < 0).all()
    assert (np.diff(slopes) > 0).all()


def test_both_sides_of_the_benchmark_reach_one_per_cent():
    pytest.importorskip("skfem")
    for c_star in bench.our_c_star(), bench.scikit_fem_c_star():
        assert c_star / bench.A == pytest.approx(1.2538, rel=0.01)


def test_a_short_crack_in_a_thin_ring_does_not_depend_on_the_exponent_before():
    """Rounding leaves forces unbalanced there, which a small step in n could pass over."""
    loads = _recipes.disc_loads(0.13755, 0.03509, 0.0, 0.009256)
    for a in 0.001117, 0.000237:
        model = _recipes.disc(0.95, a, "outer", 1, loads)
        alone = factors(model, a, [11.55], poisson=None).h[0]
        for before in 9.5, 10.2, 10.71, 11.2:
            stepped = factors(model, a, [1.62, 3.19, 3.954, before, 11.55], poisson=None).h[-1]
            assert stepped == pytest.approx(alone, rel=0.01)
