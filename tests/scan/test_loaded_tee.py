"""A T-section that is given its load is the one whose stress is P/(B d)."""

import ctypes
import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

import cracklife as cl
from cracklife import embed, fe, risk
from cracklife.cli import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "tee_scan.toml"
SHAPE = {"shank_width": 0.02, "head_width": 0.05, "head_height": 0.02, "fillet_radius": 0.002}
LOADED = cl.TSection(**SHAPE, load="16 kN", thickness="8 mm", loading="remote", cracks=2)
STRESSED = cl.TSection(**SHAPE, stress=100, loading="remote", cracks=2)
STEEL, LAW = cl.Norton(1e-16, 5), cl.CreepGrowth(0.02, 0.9)
#: The life goes as the stress to minus this power.
POWER = 6 * 0.9


def life(part):
    return cl.creep_life(part, STEEL, LAW, 0.001, 0.003)


def test_lives_gradients_and_the_allowable_load():
    ours, theirs = life(LOADED), life(STRESSED)
    assert ours.hours == pytest.approx(theirs.hours, rel=1e-9)
    by_load, by_stress = ours.gradient(), theirs.gradient()
    assert by_load["load"] == pytest.approx(-POWER * ours.hours / 0.016)
    assert by_load["thickness"] == pytest.approx(POWER * ours.hours / 0.008)
    widening = by_stress["shank_width"] - by_stress["stress"] * 100 / 0.02
    assert by_load["shank_width"] == pytest.approx(widening)
    allowed = cl.allowable_load(ours, ours.hours / 2**POWER)
    assert allowed.loads == pytest.approx({"load": 0.032}, rel=1e-4)


def test_a_history_scales_the_load():
    history = cl.History([cl.Block(10), cl.Block(5, load=1.2)])
    ours, theirs = (cl.service_life(x, STEEL, LAW, history, 1e-3, 3e-3) for x in (LOADED, STRESSED))
    assert ours.hours == pytest.approx(theirs.hours, rel=1e-6)


def test_finite_elements():
    ours, theirs = (fe.solve(x, 0.001, psi=0.3, error_estimate=False) for x in (LOADED, STRESSED))
    assert ours.k1 == pytest.approx(theirs.k1, rel=1e-12)
    solved = cl.stress_intensity(replace(LOADED, load=[0.016, 0.032]), 0.001, method="fe")
    np.testing.assert_allclose(solved / [1, 2], cl.stress_intensity(STRESSED, 0.001), rtol=0.01)
    with pytest.raises(cl.InputError, match="thickness is 0 m"):
        fe.solve(replace(LOADED, thickness=0))


def test_risk_of_a_scattered_load():
    median = life(LOADED)
    scatter = {"load": risk.LogNormal(0.016, 0.1)}
    found = risk.monte_carlo(median, scatter, [median.hours / 2], samples=100_000, seed=1)
    assert found.probability[0] == pytest.approx(norm.cdf(-np.log(2) / POWER / 0.1), rel=0.04)


def test_the_c_library():
    library, model, y = ctypes.CDLL(str(embed.library().path)), ctypes.c_void_p(), ctypes.c_double()
    text, size = embed.Function(life(LOADED), ["load"]).description().encode(), ctypes.c_size_t
    assert (
        library.cracklife_prepare(text, None, b"", None, size(0), b"load", ctypes.byref(model)) == 0
    )
    x = ctypes.c_double(0.032)
    library.cracklife_evaluate(model, ctypes.byref(x), size(1), ctypes.byref(y), size(1))
    library.cracklife_model_free(model)
    assert y.value == pytest.approx(life(STRESSED).hours / 2**POWER, rel=1e-5)


def test_it_pickles_and_prints_what_it_was_given():
    assert pickle.loads(pickle.dumps(LOADED)) == LOADED != STRESSED
    assert "fillet_radius=0.002, load=0.016, thickness=0.008, loading" in repr(LOADED)


@pytest.mark.parametrize(
    ("loads", "given"),
    [
        ({}, "none of them"),
        ({"load": 1}, "load"),
        ({"stress": 1, "thickness": 1}, "stress and thickness"),
        ({"stress": 1, "load": 1, "thickness": 1}, "stress and load and thickness"),
    ],
)
def test_it_takes_one_form_of_load(loads, given):
    with pytest.raises(cl.InputError, match=f"or load and thickness, but was given {given}$"):
        cl.TSection(**SHAPE, **loads, loading="remote")


def test_mixed_up_units_are_caught():
    with pytest.warns(cl.ModelWarning, match="thickness is 8 m, which looks like millimetres"):
        replace(LOADED, thickness=8)
    with pytest.raises(cl.InputError, match="check the units"):
        life(replace(LOADED, load=16_000))


def test_in_a_scan_a_narrower_shank_must_carry_the_same_load(capsys):
    main(["scan", str(EXAMPLE), "--json"])
    report = json.loads(capsys.readouterr().out)
    assert report["units"]["bulk"] == "m^3"
    for winner in report["winners"].values():
        d, w, h, r = (winner[name] for name in SHAPE)
        sizes = {name: winner[name] for name in SHAPE}
        part = cl.TSection(**sizes, stress=0.02 / (0.01 * d), loading="projection")
        expected = cl.c_star(part, 0.001, cl.Norton(1.47e-29, 10.147))
        assert winner["c_star"] == pytest.approx(expected, rel=1e-9, abs=0)
        assert winner["bulk"] == pytest.approx(0.01 * (w * h + 3 * d * d + (2 - np.pi / 2) * r * r))
