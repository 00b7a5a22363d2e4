import pickle

import numpy as np
import pytest

import cracklife as cl
from cracklife._case.document import read_case
from cracklife._case.parts import read_part

LAW = cl.CreepGrowth(0.02075, 0.958)
PLATE = cl.MiddleTension(width=0.1, thickness=0.01, load=0.1)
LENGTHS, EXPONENTS = np.linspace(0.002, 0.035, 34), np.array([3.0, 6.0, 9.0])
RATIO = 1 / (1 - LENGTHS / 0.05)
F = np.cos(np.pi * LENGTHS / 0.1) ** -0.5
H = np.pi * F[:, None] ** 2 * RATIO[:, None] ** (EXPONENTS - 1)
TABLE = "a [mm],F,H n=5,H (n=3)\n1,1.1,5.5,4\n2,1.25,6,4.5\n"


def table(**changes):
    """The plate's closed forms, as a table."""
    columns = {"length": LENGTHS, "f": F, "h": H, "n": EXPONENTS, "reference_ratio": RATIO}
    return cl.TabulatedPart(**columns | {"stress": 100} | changes)


def test_a_table_answers_as_the_part_that_it_came_from():
    part, a = pickle.loads(pickle.dumps(table())), np.linspace(0.002, 0.035, 50)
    steel, paris = cl.Norton(1e-20, [[3], [4.7], [9]]), cl.Paris(1e-11, 3)
    closed = {"method": "reference-stress"}
    pairs = [
        (cl.stress_intensity(part, a), cl.stress_intensity(PLATE, a)),
        (cl.c_star(part, a, steel), cl.c_star(PLATE, a, steel, **closed)),
        (cl.c_star(part, a, steel, **closed), cl.c_star(PLATE, a, steel, **closed)),
        (
            cl.creep_life(part, steel, LAW, a[:40], 0.035).hours,
            cl.creep_life(PLATE, steel, LAW, a[:40], 0.035, **closed).hours,
        ),
        (
            cl.fatigue_life(part, paris, 0.002, load_ratio=0, toughness=30).cycles,
            cl.fatigue_life(PLATE, paris, 0.002, load_ratio=0, toughness=30).cycles,
        ),
    ]
    for ours, theirs in pairs:
        np.testing.assert_allclose(ours, theirs, rtol=5e-4)


def test_scale_makes_a_similar_part():
    wide = cl.MiddleTension(width=0.2, thickness=0.01, load=0.2)
    k = cl.stress_intensity(table(scale=2), 0.06)
    np.testing.assert_allclose(k, cl.stress_intensity(wide, 0.06), rtol=1e-12)


def test_gradients_match_differences():
    def life(n=5.0, a0=0.005, scale=1.0):
        return cl.creep_life(table(scale=scale), cl.Norton(1e-16, n), LAW, a0, 0.03)

    gradient = life().gradient()
    for name, value in {"n": 5.0, "a0": 0.005, "scale": 1.0}.items():
        up, down = (life(**{name: value * (1 + step)}).hours for step in (1e-5, -1e-5))
        np.testing.assert_allclose(gradient[name], (up - down) / (2e-5 * value), rtol=1e-4)


def test_one_column_has_no_gradient_by_n():
    life = cl.creep_life(table(h=H[:, 1], n=6), cl.Norton(1e-16, 6), LAW, 0.005, 0.03)
    assert not np.isfinite(life.gradient("n")["n"])
    np.testing.assert_allclose(life.gradient()["A"], -0.958 * life.hours / 1e-16)


def test_a_mistyped_row_warns():
    with pytest.warns(cl.ModelWarning, match=r"f near a = 0\.012 m"):
        table(f=np.where(np.arange(34) == 10, 1.3 * F, F))


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: cl.stress_intensity(table(), 0.04), "table covers no more"),
        (lambda: cl.c_star(table(), 0.01, cl.Norton(1e-20, 10)), "H for no other"),
        (lambda: cl.stress_intensity(table(f=None), 0.01), "has no F"),
        (lambda: cl.c_star(table(h=None, n=None), 0.01, cl.Norton(1e-20, 5)), "has no H"),
        (lambda: table(h=H.T), r"must have \(34, 3\)"),
        (lambda: table(n=None), "h and n come together"),
        (lambda: table(length=LENGTHS[::-1]), "at index 1, but must be finite, above 0 and rising"),
        (lambda: table(f=-F), "at index 0, but must be finite and above 0"),
    ],
)
def test_mistakes_are_named(ask, message):
    with pytest.raises(cl.InputError, match=message):
        ask()


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace(",", ";").replace(".", ","),
        "A bracket\r\n" + TABLE.replace(",", "\t"),
        TABLE.replace("\n", ",checked\n"),
    ],
)
def test_files_and_cases_give_the_same_part(tmp_path, text):
    columns = {"f": [1.1, 1.25], "n": [3, 5], "h": [[4, 5.5], [4.5, 6]]}
    wanted = cl.TabulatedPart(length=[0.001, 0.002], stress=80, **columns)
    (tmp_path / "table.csv").write_text(text, encoding="utf-8-sig")
    inline = "\n".join(f"{key} = {values}" for key, values in columns.items())
    for keys in ('file = "table.csv"', f'length = ["1 mm", "2 mm"]\n{inline}'):
        case = tmp_path / "case.toml"
        case.write_text(f'version = 1\n[part]\nkind = "tabulated"\nstress = "80 MPa"\n{keys}')
        assert read_part(read_case(case)) == wanted


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a [mm]", "a", "heading 'a' is not known"),
        ("1.25", "n/a", "row 3, column 'F', is 'n/a'"),
        ("2,1.25", "#REF!,1.25", "is '#REF!'"),
        ("1.25", "1,25", "row 3 has 5 cells for 4 headings"),
        ("n=3", "n=5", "repeats"),
    ],
)
def test_a_file_s_faults_are_named(tmp_path, old, new, message):
    (tmp_path / "table.csv").write_text(TABLE.replace(old, new))
    with pytest.raises(cl.InputError, match=rf"table\.csv: .*{message}"):
        cl.TabulatedPart.from_file(tmp_path / "table.csv", stress=80)
