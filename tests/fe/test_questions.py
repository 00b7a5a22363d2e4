"""The shipped parts through `fe.solve`, batches and `method="fe"`."""

import math
import signal
from dataclasses import replace

import numpy as np
import pytest

import cracklife as cl
from cracklife import fe
from cracklife._elements import recipes as _recipes
from cracklife._elements import refine as _refine
from cracklife._elements.factors import disc_unit_factors, factors
from cracklife._elements.job import Job, run, spread
from cracklife._kernel.request import Request
from verification.tables import t_section

STEEL = cl.Norton(1e-16, 5)
DISC = cl.Disc(inner_radius=0.125, outer_radius=0.25, omega=600, density=7950, edge="inner")
TEE = t_section("remote", 2, 2.5, 0.1, d=0.02, stress=100)


def test_arrays_broadcast_and_scale_whatever_the_threads():
    discs = replace(DISC, omega=np.array([300, 600, 0])[:, None])
    found = cl.c_star(discs, [0.0125, 0.02], STEEL, method="fe", threads=3)
    assert np.array_equal(found, cl.c_star(discs, [0.0125, 0.02], STEEL, method="fe", threads=1))
    assert found[1] / found[0] == pytest.approx(2.0**12)
    assert (found[2] == 0).all()
    alone = cl.c_star(DISC, 0.0125, STEEL, method="fe")
    assert type(alone) is float
    assert alone == found[1, 0]
    # H and F from an independent program.
    nominal = fe.solve(DISC).nominal_stress
    assert alone == pytest.approx(1.2538 * 1e-16 * nominal**6 * 0.0125, rel=5e-3)
    k = cl.stress_intensity(DISC, 0.0125, method="fe")
    assert k == pytest.approx(1.0399 * nominal * math.sqrt(math.pi * 0.0125), rel=1e-3)
    assert cl.stress_concentration(DISC, method="fe") == pytest.approx(1, rel=1e-3)


def test_a_discs_nominal_stress_is_the_one_that_the_maps_use():
    disc = replace(DISC, pressure=30, rim_stress=20, poisson=0.25)
    expected = Request.of("nominal_stress", {}, part=disc).value()
    assert fe.solve(disc).nominal_stress == pytest.approx(expected, rel=1e-12)


def test_a_discs_k_superposes_in_each_load_and_poissons_ratio():
    model = _recipes.disc(0.4, 0.2, "inner", 2, _recipes.disc_loads(1, 2, 3, 4))
    units = disc_unit_factors(0.4, 0.2, "inner", 2)
    assert units @ [1, 0.3, 2, 3, 4] == pytest.approx(factors(model, 0.2).f1, rel=1e-5)


def test_side_grooves_act_as_in_the_reference_stress_method():
    plain = cl.CompactTension(width=0.05, thickness=0.0125, load=0.005)
    grooved = replace(plain, net_thickness=0.01)

    def gain(method):
        high, low = (cl.c_star(part, 0.025, STEEL, method=method) for part in (grooved, plain))
        return high / low

    assert gain("fe") == pytest.approx(gain("reference-stress"))


def test_invalid_points_are_named_or_marked():
    lengths = [0.01, 0.2, math.nan]
    with pytest.raises(cl.InputError, match=r"index \[1\].*is 1.6"):
        cl.stress_intensity(DISC, lengths, method="fe")
    found = cl.stress_intensity(DISC, lengths, method="fe", invalid="nan")
    assert np.isnan(found).tolist() == [False, True, True]
    assert cl.stress_intensity(DISC, [], method="fe").shape == (0,)


def test_a_crack_that_creep_closes_is_refused():
    fitted = replace(DISC, inner_radius=0.05, omega=0, pressure=100, face_pressure=False)
    assert cl.stress_intensity(fitted, 0.002, method="fe") > 0
    with pytest.raises(cl.InputError, match="faces overlap in steady creep"):
        cl.c_star(fitted, 0.002, cl.Norton(1e-20, 8), method="fe")


def test_a_solve_that_did_not_converge_gives_no_number():
    answers = run(Job(_recipes.middle_tension(0.2, False), (), [1.0]))
    with pytest.raises(cl.InputError, match="did not converge at n = 7"):
        _refine.checked([answers._replace(creep=[None])], _refine.Wanted(n=7))


def test_random_designs_converge_at_n_20():
    random = np.random.default_rng(1)
    for index in range(4):
        ratio, (spin, pressure, rim) = random.uniform(0.2, 0.9), random.dirichlet([1, 1, 1])
        a, edge = (1 - ratio) * 10 ** random.uniform(-4, -0.2), ["inner", "outer"][index % 2]
        loads = _recipes.disc_loads(spin, pressure, pressure * (edge == "inner"), rim)
        found = factors(_recipes.disc(ratio, a, edge, 1 + index // 2, loads), a, [20])
        assert found.status == [0]
        assert spread(found.answers.creep[0].tips[0]) < 5e-3


def test_the_error_estimate_covers_the_error():
    rough = fe.solve(DISC, 0.05, STEEL, mesh_density=0.6, tolerance=None)
    fine = fe.solve(DISC, 0.05, STEEL, tolerance=1e-3)
    assert fine.elements > rough.elements
    assert abs(rough.c_star / fine.c_star - 1) < rough.error["c_star"]
    assert fine.error["c_star"] < 1e-3


def test_tilting_the_worst_crack_gains_little():
    worst = fe.worst_crack(TEE, 5e-4, inclination=True)
    assert worst.solution.k1 == pytest.approx(cl.stress_intensity(TEE, 5e-4, method="fe"), rel=0.01)
    assert worst.solution.k1 > 0.998 * np.nanmax(worst.by_inclination[:, 1])
    assert worst.solution.k1 > 1.05 * fe.solve(TEE, 5e-4, psi=1).k1


def test_a_batch_keeps_its_order_and_reports_progress():
    seen = []
    found = fe.solve_all(
        [TEE, DISC, DISC], [5e-4, 1, 0.01], invalid="keep", progress=lambda *done: seen.append(done)
    )
    assert found[0].psi is not None
    assert isinstance(found[1], cl.InputError)
    assert found[2] == fe.solve(DISC, 0.01)
    assert seen == [(1, 3), (2, 3), (3, 3)]
    with pytest.raises(cl.InputError, match=r"parts\[1\]"):
        fe.solve_all([DISC, DISC], [0.01, 1])


def test_use_outside_the_creep_data_warns():
    with pytest.warns(cl.ModelWarning, match="range of the creep data"):
        cl.c_star(DISC, 0.01, cl.Norton(1e-16, 5, stress_range=(10, 20)), method="fe")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
def test_a_signal_stops_a_long_solve():
    def interrupt(*_):
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            fe.solve(DISC, 0.05, cl.Norton(1e-50, 20), mesh_density=6, limit_load=True)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((DISC, 0.01, cl.Norton(1e-16, 21)), {}, "n is 21"),
        ((DISC, -0.01), {}, "a is -0.01"),
        ((DISC, [0.01, 0.02]), {}, "one number"),
        ((replace(DISC, omega=[1, 2]), 0.01), {}, "one number"),
        ((replace(DISC, pressure=5e7), 0.01), {}, "check the units"),
        ((replace(DISC, inner_radius=0.3), 0.01), {}, "inner_radius / outer_radius"),
        ((DISC, 0.01), {"psi": 0.1}, "T-section"),
        ((DISC, 0.01), {"mesh_density": 0}, "mesh_density"),
        ((DISC, 0.01, "steel"), {}, "Norton"),
        ((TEE, 1e-3), {"psi": 30}, "psi is 30"),
        ((TEE, 1e-3), {"alpha": 0.3}, "psi must be too"),
        ((replace(TEE, head_width=0.021), 1e-3), {}, "no shoulder"),
        ((cl.MiddleTension(width=1, thickness=1, load=1),), {}, "always cracked"),
        (
            (cl.MiddleTension(width=1, thickness=1, load=1, state="plane-strain"), 0.1),
            {"order": 2},
            "lower orders lock",
        ),
        (("disc", 0.01), {}, "take a CompactTension, Disc"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, options, message):
    with pytest.raises(cl.InputError, match=message):
        fe.solve(*arguments, **options)
