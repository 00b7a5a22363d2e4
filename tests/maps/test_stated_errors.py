"""The errors that the maps state, against the kept solves; and rules that need no solves."""

import json
import lzma
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import cracklife as cl
from cracklife import _native
from cracklife._tools.map_plans import plan as planning
from cracklife._tools.map_plans.rebuild import plans
from cracklife.cli import main

ROOT = Path(__file__).parents[2]
NOTES = {name: json.loads(text)["notes"] for name, text in _native.built_in_maps()}
SEARCHED = [x for x in NOTES if "searched points" in NOTES[x]["errors at unseen points"]["all"]]


def kept(name):
    lines = lzma.decompress((ROOT / "rust/core/sweeps" / f"{name}.jsonl.xz").read_bytes())
    return [json.loads(line) for line in lines.splitlines()[1:]]


def test_every_map_has_a_plan_and_unseen_points():
    assert NOTES.keys() == plans().keys()
    for note in NOTES.values():
        band = note["errors at unseen points"]["all"]
        assert band["points"] >= 100


def test_the_manual_states_the_maps_own_errors(capsys):
    main(["maps"])
    assert capsys.readouterr().out in (ROOT / "docs" / "maps.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [x for x in SEARCHED if len(plans()[x].outputs) == 1])
def test_the_kernel_keeps_to_the_stated_error_at_every_unseen_solve(name, monkeypatch):
    """A plan asks the public questions with method="fe". Here it gets the maps' answers instead."""

    def fitted(question, *args, **_):
        return question(*args)

    for question in cl.c_star, cl.stress_intensity, cl.reference_stress, cl.stress_concentration:
        monkeypatch.setattr(planning, question.__name__, partial(fitted, question))
    plan, bands = plans()[name], NOTES[name]["errors at unseen points"]
    wet = NOTES[name.replace("dry", "inner")]["errors at unseen points"]
    for case, (solved,) in kept(f"{name}-unseen") + kept(f"{name}-search"):
        if np.isfinite(solved):
            error = abs(np.expm1((plan.exact(case)[0] - solved) * plan.gain(np.array([case]))[0]))
            band = "all" if plan.quantity != "h" else "n ≤ 12" if case[-1] <= 12 else "n > 12"
            # Under the slightest pressure, a dry crack's map hands over to a wet one's.
            used = wet if "dry" in name and case[2] < 0.002 else bands
            worst = max(bands[band]["worst"], used[band]["worst"])
            assert error <= worst * 1.005, case  # the notes keep three digits


def along(axis, values):
    """`values` on one of six axes, which broadcast into a grid."""
    return np.reshape(values, [-1 if i == axis else 1 for i in range(6)])


def depths(deepest):
    return along(5, np.union1d(np.geomspace(1e-7, deepest, 70), np.linspace(0, deepest, 51)[1:]))


@pytest.mark.parametrize("cracks", [1, 2])
@pytest.mark.parametrize(("edge", "wet"), [("inner", True), ("inner", False), ("outer", True)])
def test_a_discs_reference_stress_never_falls(edge, wet, cracks):
    bore = along(0, np.linspace(0.1, 0.95, 18))
    disc = cl.Disc(
        inner_radius=bore,
        outer_radius=1,
        omega=along(1, [0, 20, 50, 100]),
        density=8000,
        pressure=along(2, [0, 0.003, 0.1, 1, 3, 10, 30, 100]),
        rim_stress=along(3, [1e-3, 1, 10]),
        edge=edge,
        cracks=cracks,
        face_pressure=wet,
    )
    assert np.diff(np.log(cl.reference_stress(disc, depths(0.7) * (1 - bore)))).min() > -1e-12
