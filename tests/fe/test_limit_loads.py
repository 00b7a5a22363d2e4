"""Limit loads against exact solutions, and against the theorem that a crack cannot raise one."""

import numpy as np
import pytest

import cracklife as cl


def disc(ratio, **options):
    return cl.Disc(inner_radius=0.25 * ratio, outer_radius=0.25, density=8000, **options)


@pytest.mark.parametrize(("state", "factor"), [("plane-stress", 1), ("plane-strain", 0.75**0.5)])
def test_a_panel_collapses_at_its_net_section(state, factor):
    """With a short crack, the mechanism changes between n = 25 and n = 100."""
    panel, a = cl.MiddleTension(width=1, thickness=1, load=1, state=state), np.array([0.023, 0.06])
    np.testing.assert_allclose(
        cl.reference_stress(panel, a, method="fe"), factor / (1 - 2 * a), rtol=0.007
    )


@pytest.mark.parametrize(
    "part",
    [
        disc(0.225, omega=316, pressure=149, edge="inner"),
        disc(0.3, omega=100, pressure=80, edge="inner", cracks=2, face_pressure=False),
        disc(0.12, omega=200, pressure=100, rim_stress=10, edge="outer"),
    ],
)
def test_a_longer_crack_never_raises_the_limit_load(part):
    a = (0.25 - part.inner_radius) * np.array([1e-4, 0.005, 0.03, 0.1, 0.2, 0.45])
    stress = cl.reference_stress(part, a, method="fe")
    assert (stress / np.maximum.accumulate(stress) > 0.998).all()


@pytest.mark.parametrize(("edge", "factor"), [("inner", 1), ("outer", 0.75**0.5)])
def test_pressure_crushes_a_thick_discs_bore(edge, factor):
    """Past Ro/Ri = 2.96 the bore thickens at p = 2σy/√3 (Nadai). A crack's mouth yields at σy."""
    part = disc(0.15, omega=0, pressure=100, edge=edge)
    for method in "fitted", "fe":
        assert cl.reference_stress(part, 0.001, method=method) == pytest.approx(100 * factor)
