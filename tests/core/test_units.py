import dataclasses
import pickle

import numpy as np
import pint
import pytest

import cracklife as cl
from cracklife._base.units import parse

u = pint.UnitRegistry()
BARE = cl.CompactTension(width=0.05, thickness=0.0125, load=0.005)


def disc(omega):
    return cl.Disc(
        inner_radius=0.1, outer_radius=0.2, omega=omega, density=7.9 * u("g/cm^3"), edge="inner"
    )


def test_quantities_are_converted_wherever_they_are():
    part = cl.CompactTension(width=50 * u.mm, thickness=1.25 * u.cm, load=5 * u.kN)
    expected = cl.stress_intensity(BARE, [0.02, 0.0254])
    for a in ([20, 25.4] * u.mm, [20 * u.mm, 1 * u.inch], (0.02, 1 * u.inch)):
        assert cl.stress_intensity(part, a) == pytest.approx(expected, rel=1e-14)
    with pytest.raises(cl.InputError, match="a is in kilonewton, but must be in m"):
        cl.stress_intensity(part, 5 * u.kN)


def test_a_speed_needs_an_angle():
    assert disc(3000 * u.rpm).omega == pytest.approx(100 * np.pi)
    assert disc(300 * u("rad/s")).density == pytest.approx(7900)
    for omega in (50 * u.Hz, 3000 / u.minute):
        with pytest.raises(cl.InputError, match=r"omega .* needs an angle"):
            disc(omega)


def test_a_coefficients_unit_depends_on_its_exponent():
    law = cl.Paris.from_units(3.162278e-13, 3, rate="mm/cycle", k="MPa*sqrt(mm)", threshold=100)
    assert (law.C * 1e11, law.threshold) == pytest.approx((1, 10**0.5), rel=1e-6)
    assert pytest.approx(1) == cl.Paris.from_units(1e-8, 3, rate="mm", k="MPa√m").C * 1e11
    assert pytest.approx(1) == cl.Paris(1e-8 * u("mm/cycle/(MPa*m^0.5)^3"), 3).C * 1e11
    assert (
        pytest.approx(1) == cl.Norton.from_units(2.777778e-50, 5, rate="1/s", stress="Pa").A * 1e16
    )
    assert pytest.approx(1) == cl.Norton(2.777778e-50 * u("1/s/Pa^5"), 5).A * 1e16
    growth = cl.CreepGrowth.from_units(2.774e-2, 0.958, rate="mm/h", c_star="N/(mm h)")
    assert growth.b == pytest.approx(0.02075, rel=5e-4)


def test_norton_from_a_reference_rate():
    material = cl.Norton.from_reference(1e-6, 100, [3, 8])
    plain = cl.Norton([1e-12, 1e-22], [3, 8])
    for given in (material, pickle.loads(pickle.dumps(material))):
        ratio = cl.c_star(BARE, 0.02, given, method="reference-stress") / cl.c_star(
            BARE, 0.02, plain, method="reference-stress"
        )
        assert ratio == pytest.approx(1, rel=1e-13)


def test_a_stress_above_10_gpa_is_refused_with_a_hint():
    with pytest.raises(cl.InputError, match=r"nominal stress is 8000000 MPa.*check the units"):
        cl.stress_intensity(cl.CompactTension(width=0.05, thickness=0.0125, load=5000), 0.02)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("152.4mm", "m", 0.1524),
        ("6in", "m", 0.1524),
        ("23.35 kN", "MN", 0.02335),
        ("3000rpm", "rad/s", 100 * np.pi),
        ("30 MPa√m", "MPa*m^0.5", 30),
        ("1000 cycle", "cycle", 1000),
        ("90deg", "rad", np.pi / 2),
        ("2e-3/h", "1/hour", 2e-3),
    ],
)
def test_text_with_a_unit(text, unit, value):
    assert parse(text, unit, "x") == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["152.4", "mm", "1 furlongs!", "1 m^9^9^9", "1 kN", "1,5 mm", "1 m/0", ""]
)
def test_bad_text(text):
    with pytest.raises(cl.InputError, match="--width"):
        parse(text, "m", "--width")


@pytest.mark.parametrize(
    "thing",
    [
        BARE,
        disc(np.linspace(100, 200, 50)),
        cl.rene80(930),
        cl.CreepGrowth(0.02, [0.8, 0.9]),
        cl.Paris(1e-11, 3, delta_k_range=(5, 20), load_ratio=0.1),
        cl.TabulatedLaw([5, 10], [1e-9, 1e-8]),
    ],
)
def test_objects_are_frozen_print_and_pickle(thing):
    copy = pickle.loads(pickle.dumps(thing))
    assert (copy, hash(copy), repr(copy)) == (thing, hash(thing), repr(thing))
    assert repr(thing).startswith(type(thing).__name__)
    assert len(repr(thing)) < 250
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(thing, dataclasses.fields(thing)[0].name, 1.0)


def test_a_scalar_call_follows_its_material_and_leaves_the_part_picklable():
    first, second = (
        cl.c_star(BARE, 0.02, cl.Norton(A, 5), method="reference-stress") for A in (1, 2)
    )
    assert second == 2 * first
    assert pickle.loads(pickle.dumps(BARE)) == BARE
