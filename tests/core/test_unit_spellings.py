"""Units as the field writes them. The factors come from the inch and the pound, not from pint."""

import contextlib
import random

import numpy as np
import pint
import pytest

import cracklife as cl
from cracklife import risk
from cracklife._base.units import factor, parse, parse_unit

u = pint.UnitRegistry()
INCH, POUND = 0.0254, 4.4482216152605e-6
KSI = 1000 * POUND / INCH**2
K, C_STAR = "MPa*m^0.5", "MPa*m/hour"
SPELLINGS = {
    (K, 1): "MPa m^1/2|MPa.m0.5|MPa·m^½|MPa m½|MPam1/2|MPa-m^(1/2)|MPa*m**.5|MPa m^0,5|MPa√m|"
    "MPa √(m)|MPa sqrt m|MPa root m|MPasqrt(m)|MN/m^3/2|MNm^-3/2|MN m-3/2|MN·m⁻³ᐟ²|MPA*M^0.5|"
    "Mpa(m)^1/2|MPa\u00a0m^0.5|MPa\\sqrt{m}|MPa m^{1/2}|MN/m^2*m^0.5|MPa⋅m⁰·⁵|MN m^−1.5",
    (K, 1e-3**0.5): "N/mm^3/2|MPa*Sqrt(mm)|N/mm1.5|Nmm-3/2|N/mm²·√mm|N mm^-1.5|MPa mm^1/2",
    (K, KSI * INCH**0.5): "ksi-in^0.5|ksi√in.|KSI SQRT(IN)|ksi-in.^1/2|ksi rt in|ksi-√inch",
    ("MPa", 1): "N/mm2|N/mm²|N mm-2|MN/m2|MPA|mpa|N per square mm",
    ("MPa", KSI / 1000): "psi|lb/in2|lbf/in.^2|lbs/sq in",
    ("MN*m", 1e-3): "kNm|kN m|kN.m|kN-m|KNM",
    ("MN*m", 1e-6): "Nm|N·m|kNmm",
    ("MN*m", POUND * INCH): "in-lb|in.-lbf|lbf in|inlb",
    ("MN", POUND): "lb|lbs|LBF",
    ("MN", 1e-3): "kN|KN|kn",
    ("m", INCH / 1000): "mil|mils|thou",
    ("m", 1e-6): "µm|μm|um|micron",
    ("m", 1e-9): "nm",
    ("m/cycle", 1e-3): "mm/cycle|mm/cyc|mm per cycle|mm cycle-1|MM/CYCLE|mm|m/kcycle",
    ("m/cycle", INCH): "in./cycle",
    (C_STAR, 1e-3): "N/(mm h)|N/mm h|N/mm/h|N/mm·h|kJ/m2h|kJ m-2 h-1|MPa mm/hr|N mm⁻¹ h⁻¹",
    ("1/hour", 3600): "1/s|/s|s-1|s⁻¹|per sec",
    ("1/hour", 0.01): "%/h",
    ("kg/m^3", 1000): "g/cm3|t/m³",
    ("kg/m^3", 0.45359237 / INCH**3): "lb/in3",
    ("rad/s", np.pi / 30): "rpm|RPM|rev/min|r/min",
    ("rad", np.pi / 180): "°|deg|degrees",
}


@pytest.mark.parametrize(("unit", "size"), SPELLINGS)
def test_the_fields_spellings(unit, size):
    for text in SPELLINGS[unit, size].split("|"):
        assert factor(text, unit, text) == pytest.approx(size, rel=1e-12), text
        assert parse(f"2.5 {text}", unit, text) == pytest.approx(2.5 * size, rel=1e-12), text


@pytest.mark.parametrize("text", ["650 °C", "650C", "650 deg C", "650 ℃", "1202 °F", "923.15 K"])
def test_temperatures(text):
    assert parse(text, "degC", "temperature") == pytest.approx(650)


@pytest.mark.parametrize(
    ("text", "unit", "offer"),
    [
        ("MPaa", "MPa", "MPa"),
        ("MPa/m^0.5", K, "MPa*m^0.5"),
        ("ksii√in", K, "ksi in^0.5"),
        ("mm/cylce", "m/cycle", "mm/cycle"),
        ("mn", "MN", "MN"),
        ("kg", "MN", "kgf"),
    ],
)
def test_the_nearest_spelling_is_offered(text, unit, offer):
    with pytest.raises(cl.InputError) as refusal:
        factor(text, unit, "x")
    assert f"is it {offer!r}?" in str(refusal.value)


@pytest.mark.parametrize("text", ["1,5 mm", "1 000 mm", "1 1/2 in", "5 001 mm", "1.000.5 mm"])
def test_a_number_in_pieces_is_refused(text):
    with pytest.raises(cl.InputError, match="must be one number"):
        parse(text, "m", "x")


def test_any_text_is_read_or_refused():
    pieces = [*"mNh^/()-.√120½²⁻°C%,e_ ", "mm", "MPa", "in", "**", "sqrt", "999", "dB"]
    generator, read = random.Random(0), 0
    for _ in range(1500):
        text = "".join(generator.choices(pieces, k=generator.randint(1, 6)))
        with contextlib.suppress(cl.InputError):
            parse_unit(text, "x")
            read += factor(text, "m", "x") >= 0
    assert read > 5


def test_python_takes_text_wherever_a_case_file_does():
    part = cl.MiddleTension(width="200 mm", thickness="0.5 cm", load="100 kN")
    law = cl.Paris("1e-8 mm/cycle/(MPa√m)^3", 3, delta_k_range=("1 MPa√m", "90 MPa m^1/2"))
    life = cl.fatigue_life(part, law, ["1 mm", 0.002], "40 mm", load_ratio="10 %")
    bare = cl.MiddleTension(width=0.2, thickness=0.005, load=0.1)
    expected = cl.fatigue_life(bare, cl.Paris(1e-11, 3), [0.001, 0.002], 0.04, load_ratio=0.1)
    assert life.cycles == pytest.approx(expected.cycles, rel=1e-12)
    assert cl.Paris.from_units(1, 3, k="ksi√in", threshold="5 MPa√m").threshold == 5

    scan = cl.Scan(lambda a: {"k": cl.stress_intensity(bare, a)}, {"a": ["1 mm", "0.2 cm"]})
    assert scan.to_arrays()["k"] == pytest.approx(cl.stress_intensity(bare, [0.001, 0.002]))
    one = cl.fatigue_life(bare, cl.Paris(1e-11, 3), 0.001, 0.04, load_ratio=0)
    drawn = risk.sample(one, {"a0": risk.Uniform("1 mm", "2 mm")}, 100)["a0"]
    assert 0.001 < drawn.min() < drawn.max() < 0.002
    with pytest.raises(cl.InputError, match=r"a is '0\.02', which needs a unit"):
        cl.stress_intensity(bare, "0.02")


def test_a_coefficient_is_a_quantity_for_every_exponent():
    for m in np.round(np.arange(1.5, 6.5, 0.07), 2).tolist():
        given = 1e-9 * u.inch / u.cycle / (u.ksi * u.inch**0.5) ** m
        assert cl.Paris(given, m).C / (1e-9 * INCH / (KSI * INCH**0.5) ** m) == pytest.approx(1)
        n, q = 7 * m, m / 6
        assert cl.Norton(1e-290 / u.s / u.Pa**n, n).A / 10 ** (6 * n - 290) == pytest.approx(3600)
        given = 2 * u.mm / u.hour / (u.N / u.mm / u.hour) ** q
        assert cl.CreepGrowth(given, q).b == pytest.approx(2e-3 * 1000**q)
    with pytest.raises(cl.InputError, match=r"C is in .* must be in m/cycle/\(MPa\*m\^0.5\)\^3.03"):
        cl.Paris(1e-11 * u.m / (u.MPa * u.m**0.5) ** 3.0262, 3.03)
