"""Profiles and rotors in case files, scans, sampling, labelled arrays and users' maps."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import cracklife as cl
from cracklife import fe
from cracklife.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"
PLATE = cl.EdgeCrackedPlate(width=0.05, thickness=0.01, load=0.04)
WELD = cl.Profile([0, 0.025, 0.05], [150, -50, 150])
WALKER = cl.Walker(1e-11, 3, 0.5)
CASE = """version = 1
[part]
kind = "edge-cracked-plate"
width = "50 mm"
thickness = "10 mm"
load = "40 kN"
[part.secondary]
{}
[fatigue_law]
kind = "walker"
C = 1e-11
m = 3
gamma = 0.5
units = {{ rate = "m/cycle", k = "MPa*m^0.5" }}
[life]
a0 = "1 mm"
af = "20 mm"
load_ratio = 0
"""
LISTED = 'position = [0, "25 mm", "50 mm"]\nstress = ["150 MPa", "-50 MPa", "150 MPa"]\n'
SHOCK = """time = [0, "600 s"]
fluid_temperature = ["50 degC", "50 degC"]
initial_temperature = "150 degC"
film_coefficient = "8000 W/(m^2*K)"
wall = "50 mm"
conductivity = "18 W/(m*K)"
density = "7900 kg/m^3"
specific_heat = "520 J/(kg*K)"
youngs_modulus = "185 GPa"
expansion = "17e-6 / K"
"""


@pytest.fixture
def command(tmp_path, capsys):
    def run(name, text):
        (path := tmp_path / "case.toml").write_text(text, encoding="utf-8")
        try:
            main([name, str(path), "--json"])
        except SystemExit:
            return capsys.readouterr().err
        return json.loads(capsys.readouterr().out)

    return run


def cycles(profile):
    return cl.fatigue_life(
        replace(PLATE, secondary=profile), WALKER, 0.001, 0.02, load_ratio=0
    ).cycles


def test_each_source_of_a_profile(command, tmp_path):
    (tmp_path / "path.rpt").write_text("X  weld\n0  150\n25  -50\n50  150\n")
    from_file = 'file = "path.rpt"\nunits = { position = "mm", stress = "MPa" }'
    for table in LISTED, from_file:
        assert command("life", CASE.format(table))["cycles"] == pytest.approx(cycles(WELD))
    (tmp_path / "path.rpt").write_text("X  weld\n0  300\n25  -100\n50  300.0\n")
    assert command("life", CASE.format(from_file))["cycles"] == pytest.approx(
        cycles(replace(WELD, scale=2))
    )

    properties = {"conductivity": 18, "density": 7900, "specific_heat": 520, "wall": 0.05}
    properties |= {"youngs_modulus": 185e3, "expansion": 17e-6, "film_coefficient": 8000}
    shock = cl.thermal_transient([0, 1 / 6], [50, 50], initial_temperature=150, **properties)
    assert command("life", CASE.format(SHOCK))["cycles"] == pytest.approx(
        cycles(shock.worst_range(PLATE))
    )
    found = command("life", CASE.format(SHOCK + 'at = "20 s"'))
    assert found["cycles"] == pytest.approx(cycles(shock.profile("20 s")))

    disc = cl.Disc(inner_radius=0.05, outer_radius=0.1, omega=900, density=8000, edge="inner")
    (fields := fe.solve(disc).fields).write_vtu(tmp_path / "disc.vtu")
    mesh = 'mesh = "disc.vtu"\nmouth = ["50 mm", 0]\ndirection = [1, 0]\n'
    mesh += 'units = { position = "m", stress = "MPa" }'
    expected = cycles(fields.profile((0.05, 0), (1, 0)))
    assert command("life", CASE.format(mesh))["cycles"] == pytest.approx(expected, rel=2e-3)


def test_the_scale_is_an_axis_of_a_scan_and_a_random_input(command, tmp_path):
    (path := tmp_path / "scan.toml").write_text(CASE.format(LISTED + "scale = [0, 0.5, 1]"))
    found = cl.Scan.from_case(path).summarise()
    assert found.lowest["cycles"]["cycles"] == pytest.approx(cycles(WELD), rel=2e-5)
    random = 'scale = { distribution = "uniform", low = 0, high = 2 }'
    risk = f"[risk]\nsamples = 20000\ntimes = [{cycles(WELD)}]\n"
    assert command("risk", CASE.format(LISTED + random) + risk)["probability"][0] == pytest.approx(
        0.5, abs=0.015
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CASE.format(LISTED + "scael = 2"), "part.secondary.scael is not known"),
        (CASE.format(LISTED.replace("[0,", '["1 mm",')), "in [part.secondary], position starts at"),
        (CASE.format('file = "absent.csv"'), "absent.csv: cannot be read"),
        (CASE.format("").replace("[part.secondary]", 'secondary = "weld"'), "a table of keys"),
        (
            CASE.format(LISTED).replace("edge-cracked-plate", "compact-tension"),
            "secondary is not known",
        ),
    ],
)
def test_bad_profiles_in_a_case(command, text, cause):
    assert cause in command("life", text)


@pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")
def test_the_lightest_rotor_of_the_scan_lasts_by_direct_elements_too():
    winner = cl.Scan.from_case(EXAMPLES / "rotor_scan.toml").summarise().lowest["mass"]
    hub, inner, outer = (winner[f"thickness{i}"] for i in (1, 3, 4))
    rotor = cl.Rotor(
        radius=[0.06, 0.11, 0.17, 0.255, 0.285, 0.3],
        thickness=[hub, hub, inner, outer, 0.036, 0.036],
        temperature=[650, 655, 670, 710, 735, 750],
        youngs_modulus=175e3,
        expansion=14e-6,
        density=8270,
        omega="7500 rpm",
        rim_stress=70,
    )
    assert cl.rotor_mass(rotor) == pytest.approx(winner["mass"])
    a, alloy = np.geomspace(5e-4, 0.04, 9), cl.alloy("282").norton(650)
    f = cl.stress_intensity(rotor, a, method="fe") / (200 * np.sqrt(np.pi * a))
    h = cl.c_star(rotor, a, alloy, method="fe") / (alloy.A * 200 ** (alloy.n + 1) * a)
    table = cl.TabulatedPart(length=a, f=f, h=h, n=alloy.n, stress=200)
    law = cl.CreepGrowth.from_ductility(0.15, state="plane-stress")
    history = cl.History([cl.Block(10), cl.Block(2, load=0)], [cl.Cycle()])
    options = {"fatigue_law": cl.Paris(2e-11, 3), "toughness": 90}
    direct = cl.service_life(table, alloy, law, history, 5e-4, **options)
    assert winner["hours"] == pytest.approx(direct.hours, rel=0.15)


def test_labelled_scales_and_stations():
    scale = xr.DataArray([0.0, 1.0], dims="heat", coords={"heat": ["off", "on"]})
    a = xr.DataArray([0.001, 0.002, 0.004], dims="a")
    k = cl.by_label(cl.stress_intensity, replace(PLATE, secondary=replace(WELD, scale=scale)), a)
    assert k.sel(heat="off").values == pytest.approx(cl.stress_intensity(PLATE, a.values))
    hub, web = xr.DataArray([0.04, 0.05], dims="hub"), xr.DataArray([0.02, 0.03], dims="web")
    rotor = cl.by_label(cl.Rotor, radius=[0.1, 0.3], thickness=[hub, web], omega=1, density=8000)
    mass = cl.by_label(cl.rotor_mass, rotor)
    assert (mass.dims, mass.attrs["units"]) == (("hub", "web"), "kg")


def tapered_strip(a):
    corners = [((0.05, -0.15), "end"), ((0.05, 0.15), ""), ((0, 0.15), "end"), ((0, -0.15), "")]
    return fe.Model(
        outline=[fe.Line(*corner) for corner in corners],
        thickness=fe.Table([0.02, 0.008], x=[0, 0.05]),
        crack=fe.Crack((0, 0), (a, 0)),
        pressure={"end": -1},
        nominal_stress=1,
    )


def test_a_swept_outline_of_varying_thickness_has_a_weight_function(tmp_path):
    maps = cl.PartMap.fit(
        tapered_strip, tmp_path / "strip.json", crack=(5e-4, 0.025), n=(1, 3), designs=16
    )
    assert maps.errors["weight function"]["worst"] < 0.005
    for a in 0.001, 0.02:
        pressed = replace(tapered_strip(a), pressure={}, face_pressure=WELD)
        found = cl.stress_intensity(maps(stress=0, secondary=WELD), a)
        assert found == pytest.approx(fe.solve(pressed).k1, rel=5e-3)
    uniform, a = (
        maps(stress=0, scale=2, primary=cl.Profile([0, 1], [7, 7])),
        np.linspace(0.002, 0.05, 9),
    )
    assert cl.stress_intensity(uniform, a) == pytest.approx(
        cl.stress_intensity(maps(stress=7, scale=2), a), rel=3e-3
    )
    with pytest.raises(cl.InputError, match="no limit load under a primary profile"):
        cl.c_star(uniform, 0.01, cl.Norton(1e-12, 2))


def test_a_map_from_the_first_release_refuses_a_profile_by_name():
    maps = cl.PartMap.load(Path(__file__).parents[1] / "promises" / "blade_root_version_1.json")
    with pytest.raises(cl.InputError, match="has no weight function"):
        cl.stress_intensity(maps(stress=1, fillet=0.002, flank=0.9, secondary=WELD), 0.001)
