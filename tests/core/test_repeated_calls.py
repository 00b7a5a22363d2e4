"""What is kept between calls changes no result, warning or refusal."""

import os
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cracklife as cl

LENGTHS = np.linspace(0.011, 0.03, 300)


def outcome(load=0.005, m=3.0, ratio=0.1, a0=LENGTHS, af=0.04):
    part = cl.CompactTension(width=0.05, thickness=0.01, load=load)
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        try:
            life = cl.fatigue_life(part, cl.Paris(1e-11, m), a0, af, load_ratio=ratio)
        except cl.InputError as error:
            return str(error)
    return np.array([life.cycles, life.length, life.stop]).tobytes(), [
        str(x.message) for x in given
    ]


CALLS = [
    {},
    {"af": LENGTHS + 0.02},  # warns that the model's range ends
    {"af": LENGTHS + 0.01},
    {"load": -0.005},
    {"load": 0.0},
    {"load": 0.007},
    {"m": 3.5},
    {"m": np.nan},
    {"ratio": -1.0},
    {"ratio": 0.0},
    {"ratio": 1.0},
    {"a0": LENGTHS[:7]},
    {"a0": LENGTHS - 0.005},
    {"a0": 0.02},
    {"a0": 0.02, "af": 0.06},
    {"a0": LENGTHS[:, None], "load": [0.004, 0.005]},
    {"a0": LENGTHS[:2, None], "load": LENGTHS / 5},
]


def test_a_call_does_not_depend_on_those_before_it():
    first = []
    for call in CALLS:
        cl._kernel.request._formula.cache_clear()
        first.append(outcome(**call))
    assert "range ends" in first[1][1][0]
    assert not first[2][1]
    assert "load is -0.005" in first[3]
    # Often enough for machine code to take over.
    for at in np.random.default_rng(0).integers(len(CALLS), size=1500):
        assert outcome(**CALLS[at]) == first[at], CALLS[at]


@pytest.mark.parametrize("shape", [(1, 50_000), (70, 1001), (300, 4500), (3, 20_000), (4000, 21)])
def test_a_grid_that_is_written_in_place_stays_within_its_array(shape):
    loads, a = np.linspace(1, 2, shape[0])[:, None], np.linspace(0.01, 0.04, shape[1])
    exact = loads * np.sqrt(np.pi * a / np.cos(np.pi * a / 0.1))
    room = np.full(exact.size + 128, -1.0)
    out = room[64:-64].reshape(shape)
    for threads in 1, 2, 1:
        part = cl.MiddleTension(width=0.1, thickness=0.01, load=loads * 1e-3)
        cl.stress_intensity(part, a, out=out, threads=threads)
        np.testing.assert_allclose(out, exact, rtol=1e-13)
        assert (room[:64] == -1).all()
        assert (room[-64:] == -1).all()
    a[-3] = -1
    with pytest.raises(cl.InputError, match=rf"at index \(0, {shape[1] - 3}\)"):
        cl.stress_intensity(part, a)
    a[-3], loads[-1] = 0.02, -1
    with pytest.raises(cl.InputError, match=rf"at index \({shape[0] - 1}, 0\)"):
        cl.stress_intensity(cl.MiddleTension(width=0.1, thickness=0.01, load=loads), a)


def test_threads_share_what_is_kept():
    part = cl.MiddleTension(width=0.1, thickness=0.01, load=0.1)

    def cycles(m):
        return cl.fatigue_life(part, cl.Paris(1e-11, m), LENGTHS, 0.04, load_ratio=0).cycles

    exponents = np.tile([2.5, 3, 3.5], 200)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(cycles, exponents))
    np.testing.assert_array_equal(found, [cycles(m) for m in exponents])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_works_if_it_is_forked_while_another_thread_calls():
    code = """if True:
        import os, signal, sys, threading, numpy as np, cracklife as cl
        part, a = cl.CompactTension(width=1, thickness=1, load=1), np.linspace(0.3, 0.8, 500)
        total = lambda: cl.stress_intensity(part, a).sum()
        before = total()
        def busy():
            while True:
                total()
        sys.setswitchinterval(1e-5)
        threading.Thread(target=busy, daemon=True).start()
        for _ in range(100):
            if os.fork() == 0:
                signal.alarm(20)
                os._exit(int(total() != before))
            if os.wait()[1]:
                os._exit(1)
        os._exit(0)
    """
    subprocess.run([sys.executable, "-W", "ignore", "-c", code], check=True, timeout=120)
