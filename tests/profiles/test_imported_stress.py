"""Profiles from files of paths, from other programs' meshes, and from our own elements.

The texts here are synthetic, and laid out as each program writes them. CalculiX is run for real.
"""

import shutil
import subprocess
from dataclasses import replace
from itertools import product

import meshio
import numpy as np
import pytest

import cracklife as cl
from cracklife import fe

MM = {"position": "mm", "stress": "MPa"}
EXPECTED = cl.Profile([0, 0.0025, 0.01], [310.5, 120.25, -40])

ABAQUS = """

                X               hoop-path

                 0.                 310.5
                 2.5                120.25
                10.                 -40.

"""
ANSYS = """
 PRINT ALONG PATH DEFINED BY LPATH COMMAND.  DSYS=  0

  ***** PATH VARIABLE SUMMARY *****

       S           SX           SY           SEQV
   0.0000       0.0000       310.50       310.50
   2.5000       12.000       120.25       114.72

  ***** PATH VARIABLE SUMMARY *****

       S           SX           SY           SEQV
  0.10000E+02   3.0000      -40.000       41.581
"""
WORKBENCH = "\tLength [mm]\tValue [MPa]\r\n1\t0,\t310,5\r\n2\t2,5\t120,25\r\n3\t10,\t-40,\r\n"


def read(tmp_path, text, **options):
    (path := tmp_path / "path.txt").write_text(text, encoding="utf-8")
    return cl.Profile.from_file(path, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ABAQUS, {"units": MM}),
        (ANSYS, {"units": MM, "columns": {"stress": "SY"}}),
        (WORKBENCH, {}),
        ("X,Y\n0,310.5\n2.5,120.25\n10,-40\n", {"units": MM}),
        ("0 310.5\n2.5 120.25\n10 -40\n", {"units": MM, "columns": {"position": 1, "stress": 2}}),
        ("depth_mm;stress_MPa\n0;310.5\n2.5;120.25\n10;-40\n", {}),
        (
            "Node,S (m),S22 (Pa),Mises\n7,0,3.105e8,1\n3,0.0025,1.2025e8,1\n9,0.01,-4e7,1\n",
            {},
        ),
        ("r [mm],hoop [MPa]\n50,-40\n57.5,120.25\n60,310.5\n", {"mouth": "60 mm"}),
    ],
)
def test_exported_paths(tmp_path, text, options):
    found = read(tmp_path, text, **options)
    assert found.position == pytest.approx(EXPECTED.position)
    assert found.stress == pytest.approx(EXPECTED.stress)
    assert found.source.startswith("from path.txt; read ")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (ABAQUS, {}, "states no unit of position"),
        (ANSYS, {"units": MM}, "could both be the stress"),
        ("X,S:Mises\n0,3\n1,2\n", {"units": MM}, "normal to the crack"),
        ("X,Y,Z,S22\n0,0,0,3\n1,1,0,2\n", {"units": MM}, "no column of position"),
        ("X,S22\n0.1,3\n1,2\n", {"units": MM}, "give one of those ends as mouth"),
        ("X,S22\n0,3\n2,2\n1,2\n", {"units": MM}, "turns back in row 4"),
        ("X,S22\n0,3\n1,NoValue\n2,1\n", {"units": MM}, "row 3, column 'S22', is 'NoValue'"),
        ("X [in],S22 [MPa]\n0,3\n1,2\n", {"units": MM}, "is in in"),
        ("", {}, "no table of numbers"),
    ],
)
def test_unclear_paths_are_refused(tmp_path, text, options, cause):
    with pytest.raises(cl.InputError, match=rf"path\.txt: .*{cause}"):
        read(tmp_path, text, **options)


def test_two_rows_at_one_place_are_a_step(tmp_path):
    found = read(tmp_path, "X,S22\n0,3\n1,3\n1,7\n2,7\n", units=MM)
    assert np.interp([0.000999, 0.001001], found.position, found.stress) == pytest.approx([3, 7])


def tensor(points):
    """A field of the second degree, in VTK's order."""
    x, y, z = points.T
    return np.column_stack([x * x, 3 + y * z, x - z, x * y, 2 - y, z + 0.5 * x * x])


def two_cubes(kind):
    """Quadratic cells that fill 0 < x < 2, 0 < y, z < 1."""
    brick = np.array(
        [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    )
    pieces, edges = {
        "hexahedron20": (["01234567"], "01 12 23 30 45 56 67 74 04 15 26 37"),
        "tetra10": (["0126", "0236", "0376", "0746", "0456", "0516"], "01 12 20 03 13 23"),
    }[kind]
    cells = []
    for shift, piece in product(range(2), pieces):
        corners = brick[[*map(int, piece)]] + np.array([shift, 0, 0])
        cells.append(
            [
                *corners,
                *((corners[int(a)] + corners[int(b)]) / 2 for a, b in map(tuple, edges.split())),
            ]
        )
    points = np.concatenate(cells).astype(float)
    return meshio.Mesh(
        points, [(kind, np.arange(len(points)).reshape(len(cells), -1))], {"S": tensor(points)}
    )


@pytest.mark.parametrize("kind", ["hexahedron20", "tetra10"])
@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
def test_an_oblique_crack_in_a_solid_mesh(tmp_path, kind, suffix):
    two_cubes(kind).write(path := tmp_path / f"mesh{suffix}")
    mouth, direction, normal = (
        np.array([0, 0.1, 0.3]),
        np.array([6, 2, 3]) / 7,
        np.array([2, 3, -6]) / 7,
    )
    found = cl.Profile.from_mesh(path, mouth / 1e3, direction, normal, units=MM)
    full = tensor(mouth + 1e3 * found.position[:, None] * direction)[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]]
    assert found.stress == pytest.approx(full @ np.outer(normal, normal).ravel())
    assert found.position[-1] == pytest.approx(0.7 * 7 / 3e3, rel=3e-3)


def test_the_order_of_components_is_never_guessed():
    mesh, line = two_cubes("hexahedron20"), ((0, 5e-4, 5e-4), (1, 0, 0), (0, 1, 1))
    with pytest.raises(cl.InputError, match="programs differ in their order"):
        cl.Profile.from_mesh(mesh, *line, units=MM)
    stated = cl.Profile.from_mesh(mesh, *line, units=MM, components="xx yy zz xy yz xz")
    named = dict(
        zip(["S11", "S22", "S33", "S12", "S23", "S13"], mesh.point_data["S"].T, strict=True)
    )
    assert (
        cl.Profile.from_mesh(meshio.Mesh(mesh.points, mesh.cells, named), *line, units=MM) == stated
    )


@pytest.mark.parametrize(
    ("line", "options", "cause"),
    [
        (((0, 0.5, 0.5), (1, 0, 0), (0, 1, 0)), {}, "is not on the mesh"),
        (((0, 5e-4, 5e-4), (-1, 0, 0), (0, 1, 0)), {}, "leads out of the mesh"),
        (((0, 5e-4, 5e-4), (1, 0, 0)), {}, "normal to the crack's plane must be given"),
        (((0, 5e-4, 5e-4), (1, 0, 0), (1, 1, 0)), {}, "at right angles"),
        (((0, 5e-4, 5e-4), (1, 0, 0), (0, 1, 0)), {"field": "E"}, "no tensor 'E'"),
        (((0, 5e-4, 5e-4), (1, 0, 0), (0, 1, 0)), {"units": {"position": "mm"}}, "units is"),
    ],
)
def test_bad_lines_through_a_mesh(tmp_path, line, options, cause):
    two_cubes("tetra10").write(path := tmp_path / "mesh.vtu")
    with pytest.raises(cl.InputError, match=rf"mesh\.vtu: .*{cause}"):
        cl.Profile.from_mesh(path, *line, **{"units": MM} | options)


@pytest.mark.parametrize("name", ["mesh.vtu", "mesh.frd", "mesh.unknown"])
def test_a_damaged_mesh_file(tmp_path, name):
    (path := tmp_path / name).write_text("<VTKFile")
    with pytest.raises(cl.InputError, match=name):
        cl.Profile.from_mesh(path, (0, 0), (1, 0), units=MM)


def ring_deck(solid):
    """A quarter of a ring from 50 to 100 mm, under 100 MPa in its bore."""
    nodes, elements = {}, []
    square = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    layout = [(*p, 0) for p in square]
    if solid:
        layout = [(*p, k) for part in (square[:4], square[4:]) for k in (0, 2) for p in part]
        layout += [(*p, 1) for p in square[:4]]
    for i, j in product(range(16), range(12)):
        own = [nodes.setdefault((2 * i + a, 2 * j + b, k), len(nodes) + 1) for a, b, k in layout]
        elements.append(f"{len(elements) + 1}," + ",\n".join(map(str, own)))
    lines = ["*NODE"]
    for (i, j, k), number in nodes.items():
        r, angle = 50 + 50 * i / 32, np.pi / 2 * j / 24
        lines.append(f"{number},{r * np.cos(angle):.9f},{r * np.sin(angle):.9f},{2 * k}")
    lines += [f"*ELEMENT,TYPE={'C3D20R' if solid else 'CPS8'},ELSET=ALL", *elements, "*BOUNDARY"]
    for (_, j, k), number in nodes.items():
        held = [2] * (j == 0) + [1] * (j == 24) + [3] * (solid and k == 0)
        lines += [f"{number},{axis},{axis}" for axis in held]
    lines += [
        "*MATERIAL,NAME=STEEL",
        "*ELASTIC",
        "200000,0.3",
        "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL",
    ]
    lines += ["1"] * (not solid) + ["*STEP", "*STATIC", "*DLOAD"]
    lines += [f"{j + 1},P{6 if solid else 4},100" for j in range(12)]
    lines += ["*EL FILE" + ",OUTPUT=2D" * (not solid), "S", "*END STEP", ""]
    return "\n".join(lines), [nodes[i, 0, 0] for i in range(0, 33, 2)]


def run(tmp_path, *command):
    if not shutil.which(command[0]):
        pytest.skip(f"CalculiX's {command[0]} is not installed")
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)


def check_against_the_pressed_disc(profile):
    assert profile.stress == pytest.approx(
        100 / 3 * (1 + 0.01 / (0.05 + profile.position) ** 2), rel=4e-3
    )
    disc = cl.Disc(
        inner_radius=0.05, outer_radius=0.1, omega=0, density=0, edge="inner", face_pressure=False
    )
    a = np.array([0.001, 0.01, 0.03])
    own = cl.stress_intensity(replace(disc, pressure=100), a)
    assert cl.stress_intensity(replace(disc, primary=profile), a) == pytest.approx(own, rel=4e-3)
    assert profile.position[-1] == pytest.approx(0.05, rel=5e-4)


@pytest.mark.parametrize("solid", [False, True])
def test_a_real_calculix_run(tmp_path, solid):
    (tmp_path / "ring.inp").write_text(ring_deck(solid)[0])
    run(tmp_path, "ccx", "ring")
    ahead = np.array([np.cos(0.6), np.sin(0.6), 0])
    mouth, normal = 0.05 * ahead + [0, 0, 0.0013 * solid], np.cross(ahead, [0, 0, 1])
    check_against_the_pressed_disc(
        cl.Profile.from_mesh(tmp_path / "ring.frd", mouth, ahead, normal, units=MM)
    )


def test_a_path_that_calculixs_own_post_processor_exports(tmp_path):
    deck, path = ring_deck(False)
    (tmp_path / "ring.inp").write_text(deck)
    run(tmp_path, "ccx", "ring")
    script = (
        f"read ring.frd\nseqa path nod {' '.join(map(str, path))}\nds 1 e 2\ngraph path l\nquit\n"
    )
    (tmp_path / "path.fbd").write_text(script)
    run(tmp_path, "cgx", "-bg", "path.fbd")
    check_against_the_pressed_disc(cl.Profile.from_file(tmp_path / "graph_0.out", units=MM))


@pytest.mark.parametrize(("loading", "psi"), [("remote", 0.4), ("projection", 0.9)])
def test_a_fillets_uncracked_stress_gives_the_k_of_a_cracked_solve(loading, psi):
    sizes = {"shank_width": 0.02, "head_width": 0.05, "head_height": 0.02, "fillet_radius": 0.002}
    tee = cl.TSection(**sizes, stress=100, loading=loading)
    mouth = 0.012 - 0.002 * np.cos(psi), 0.002 * np.sin(psi) - 0.002
    profile = fe.solve(tee).fields.profile(mouth, (-np.cos(psi), np.sin(psi)))
    for a in 2e-4, 0.003:
        found = cl.stress_intensity(replace(tee, stress=0, primary=profile, psi=psi), a)
        assert found == pytest.approx(fe.solve(tee, a, psi=psi).k1, rel=5e-3)


def test_an_uncracked_solve_with_a_grid_of_temperature_and_a_taper():
    corners = (0.1, -0.1), (0.1, 0.1), (0, 0.1), (0, -0.1)
    x, y = np.linspace(0, 0.1, 60), np.linspace(-0.1, 0.1, 40)
    model = fe.Model(
        outline=[*map(fe.Line, corners)],
        temperature=fe.Table(-200 * np.exp(-x[:, None] / 0.02 - (y / 0.08) ** 2), x=x, y=y),
        thickness=fe.Table(["10 mm", "25 mm"], x=[0, 0.1]),
        youngs_modulus="200 GPa",
        expansion=1.2e-5,
    )
    solved = fe.solve(model)
    cracked = replace(model, crack=fe.Crack((0, 0), (0.015, 0)))
    pressed = replace(
        cracked, temperature=None, face_pressure=solved.fields.profile((0, 0), (1, 0))
    )
    assert fe.solve(pressed).k1 == pytest.approx(fe.solve(cracked).k1, rel=5e-3)
    with pytest.raises(cl.InputError, match="table of thickness does not reach"):
        fe.solve(replace(model, thickness=fe.Table([1, 2], x=[0, 0.05])))


def test_our_own_vtu_file_reads_back(tmp_path):
    disc = cl.Disc(
        inner_radius=0.05, outer_radius=0.1, omega=0, density=0, edge="inner", pressure=100
    )
    fe.solve(disc).fields.write_vtu(path := tmp_path / "disc.vtu")
    units = {"position": "m", "stress": "MPa"}
    check_against_the_pressed_disc(
        cl.Profile.from_mesh(path, (0.05, 0), (1, 0), units=units, field="stress")
    )
