"""Tables of rates, and laws that go from a file into a case."""

import hashlib
import json
import pickle

import numpy as np
import pytest

import cracklife as cl
from cracklife import lab
from cracklife._case.document import read_case
from cracklife._case.laws import read_creep_law, read_fatigue_law

K = np.geomspace(8, 30, 9)
RATE = 1e-11 * K**3
FLAGS = "--specimen ct --width 50mm --thickness 12.5mm --load 5kN --load-ratio 0.1"


def walker(ratio):
    return RATE / (1 - ratio) ** 1.2  # γ = 0.6


def table(folder, headings, *columns):
    rows = (",".join(f"{x:.12e}" for x in row) for row in zip(*columns, strict=True))
    (folder / "rates.csv").write_text("\n".join([headings, *rows]), encoding="utf-8")
    return folder / "rates.csv"


def law_of_case(folder, keys, section="fatigue_law"):
    (folder / "case.toml").write_text(f"version = 1\n[{section}]\n{keys}")
    read = read_fatigue_law if section == "fatigue_law" else read_creep_law
    return read(read_case(folder / "case.toml"))


@pytest.mark.parametrize(
    ("headings", "k_size", "rate_size"),
    [
        ("ΔK (MPa√m),da/dN (m/cycle)", 1, 1),
        ("dK [ksi-in^0.5],Crack growth rate [in/cycle]", 1.0988434941, 0.0254),
        ("Stress intensity range,da/dN\nN/mm^3/2,10^-6 mm/cycle", 1e-3**0.5, 1e-9),
        ("delta_k_mpa_sqrt_m,dadn_mm_per_cycle", 1, 1e-3),
    ],
)
def test_a_table_is_fitted(tmp_path, run, headings, k_size, rate_size):
    path = table(tmp_path, headings, K / k_size, RATE / rate_size)
    outputs = [f"--out={tmp_path}/out.{suffix}" for suffix in ("csv", "xlsx", "json")]
    (law,) = json.loads(run(path, *outputs, "--json"))["laws"]
    assert (1e11 * law["C"], law["m"]) == pytest.approx((1, 3))
    for name in ("rates.csv", "out.csv", "out.xlsx", "out.json"):
        assert pytest.approx(1e-11, abs=1e-17) == lab.read_law(tmp_path / name).C


@pytest.mark.parametrize(
    ("headings", "columns"),
    [
        (
            "R,ΔK (MPa√m),da/dN (m/cycle)",
            (np.repeat([0.1, 0.5], 9), np.r_[K, K], np.r_[walker(0.1), walker(0.5)]),
        ),
        (",da/dN (m/cycle),\nΔK (MPa√m),R=0.1,R=0.5", (K, walker(0.1), walker(0.5))),
        (
            "da/dN (m/cycle),ΔK R = 0.1 (MPa√m),ΔK R = 0.5 (MPa√m)",
            (RATE, K * 0.9**0.4, K * 0.5**0.4),
        ),
        (
            "R = 0.1,,R = 0.5\n" + "ΔK (MPa√m),da/dN (m/cycle)," * 2,
            (K, walker(0.1), K, walker(0.5)),
        ),
    ],
)
def test_several_load_ratios(tmp_path, headings, columns):
    path = table(tmp_path, headings, *columns)
    law = lab.read_law(path)
    assert (1e11 * law.C, law.m, law.gamma) == pytest.approx((1, 3, 0.6))
    assert law.load_ratio_range == (0.1, 0.5)
    points = law_of_case(tmp_path, 'file = "rates.csv"\nkind = "table"\nload_ratio = 0.5')
    np.testing.assert_allclose(points.rate, 1e-11 * points.delta_k**3 / 0.5**1.2)
    assert (points.load_ratio, pickle.loads(pickle.dumps(points))) == (0.5, points)
    with pytest.raises(cl.InputError, match=r"several laws.*R = 0\.1.*R = 0\.5"):
        lab.read_law(path, kind="table")


def test_a_table_of_creep_rates(tmp_path, run):
    c_star = 1e-5 * K
    path = table(tmp_path, "C* (kJ/m²h),da/dt (mm/h)", 1e3 * c_star, 20 * c_star**0.9)
    run(path, "--out", tmp_path / "law.json", "--report", tmp_path / "law.html")
    law = law_of_case(tmp_path, 'file = "law.json"', "creep_law")
    assert (law.b, law.q, *law.c_star_range) == pytest.approx((0.02, 0.9, 8e-5, 3e-4))
    assert "not known" in law.c_star_method
    with pytest.raises(cl.InputError, match="holds a law of creep"):
        law_of_case(tmp_path, 'file = "law.json"')


@pytest.mark.parametrize(
    "headings",
    [
        "Kmax (MPa√m),da/dN (m/cycle)",
        "ΔKeff (MPa√m),da/dN (m/cycle)",
        "ΔK,da/dN",
        "ΔK (MPa√m),da/dN x 10^6 (m/cycle)",
    ],
)
def test_another_quantity_or_scale_is_refused(tmp_path, headings):
    with pytest.raises(cl.InputError, match=r"--column delta_k=|--unit"):
        cl.read_record(table(tmp_path, headings, K, RATE))


def test_a_fitted_law_goes_into_a_case_by_its_file(synthetic, run, tmp_path):
    a, levels = np.linspace(0.0125, 0.03, 120), np.array([-0.1, 0, 0.1])
    cycles = [synthetic.grow(a, c=1e-11 * 10**level) for level in levels]
    columns = {"specimen": np.repeat([*"ABC"], 120), "N": np.ravel(cycles), "a [m]": np.tile(a, 3)}
    path = synthetic.write(columns)
    run(path, *FLAGS.split(), "--out", tmp_path / "law.json")
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    mean = law_of_case(tmp_path, f'file = "law.json"\nsha256 = "{digest[:12]}"')
    assert mean.C * 12**mean.m == pytest.approx(1e-11 * 12**3, rel=0.005)
    assert mean.delta_k_range == pytest.approx(0.9 * synthetic.k(a[[3, -4]], 5e-3), rel=1e-3)
    assert (mean.load_ratio, digest in mean.source) == (0.1, True)
    upper = law_of_case(tmp_path, 'file = "law.json"\nbound = "upper"\nthreshold = "3 MPa√m"')
    assert (upper.C / mean.C, upper.threshold) == pytest.approx((10**0.2, 3), rel=0.002)
    for keys, message in {
        'sha256 = "0123456789"': "sha256 is",
        "load_ratio = 0.5": "no such law",
        "m = 3": "m is not known",
        'kind = "table"': "needs a table",
    }.items():
        with pytest.raises(cl.InputError, match=message):
            law_of_case(tmp_path, f'file = "law.json"\n{keys}')


def test_the_published_table_of_7050(data):
    path = data / "service" / "aa7050_dadn_table.csv"
    rows = np.loadtxt(path, delimiter=",", skiprows=1)
    with pytest.warns(cl.ModelWarning, match="times from their power law"):
        lab.read_law(path)
    for ratio in np.unique(rows[:, 0]):
        law = lab.read_law(path, kind="table", load_ratio=ratio)
        np.testing.assert_allclose(np.c_[law.rate, law.delta_k], rows[rows[:, 0] == ratio, 1:])
