"""What `cracklife rate` writes and refuses, on a synthetic record."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import cracklife as cl

FLAGS = [
    "--specimen",
    "ct",
    "--width",
    "50mm",
    "--thickness",
    "12.5mm",
    "--load",
    "5kN",
    "--load-ratio",
    "0.1",
]
NAMES = ["=1+1", "007", "<script>$x^$"]
STORED = Path(__file__).with_name("stored")


@pytest.fixture
def record(synthetic):
    a = np.linspace(0.0125, 0.03, 12)
    columns = {"N": np.tile(synthetic.grow(a), 3), "a [m]": np.tile(a, 3)}
    return synthetic.write({"specimen": np.repeat(NAMES, 12), **columns})


def test_every_format_holds_the_same_points_and_names_stay_text(record, run, tmp_path):
    paths = {suffix: tmp_path / f"out.{suffix}" for suffix in ("csv", "xlsx", "json", "html")}
    outputs = [f"--out={paths[suffix]}" for suffix in ("csv", "xlsx", "json")]
    assert "V3 secant" in run(record, *FLAGS, *outputs, "--report", paths["html"], "--study")

    headings, *rows = csv.reader(paths["csv"].read_text().splitlines())
    assert ",".join(headings) == (
        "specimen,cycles,length [m],delta_k [MPa*m^0.5],rate [m/cycle],valid,reason"
    )
    assert [row[0] for row in rows[::6]] == ["'=1+1", *NAMES[1:]]
    rates = [float(row[4]) for row in rows]

    points = json.loads(paths["json"].read_text())["points"]
    assert (points["specimen"][::6], points["rate [m/cycle]"]) == (NAMES, rates)

    sheet = openpyxl.load_workbook(paths["xlsx"])["rates"]
    assert [(c.value, c.data_type) for c in sheet["A"][1::6]] == [(name, "s") for name in NAMES]
    np.testing.assert_allclose([c.value for c in sheet["E"][1:]], rates, rtol=1e-15)

    page = paths["html"].read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert page.count("src=") == page.count('src="data:') == 1
    assert all(fact in page for fact in (cl.__version__, "SHA-256", "12.5 mm", "7 readings"))


def test_json_keeps_the_fields_of_version_1(run, tmp_path):
    run(STORED / "record.csv", *FLAGS, "--out", tmp_path / "now.json")
    stored, now = (json.loads(p.read_text()) for p in (STORED / "v1.json", tmp_path / "now.json"))
    assert now["format_version"] == stored["format_version"] == 1
    assert stored.keys() <= now.keys()
    assert stored["laws"][0].keys() <= now["laws"][0].keys()
    for name, values in stored["points"].items():
        numeric = isinstance(values[0], float)
        assert now["points"][name] == (pytest.approx(values, 1e-9, 0) if numeric else values)


def test_the_record_is_never_overwritten(record, tmp_path):
    before = record.read_bytes()
    (link := tmp_path / "link.csv").symlink_to(record)
    result = cl.lab.reduce_fatigue(cl.read_record(record))
    for path in (record, link):
        with pytest.raises(cl.InputError, match="would overwrite"):
            result.save(path)
    assert record.read_bytes() == before


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--width 50", "unit"),
        ("--width 5kN", "--width"),
        ("--specimen ct --width 50mm", "--thickness"),
        ("--out rates.doc", ".csv"),
        ("--column length", "ROLE=VALUE"),
        ("--points 4", "5, 7 or 9"),
        ("--load-ratio 1", "load_ratio"),
        ("missing.csv", "cannot be read"),
        (" ".join(FLAGS) + " --threshold", "threshold needs"),
    ],
)
def test_bad_input_exits_with_one_message(record, run, capsys, flags, message):
    with pytest.raises(SystemExit) as stop:
        run(record, *flags.split())
    error = capsys.readouterr().err
    assert (stop.value.code, error.count("\n")) == (2, 1)
    assert message in error
