"""Sweeps, fits and the rebuild."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import cracklife as cl
from cracklife._maps.axes import Axis, random_designs, sobol_designs
from cracklife._maps.curve import Curve
from cracklife._maps.fit import fit
from cracklife._maps.hunt import peaks
from cracklife._maps.network import Map
from cracklife._maps.samples import Samples
from cracklife._maps.sweep import sweep
from cracklife.cli import main


def test_a_sweep_resumes_past_a_torn_line(tmp_path):
    journal, solved, designs = tmp_path / "sweep", [], np.arange(12.0).reshape(6, 2)

    def solve(design):
        solved.append(design)
        return [sum(design), np.nan]

    sweep(solve, designs[:4], journal, name="sums", threads=1)
    journal.write_bytes(journal.read_bytes()[:-5])
    found = sweep(solve, designs, journal, name="sums", threads=2)
    assert sorted(solved[4:]) == [(6, 7), (8, 9), (10, 11)]
    np.testing.assert_array_equal(found, [[x, np.nan] for x in designs.sum(axis=1)])
    with pytest.raises(cl.InputError, match="not the journal"):
        sweep(solve, designs, journal, name="products")


def test_a_stored_journal_of_version_1_is_not_solved_again(tmp_path):
    journal = shutil.copy(Path(__file__).with_name("version_1.sweep"), tmp_path)
    np.testing.assert_array_equal(sweep(None, [[1, 2]], journal, name="sums"), [[3, np.nan]])


def test_a_cluster_sweeps_alike(client, tmp_path):
    designs = np.arange(40.0).reshape(20, 2)
    found = sweep(np.cumsum, designs, tmp_path / "sweep", name="sums", client=client)
    np.testing.assert_array_equal(found, designs.cumsum(axis=1))


AXES = [Axis("x", 0.0, 1.0), Axis("n", 1.0, 10.0, power=0.0)]


def ridge(points):
    return np.logaddexp(8 * points[:, :1], 3 * np.log(points[:, 1:])) / 8


@pytest.mark.parametrize("curve", [None, Curve([0], [0, 0, 0]), Curve([0], [0, 0, 0], rising=True)])
def test_a_fit_finds_a_ridge_and_survives_its_file(curve, tmp_path):
    points, unseen = sobol_designs(AXES, 300, 0), random_designs(AXES, 200, 1)
    samples = Samples.of(points, ridge(points), 1e-4)
    fit(AXES, ["y"], samples, widths=(6, 6), curve=curve).save(tmp_path / "map")
    assert np.abs(Map.load(tmp_path / "map")(unseen) - ridge(unseen)).max() < 1e-3


def test_an_upper_bound_does_not_pull_a_fit_up_to_it():
    points = sobol_designs(AXES, 200, 0)
    line = points[:, 0] - 0.5
    samples = Samples.of(points, line.clip(0), 1e-3, at_most=line < 0)
    np.testing.assert_allclose(fit(AXES, ["y"], samples, widths=())(points)[:, 0], line, atol=1e-4)


def test_a_hunt_finds_a_bump_on_an_edge_that_random_points_miss():
    box = [Axis(name, 0.0, 1.0) for name in "abcde"]

    def bump(designs):
        return np.exp(-np.sum((designs - [0, 1, 1, 0, 0.3]) ** 2, axis=1) / 0.1**2)

    generator = np.random.default_rng(0)
    assert bump(generator.random((2500, 5))).max() < 0.1
    assert bump(peaks(box, bump, 20, generator)).max() > 0.9


def test_the_command_sweeps_hunts_and_then_refits_from_its_solves(tmp_path, capsys):
    folders = ["--rebuild", str(tmp_path / "maps"), "--sweeps", str(tmp_path / "sweeps")]
    main(["maps", *folders, "--only", "plate-f", "--hunts", "1", "--json"])
    first = json.loads(capsys.readouterr().out)["maps"]["plate-f"]
    assert first["R²"] > 0.99999
    assert first["fitted points"] > 128
    x = np.linspace(0.01, 0.8, 9)
    f = np.exp(Map.load(tmp_path / "maps" / "plate-f.json")(x[:, None]))[:, 0]
    shipped = cl.stress_intensity(cl.EdgeCrackedPlate(width=1, thickness=1, load=1), x)
    np.testing.assert_allclose(f * np.sqrt(np.pi * x), shipped, rtol=1e-3)

    assert not list((tmp_path / "sweeps").glob("*.jsonl"))
    main(["maps", *folders, "--only", "plate-f", "--json"])
    again = json.loads(capsys.readouterr().out)["maps"]["plate-f"]
    assert again["fitted points"] == first["fitted points"]
