"""Every compliance calibration, on synthetic readings from finite elements or closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import cracklife as cl
from cracklife import lab
from cracklife._elements import job as _job
from cracklife._elements import recipes as _recipes

WIDTH, THICKNESS, MODULUS = 0.1, 0.004, 7e4
MT = lab.Setup(
    specimen="mt", width=WIDTH, thickness=THICKNESS, load=0.01, load_ratio=0, youngs_modulus=MODULUS
)


def depths(synthetic, compliances, setup, unit="m/MN"):
    """The a/W of each E B v / P. Each is read three times, so that it is a window's middle."""
    values = np.repeat(compliances, 3) / (MODULUS * THICKNESS)
    path = synthetic.write({"N": np.arange(values.size), f"compliance [{unit}]": values})
    result = lab.reduce_fatigue(cl.read_record(path), setup, method="three-point")
    return result["length"][::3] / WIDTH


def solve(model, poisson):
    """The nodes, and E times their displacement and strain."""
    answers = _job.run(_job.Job(model, elastic=[(model.loads, poisson)], fields=True))
    nodes = np.reshape(answers.mesh[0], (-1, 2))
    displacement, _, strain = (np.reshape(f, (len(nodes), -1)) for f in answers.elastic[0].fields)
    return nodes, displacement, strain


def along(position, values, on):
    order = np.argsort(position[on])
    return CubicSpline(position[on][order], values[on][order])


def test_compact_gauges_agree_with_finite_elements(synthetic):
    x = [0.25, 0.4, 0.6, 0.8]
    read = {gauge: [] for gauge in ("front-face", "v1", "load-line", "back-face")}
    for depth in x:
        nodes, displacement, strain = solve(_recipes.compact_tension(depth, False), 0.3)
        face = (np.abs(nodes[:, 1]) < 1e-9) & (nodes[:, 0] < depth - 0.02)
        opening = along(nodes[:, 0], 2 * displacement[:, 1], face)
        for gauge, ahead in (("front-face", 0.25), ("v1", 0.1576), ("load-line", 0)):
            read[gauge].append(opening(-ahead))
        read["back-face"].append(strain[np.argmin(np.hypot(*(nodes - [1, 0]).T)), 1] / WIDTH)
    for gauge, tolerance in zip(read, (0.002, 0.004, 0.006, 0.002), strict=True):
        setup = replace(MT, specimen="ct", gauge=gauge)
        got = depths(synthetic, read[gauge], setup, "1/MN" if gauge == "back-face" else "m/MN")
        np.testing.assert_allclose(got, x, atol=tolerance, err_msg=gauge)


@pytest.mark.parametrize("poisson", [0.25, 0.35])
def test_a_middle_crack_agrees_with_finite_elements(synthetic, poisson):
    x = [0.12, 0.27, 0.45, 0.66, 0.83, 0.93]  # none of these entered the fit
    openings = []
    for depth in x:
        model = _recipes.middle_tension(depth / 2, False)
        model = model._replace(refinements=[*model.refinements, ((0, 0), 0.3, 0.05)])
        nodes, displacement, _ = solve(model, poisson)
        openings.append(along(nodes[:, 1], 2 * displacement[:, 1], np.abs(nodes[:, 0]) < 1e-9))
    for span in (0.01, 0.07, 0.25, 0.5):
        setup = replace(MT, span=span * WIDTH, poisson=poisson)
        got = depths(synthetic, [opening(span / 2) for opening in openings], setup)
        np.testing.assert_allclose(2 * got, x, atol=6e-4)


@pytest.mark.parametrize("span", [0.001, 0.05, 0.5])
def test_a_short_middle_crack_opens_as_in_an_infinite_plate(synthetic, span):
    x = np.array([0.011, 0.02, 0.04])
    root = np.hypot(x, span)
    plate = 2 * root - 1.3 * span**2 / root + 0.3 * span
    got = depths(synthetic, plate, replace(MT, span=span * WIDTH))
    # A long gauge feels the edges as much as it feels a short crack.
    np.testing.assert_allclose(2 * got, x, rtol=0.002 if span < 0.1 else 0.1)


def test_a_compliance_that_no_middle_crack_has_is_reported(synthetic):
    values = np.array([0.05, 0.5, 0.6, 0.7, 7, 1e6, 0]) / (MODULUS * THICKNESS)
    path = synthetic.write({"N": np.arange(7), "compliance [m/MN]": values})
    result = lab.reduce_fatigue(cl.read_record(path), replace(MT, span=0.01), method="secant")
    (note,) = (note for note in result.notes if "no crack length" in note.text)
    assert note.rows.tolist() == [2, 6, 7, 8]


@pytest.mark.parametrize(
    ("changes", "message"),
    [({}, "--span"), ({"span": 0.06}, "up to 0.5"), ({"span": 0.01, "gauge": "v1"}, "no --gauge")],
)
def test_a_middle_crack_needs_its_span(synthetic, changes, message):
    with pytest.raises(cl.InputError, match=message):
        depths(synthetic, [0.5, 0.6], replace(MT, **changes))
