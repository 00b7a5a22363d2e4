"""K under a profile of stress, against direct solves, closed forms and published tables."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

import cracklife as cl

UNIFORM = cl.Profile([0, 2], [100, 100])
PLATE = cl.EdgeCrackedPlate(width=1, thickness=1, load=0)
PANEL = cl.MiddleTension(width=2, thickness=1, load=0)


def ring(ratio, edge="inner", cracks=1, **more):
    """With a wall of 1 m."""
    inner = ratio / (1 - ratio)
    sizes = {"inner_radius": inner, "outer_radius": inner + 1}
    return cl.Disc(**sizes, omega=0, density=0, edge=edge, cracks=cracks, **more)


def tee(h, w, r, psi, cracks):
    sizes = {"shank_width": 1, "head_height": h, "head_width": w, "fillet_radius": r}
    return cl.TSection(
        **sizes, stress=0, loading="remote", cracks=cracks, secondary=UNIFORM, psi=psi
    )


def power(k):
    x = np.linspace(0, 1, 1001)
    return cl.Profile(x, x**k)


#: Each part with its deepest crack.
PARTS = {
    "plate": (PLATE, 0.8),
    "panel": (PANEL, 0.95),
    **{
        f"{edge}-{cracks}-{ratio}": (ring(ratio, edge, cracks), 0.7)
        for edge in ("inner", "outer")
        for cracks, ratio in [(1, 0.1), (2, 0.3), (1, 0.95)]
    },
    "tee": (tee(1.0, 2.0, 0.1, 0.6, 1), 0.2),
    "shallow-tee": (tee(0.5, 3.0, 0.05, 1.2, 2), 0.2),
}


@pytest.mark.parametrize("name", PARTS)
def test_a_narrow_band_of_stress_anywhere_on_the_crack_is_within_1_percent(name):
    """Any profile is a sum of such bands, so the worst of them bounds the error of all."""
    part, deepest = PARTS[name]
    for a in (0.02 * deepest, 0.5 * deepest, deepest):
        for place in (0.02, 0.25, 0.55, 0.8, 0.93, 0.985):
            band = cl.Profile(
                a * np.array([0, place - 0.015, place, place + 0.014, 1]), [0, 0, 1, 0, 0]
            )
            loaded = replace(part, secondary=band)
            direct = cl.stress_intensity(loaded, a, method="fe")
            assert cl.stress_intensity(loaded, a) == pytest.approx(direct, rel=0.01), (a, place)


def test_a_steep_kinked_profile_of_both_signs():
    x, stress = [0, 0.01, 0.05, 0.050001, 0.3, 1], np.array([500, -100, 50, 300, -200, 100])
    a = np.array([0.005, 0.02, 0.0501, 0.2, 0.45, 0.8])
    part, dense = replace(PLATE, primary=cl.Profile(x, stress)), np.linspace(0, 1, 5001)
    size = cl.Profile(dense, abs(np.interp(dense, x, stress)))
    miss = cl.stress_intensity(part, a) - cl.stress_intensity(part, a, method="fe")
    assert (abs(miss) < 0.002 * cl.stress_intensity(replace(PLATE, primary=size), a)).all()


@pytest.mark.parametrize("role", ["primary", "secondary"])
def test_a_uniform_profile_gives_the_parts_own_k(role):
    x = np.linspace(1e-4, 0.8, 200)
    for part in PLATE, PANEL:
        own = cl.stress_intensity(replace(part, load=100 * part.width), x)
        assert cl.stress_intensity(replace(part, **{role: UNIFORM}), x) == pytest.approx(
            own, rel=3e-3
        )


@pytest.mark.parametrize("edge", ["inner", "outer"])
@pytest.mark.parametrize("cracks", [1, 2])
@pytest.mark.parametrize("ratio", [0.1, 0.4, 0.9])
def test_lames_hoop_stress_as_a_profile_gives_a_discs_own_k(edge, cracks, ratio):
    part, x, a = ring(ratio, edge, cracks), np.linspace(0, 1, 2001), np.linspace(1e-3, 0.7, 50)
    r = part.inner_radius + (x if edge == "inner" else 1 - x)
    hoop = cl.Profile(x, 10 * (1 + (part.inner_radius / r) ** 2) / (1 - ratio**2))
    own = cl.stress_intensity(replace(part, rim_stress=10), a)
    assert cl.stress_intensity(replace(part, secondary=hoop), a) == pytest.approx(own, rel=3e-3)


def test_a_short_middle_crack_has_the_exact_weight_function_of_an_infinite_plate():
    x, stress, a = [0, 3e-4, 4e-4, 1e-3], [100, -50, 200, 0], 8e-4

    def weighted(angle):
        return np.interp(a * np.sin(angle), x, stress)

    exact = 2 * np.sqrt(a / np.pi) * quad(weighted, 0, np.pi / 2, points=np.arcsin([3 / 8, 0.5]))[0]
    part = replace(PANEL, secondary=cl.Profile(x, stress))
    assert cl.stress_intensity(part, a) == pytest.approx(exact, rel=1e-3)


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def influence(part, a, k):
    return cl.stress_intensity(replace(part, secondary=power(k)), a) / (a**k * np.sqrt(np.pi * a))


def test_api_579s_coefficients_of_an_edge_crack(data):
    """Its G4 is 2.5 % from that of Wu and Carlsson's weight function, and is left out."""
    for row in rows(data / "service" / "edge_crack_influence.csv")[1:]:
        # At a/W = 0.8 the table's G0 is itself over 1 % below Tada's formula and our elements.
        error = 0.02 if float(row["a_over_w"]) < 0.8 else 0.035
        found = [influence(PLATE, float(row["a_over_w"]), k) for k in range(4)]
        assert found == pytest.approx([float(row[f"G{k}"]) for k in range(4)], rel=error)


def test_wu_and_carlssons_weight_function(data):
    x, stress = [0, 0.04, 0.1, 0.3, 1], [300, 20, 150, 40, 90]
    for row in rows(data / "service" / "edge_crack_weight_function.csv")[1:-1]:
        a, beta = float(row["a_over_w"]), [float(row[f"beta{i}"]) for i in range(1, 6)]

        def weighted(v, a=a, beta=beta):
            return np.interp(a * (1 - v * v), x, stress) * np.polyval(beta[::-1], v * v)

        published = np.sqrt(2 * a / np.pi) * quad(weighted, 0, 1, limit=200, epsrel=1e-5)[0]
        found = cl.stress_intensity(replace(PLATE, primary=cl.Profile(x, stress)), a)
        assert found == pytest.approx(published, rel=0.015)


def test_api_579s_coefficients_of_a_ring(data):
    """Its G4 has known misprints, and is left out."""
    misses = []
    for row in rows(data / "api579_ring_radial_crack.csv"):
        ratio, a = 1 / (1 + float(row["t_over_ri"])), float(row["a_over_t"])
        if ratio <= 0.95 and 0 < a <= 0.7:
            part = ring(ratio, row["crack"])
            misses += [influence(part, a, k) / float(row[f"G{k}"]) - 1 for k in range(4)]
    assert len(misses) > 100
    assert np.median(np.abs(misses)) < 0.005
    assert np.abs(misses).max() < 0.03


def test_a_fixed_shape_and_an_array_of_shapes_agree():
    """One takes a single spline, and the other weighs the profile's integrals at each point."""
    x = np.linspace(0, 1, 300)
    profile, a = cl.Profile(x, 100 * np.sin(20 * x)), np.linspace(1e-3, 0.8, 200_000)
    fixed = cl.stress_intensity(replace(PLATE, secondary=profile), a)
    each = cl.stress_intensity(replace(PLATE, width=np.ones_like(a), secondary=profile), a)
    assert abs(fixed - each).max() < 1e-7 * abs(each).max()


def test_a_noisy_profile_of_many_points():
    x = np.linspace(0, 1, 3000)
    part = replace(PLATE, secondary=cl.Profile(x, np.random.default_rng(1).normal(100, 50, 3000)))
    direct = cl.stress_intensity(part, 0.3, method="fe")
    assert cl.stress_intensity(part, 0.3) == pytest.approx(direct, rel=2e-3)
