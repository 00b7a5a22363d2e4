"""A part's table as solvers write it. Each is of a middle crack, whose life has its own formula."""

import numpy as np
import pytest

import cracklife as cl
from cracklife._case.document import read_case
from cracklife._case.parts import read_part

PLATE = cl.MiddleTension(width=0.1, thickness=0.01, load=0.1)
A = np.linspace(0, 0.03, 16)
F = np.cos(np.pi * A / 0.1) ** -0.5
K = 100 * F * np.sqrt(np.pi * A)


def life(part, a0=0.003):
    return cl.fatigue_life(part, cl.Paris(1e-11, 3), a0, 0.029, load_ratio=0).cycles


def case(folder, headings, columns, keys="", stress='"100 MPa"'):
    rows = (",".join(map(str, row)) for row in zip(*np.broadcast_arrays(*columns), strict=True))
    (folder / "table.csv").write_text("\n".join([headings, *rows]), encoding="utf-8")
    text = f'version = 1\n[part]\nkind = "tabulated"\nfile = "table.csv"\nstress = {stress}\n{keys}'
    (folder / "case.toml").write_text(text)
    return read_case(folder / "case.toml")


@pytest.mark.parametrize(
    ("headings", "columns", "keys"),
    [
        ("Crack length (mm),β", (1e3 * A, F), ""),
        ("a,Y\nin,-", (A[::-1] / 0.0254, F[::-1]), ""),
        ("2a/W,F(a/W)", (A / 0.05, F), 'width = "100 mm"'),
        ("a [mm],K_I [N/mm^3/2]", (1e3 * A, K * 1e3**0.5), ""),
        ("a [m],K at 1 MPa [MPa√m]", (A, K / 100), ""),
        ("a [m],SIF [MPa m^1/2]", (A, K / 2), 'table_stress = "50 MPa"'),
        (
            "Step,a [m],a/W,X,Y,KI [MPa√m],KII [MPa√m],Crack type",
            (1, A, A / 0.1, 2, 3, K, 0, "ok"),
            "",
        ),
        ("c,Beta", (1e3 * A, F), 'columns = { length = "c" }\nunits = { length = "mm" }'),
    ],
)
def test_forms(tmp_path, headings, columns, keys):
    part = read_part(case(tmp_path, headings, columns, keys))
    assert life(part) == pytest.approx(life(PLATE), rel=1e-3)
    assert "as crack length" in part.source or "as 2a/W" in part.source


def test_a_row_at_zero_serves_the_cracks_below_the_next_row():
    part = cl.TabulatedPart(length=A, f=F, stress=100)
    assert life(part, 1e-5) == pytest.approx(life(PLATE, 1e-5), rel=1e-3)


@pytest.mark.parametrize("digits", [3, 8])
def test_ten_thousand_rounded_rows(tmp_path, digits):
    a = np.linspace(0.001, 0.03, 10_000)
    f = np.round(np.cos(np.pi * a / 0.1) ** -0.5, digits)
    part = read_part(case(tmp_path, "a [m],F", (a, f)))
    assert life(part) == pytest.approx(life(PLATE), rel=max(10.0**-digits, 2e-5))
    f[5000] *= 1.3
    with pytest.warns(cl.ModelWarning, match=r"a = 0\.0155 m"):
        cl.TabulatedPart(length=a, f=f, stress=100)


@pytest.mark.parametrize(
    ("headings", "columns", "message"),
    [
        ("a/W,F", (A / 0.1, F), "give the width"),
        ("a [m],ΔK [MPa√m]", (A, K), "a range of K"),
        ("a [m],Y = K/(σ√a)", (A, F), "may change its scale"),
        ("a [m],K [MPa√m],F", (A, K, 1 + 30 * A), "defined in some other way"),
        ("Total crack length [m],F", (A, F), "or 2a"),
    ],
)
def test_doubts_are_refused(tmp_path, headings, columns, message):
    with pytest.raises(cl.InputError, match=message):
        read_part(case(tmp_path, headings, columns))


def test_k_does_not_follow_a_varied_stress_in_silence(tmp_path):
    varied = case(tmp_path, "a [m],K [MPa√m]", (A, K), stress='["50 MPa", "100 MPa"]')
    with pytest.raises(cl.InputError, match="give table_stress"):
        read_part(varied.resolving(lambda _: 50.0))
