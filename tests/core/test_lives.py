import pickle

import mpmath as mp
import numpy as np
import pytest

import cracklife as cl

PARIS = cl.Paris(1e-11, 3)
STEEL, GROWTH = cl.Norton(1.47e-29, 10.147), cl.CreepGrowth(0.02075, 0.958)
COMPACT = cl.CompactTension(width=0.05, thickness=0.0125, load=0.005)
MIDDLE = cl.MiddleTension(width=0.1, thickness=0.002, load=0.01)


def panel(stress=100.0):
    """So wide that F is 1."""
    return cl.MiddleTension(width=1e4, thickness=1, load=np.multiply(stress, 1e4))


def compact_k(a):
    x = a / mp.mpf("0.05")
    series = sum(c * x**k for k, c in enumerate([0.886, 4.64, -13.32, 14.72, -5.6]))
    return 0.005 / (0.0125 * mp.sqrt(0.05)) * (2 + x) / (1 - x) ** 1.5 * series


def compact_stress(a):
    return max(ligament_stress(a), arms_stress(a))


def arms_stress(a):
    x = a / 0.05 - 0.2
    return 8 * (4.1294 + 4.9218 * x + 37.375 * x**2)


def ligament_stress(a):
    arm = 2 * a / (0.05 - a)
    return 0.005 / (1.072 * (mp.sqrt(arm**2 + 2 * arm + 2) - arm - 1) * (0.05 - a) * 0.0125)


SPECIMENS = {
    "compact": (COMPACT, compact_k, compact_stress, 0.01, 0.04875),
    "middle": (
        MIDDLE,
        lambda a: 50 * mp.sqrt(mp.pi * a * mp.sec(mp.pi * a / 0.1)),
        lambda a: 50 / (1 - a / 0.05),
        1e-7,
        0.0475,
    ),
}


def exact(rate, a0, af):
    cuts = np.log(
        [*np.geomspace(a0, af, 4)[:-1], max(0.95 * af, af ** (5 / 6) * a0 ** (1 / 6)), af]
    )
    corner = float(mp.findroot(lambda a: ligament_stress(a) - arms_stress(a), 0.0125))
    cuts = sorted([*cuts, *[np.log(corner)] * (a0 < corner < af)])
    scale = rate(mp.mpf(a0))  # quad's tolerance is absolute
    return float(mp.quad(lambda u: mp.exp(u) * scale / rate(mp.exp(u)), cuts) / scale)


@pytest.mark.parametrize("name", SPECIMENS)
@pytest.mark.parametrize("seed", range(12))
def test_lives_against_mpmath(name, seed):
    part, k, stress, shortest, longest = SPECIMENS[name]
    draw = np.random.default_rng(seed).uniform
    af = longest - (longest - shortest) * draw() ** 3
    a0, m, q, n = shortest * (af / shortest) ** draw(), draw(0.5, 8), draw(0.4, 1.2), draw(1, 15)
    life = cl.fatigue_life(part, cl.Paris(1e-11, m), a0, af, load_ratio=0.2)
    assert life.cycles == pytest.approx(
        exact(lambda a: 1e-11 * (0.8 * k(a)) ** m, a0, af), rel=1e-8, abs=0
    )
    material, law = cl.Norton(1e-20, n), cl.CreepGrowth(0.02, q)
    life = cl.creep_life(part, material, law, a0, af, method="reference-stress")
    hours = exact(lambda a: 0.02 * (1e-20 * stress(a) ** (n - 1) * k(a) ** 2) ** q, a0, af)
    assert life.hours == pytest.approx(hours, rel=1e-8, abs=0)


@pytest.mark.parametrize("m", [1.5, 3, 5, 8])
def test_a_long_span_that_ends_near_the_edge(m):
    k = SPECIMENS["middle"][1]
    life = cl.fatigue_life(MIDDLE, cl.Paris(1e-11, m), 1e-4, 0.047, load_ratio=0)
    assert life.cycles == pytest.approx(
        exact(lambda a: 1e-11 * k(a) ** m, 1e-4, 0.047), rel=1e-8, abs=0
    )


@pytest.mark.parametrize("loading", ["projection", "remote"])
@pytest.mark.parametrize("celsius", [650, 930, 1150])
@pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")
def test_published_life_against_mpmath(loading, celsius):
    sizes = {"shank_width": 1, "head_height": 0.5, "head_width": 3, "fillet_radius": 0.05}
    part, material = cl.TSection(**sizes, stress=0.1, loading=loading), cl.rene80(celsius)
    life = cl.creep_life(part, material, cl.CreepGrowth(1, 0.85), 0.008, method="published")
    hours = exact(
        lambda a: cl.c_star(part, float(a), material, method="published") ** 0.85, 0.008, 0.042
    )
    assert (life.hours, life.stop) == (pytest.approx(hours, rel=1e-8, abs=0), cl.Stop.MODEL_LIMIT)


@pytest.mark.parametrize(
    ("stress", "m", "cycles"),
    [(100, 3, 776_634.444), (100, 2, 7_329_355.989), (5, 3, 6_213_075_555.6)],
)
def test_the_wide_panel(stress, m, cycles):
    life = cl.fatigue_life(panel(stress), cl.Paris(1e-11, m), 1e-3, 1e-2, load_ratio=0)
    assert life.cycles == pytest.approx(cycles, rel=1e-9)
    assert (type(life.cycles), life.length, life.stop) == (float, 1e-2, cl.Stop.FINAL_LENGTH)


def test_each_end_keeps_its_row():
    law = cl.Paris(1e-11, 3, threshold=[0, 0, 6, 0, 0, 0, 0])
    a0 = [1e-3, 0.03, 1e-3, np.nan, 0.02, 1e-3, 1e-3]
    af = [0.05, 0.05, 0.05, 0.05, 0.01, 0.01, 0.01]
    part = panel([100, 100, 100, 100, 100, 0, 100])
    life = cl.fatigue_life(part, law, a0, af, load_ratio=0, toughness=30, invalid="nan")
    critical = 0.09 / np.pi
    to_fracture = 2 * (1e-3**-0.5 - critical**-0.5) / (1e-11 * 1e6 * np.pi**1.5)
    assert life.cycles == pytest.approx(
        [to_fracture, 0, np.inf, np.nan, 0, np.inf, 776_634.444], nan_ok=True
    )
    assert life.length == pytest.approx(
        [critical, 0.03, 1e-3, np.nan, 0.02, 1e-3, 0.01], nan_ok=True
    )
    names = "FRACTURE FRACTURE NO_GROWTH INVALID FINAL_LENGTH NO_GROWTH FINAL_LENGTH"
    assert [cl.Stop(stop).name for stop in life.stop] == names.split()
    with pytest.raises(cl.InputError, match="a0 is NaN m at index 3"):
        cl.fatigue_life(part, law, a0, af, load_ratio=0)


def test_fracture_takes_the_maximum_k():
    life = cl.fatigue_life(COMPACT, PARIS, 0.012, load_ratio=0.7, toughness=[20, 60])
    assert cl.stress_intensity(COMPACT, life.length) == pytest.approx([20, 60], rel=1e-11)
    creep = cl.creep_life(COMPACT, STEEL, GROWTH, 0.012, toughness=20, method="reference-stress")
    assert (creep.length, creep.stop) == (pytest.approx(life.length[0]), cl.Stop.FRACTURE)


def test_the_models_limit_gives_a_lower_bound_and_warns_only_if_af_was_asked_for():
    free = cl.fatigue_life(MIDDLE, PARIS, 0.01, load_ratio=0)
    assert (free.stop, free.length) == (cl.Stop.MODEL_LIMIT, pytest.approx(0.0475))
    with pytest.warns(cl.ModelWarning, match="lower bound"):
        asked = cl.fatigue_life(MIDDLE, PARIS, [0.01, 0.049], 0.06, load_ratio=0)
    assert list(asked.cycles) == [pytest.approx(free.cycles, rel=1e-8), 0]
    assert list(asked.stop) == [cl.Stop.MODEL_LIMIT] * 2
    assert cl.fatigue_life(MIDDLE, PARIS, 0.01, 0.0475, load_ratio=0).stop is cl.Stop.FINAL_LENGTH
    with pytest.raises(cl.InputError, match=r"initial a/W is 0\.1, but must be at least 0\.2"):
        cl.fatigue_life(COMPACT, PARIS, 0.005, load_ratio=0)


def test_a_life_has_no_steps_where_its_rule_is_refined():
    cycles = cl.fatigue_life(
        MIDDLE, PARIS, 1e-4, np.linspace(0.02, 0.0475, 100_001), load_ratio=0
    ).cycles
    assert np.abs(np.diff(cycles, 3)).max() < 1e-13 * cycles[0]


def test_walker_scales_paris():
    ratio = np.array([-1, 0, 0.5])
    walker = cl.fatigue_life(MIDDLE, cl.Walker(1e-11, 3, 0.6), 0.005, 0.03, load_ratio=ratio)
    paris = cl.fatigue_life(MIDDLE, PARIS, 0.005, 0.03, load_ratio=ratio)
    assert walker.cycles == pytest.approx(paris.cycles * [1, 1, 0.5**1.2], rel=1e-13)


def test_a_table_is_a_chain_of_power_laws_and_is_never_extrapolated():
    k, rate = np.array([5, 8, 12, 20]), np.array([1e-10, 5e-9, 2e-8, 3e-7])
    m = np.diff(np.log(rate)) / np.diff(np.log(k))
    ends = np.array([6, 8, 12, 20])
    pieces = cl.fatigue_life(
        panel(),
        cl.Paris(rate[1:] / k[1:] ** m, m),
        *((x / 100) ** 2 / np.pi for x in (ends[:-1], ends[1:])),
        load_ratio=0,
    )
    life = cl.fatigue_life(panel(), cl.TabulatedLaw(k, rate), 0.0036 / np.pi, load_ratio=0)
    assert life.cycles == pytest.approx(pieces.cycles.sum(), rel=1e-6)
    assert (life.length, life.stop) == (pytest.approx(0.04 / np.pi), cl.Stop.MODEL_LIMIT)
    with pytest.raises(cl.InputError, match=r"ΔK is 1\.77.* at least 5"):
        cl.fatigue_life(panel(), cl.TabulatedLaw(k, rate), 1e-4, load_ratio=0)
    still = cl.fatigue_life(panel(), cl.TabulatedLaw(k, rate, threshold=5), 1e-4, load_ratio=0)
    assert still.stop is cl.Stop.NO_GROWTH


def test_use_outside_a_laws_data_warns_once():
    law = cl.Paris(1e-11, 3, delta_k_range=(5, 15), load_ratio=0.0)
    cl.fatigue_life(panel(), law, 1e-3, 5e-3, load_ratio=0)
    with pytest.warns(cl.ModelWarning, match="ΔK leaves .* from 5 to 15") as caught:
        cl.fatigue_life(panel(), law, [1e-4, 1e-3], 0.02, load_ratio=0)
    assert len(caught) == 1
    with pytest.warns(cl.ModelWarning, match="load ratio"):
        cl.fatigue_life(panel(), law, 2e-3, 5e-3, load_ratio=0.2)
    measured = cl.CreepGrowth(0.02, 0.9, c_star_range=(1, 2))
    with pytest.warns(cl.ModelWarning, match=r"C\* leaves"):
        cl.creep_life(COMPACT, STEEL, measured, 0.02, method="reference-stress")
    with pytest.warns(cl.ModelWarning, match="reference stress leaves"):
        cl.c_star(
            COMPACT, 0.02, cl.Norton(1e-20, 5, stress_range=(1, 2)), method="reference-stress"
        )


def test_the_curve_and_the_printed_life():
    life = pickle.loads(
        pickle.dumps(cl.fatigue_life(panel([100, 50]), PARIS, 1e-3, 1e-2, load_ratio=0))
    )
    cycles, length = life.curve(7)
    assert cycles.shape == length.shape == (7, 2)
    expected = 2 * (1e-3**-0.5 - length**-0.5) / (1e-11 * np.pi**1.5 * np.array([100, 50]) ** 3)
    assert cycles == pytest.approx(expected, abs=1e-3)
    assert "2 FINAL_LENGTH; not checked: fracture" in repr(life)
