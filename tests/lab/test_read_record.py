"""One synthetic record, saved in the ways that people save them."""

import numpy as np
import openpyxl
import pytest

import cracklife as cl
from cracklife._io.tables import source as _source

CYCLES, MM = [0, 9500, 21000, 1234567], [10.0, 10.25, 10.625, 12.5]
BODY = "0,10\n9500,10.25\n21000,10.625\n1234567,12.5\n"
CLEAN = "cycles,length [mm]\n" + BODY
GERMAN = "Zyklen;Risslänge in mm\r\n0;10\r\n9.500;10,25\r\n21.000;10,625\r\n1.234.567;12,5\r\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "record.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cl.read_record(path, **options)

    return read


HEADINGS = [
    "CYCLES,CRACK LENGTH (MM)",
    "N,a_mm",
    "n [-],A/mm",
    'Cycle,"Length, mm"',
    "Number of cycles N,Crack length a [mm]",
    "CycleCount,CrackLength(mm)",
    "Cycles (N),Crack size (a) [mm]",
    "# cycles, a (mm)",
    "N,a\ncycles,mm",
    "N,a [mm],a/W,f [Hz]\n-,-,-,-",
    "N,a\n\n,(mm)\n",
    '"cycles","crack\nlength [mm]"',
    "Fatigue test 12\nWidth,50,Thickness,12.5\nLoad: 5 kN\n\n\ncycles,a [mm]",
    'Panel, 6" wide\ncycles,a [mm],,',
]
SAME = [
    *(f"{heading}\n{BODY}" for heading in HEADINGS),
    GERMAN,
    GERMAN.encode("cp1252"),
    GERMAN.encode("utf-16"),
    GERMAN.encode("utf-16-be"),
    GERMAN.replace(".", "\u202f"),
    "sep=;\n" + GERMAN.replace(".", "'"),
    CLEAN.encode("utf-8-sig"),
    CLEAN.replace("\n", "\r"),
    CLEAN.replace("\n", "\n,\n\n"),
    CLEAN.replace(",", "\t"),
    CLEAN.replace(",", " | "),
    CLEAN.replace(",", " "),
    "   N      Crack length (mm)\n  ---   ---\n" + BODY.replace(",", "    "),
    'cycles,length [mm]\n0,10\n"9,500",10.25\n"21,000",10.625\n"1,234,567",12.5',
    "cycles,length [µm]\n0,10000\n9.5e3,10250\n21000,10625\n1234567,12500",
    "N [kcycles],2a [mm]\n0,20\n9.5,20.5\n21,21.25\n1234.567,25",
    "N,a front [mm],Back (mm)\n0,9,11\n9500,10,10.5\n21000,10.5,10.75\n1234567,12,13",
    "Time,Cycles,Crack Length (mm),Crack growth rate (mm/cycle),Maximum K (kN/mm^1.5),a0 [mm]\n"
    + "".join(f"10:3{k},{line},1,2,3\n" for k, line in enumerate(BODY.split())),
]


@pytest.mark.parametrize("content", SAME, ids=range(len(SAME)))
def test_every_spelling_gives_the_clean_result(read, content):
    (specimen,) = read(content)
    assert specimen.name == "record"
    complete = ~np.isnan(specimen.cycles)
    np.testing.assert_allclose(specimen.cycles[complete], CYCLES, rtol=1e-15)
    np.testing.assert_allclose(specimen.length[complete] * 1e3, MM, rtol=1e-15)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Specimen,N,a [mm]\n007,0,1\nB,5,3\n007,10,2\nB,20,4", ["007", "B"]),
        ("Specimen ID,N,a [mm]\nA,0,1\n,10,2\nB,5,3\n,20,4", ["A", "B"]),
        ("N1,a1 [mm],N2,a2 [mm]\n0,1,5,3\n10,2,20,4", ["N1", "N2"]),
        ("N1,N2,a2 [mm],a1 [mm]\n0,5,3,1\n10,20,4,2", ["N1", "N2"]),
        ("CT-1,,,CT-2,\nN,a,,N,a\n,mm,,,mm\n0,1,,5,3\n10,2,,20,4", ["CT-1", "CT-2"]),
        ("X-1 cycles,X-1 length [mm],Y cycles,Y length [mm]\n0,1,5,3\n10,2,20,4", ["X-1", "Y"]),
        ("N,a [mm],N,a [mm]\n0,1,5,3\n10,2,20,4", ["1", "2"]),
    ],
)
def test_long_form_and_side_by_side(read, content, names):
    record = read(content)
    assert [specimen.name for specimen in record] == names
    assert [s.cycles.tolist() for s in record] == [[0, 10], [5, 20]]
    assert [s.length.tolist() for s in record] == [[1e-3, 2e-3], [3e-3, 4e-3]]


def test_a_shared_column_and_a_shorter_specimen(read):
    record = read("cycles,S1 [in],S2 [in]\n0,1,2\n10,2,3\n20,3,")
    assert [(s.name, s.rows.tolist()) for s in record] == [("S1", [2, 3, 4]), ("S2", [2, 3])]
    assert record["S2"].length == pytest.approx([0.0508, 0.0762])


def test_conditions_as_columns(read):
    (specimen,) = read(
        "N;a [mm];P max [KN];P min (kN);W [mm];B [in];T [°C]\n"
        "0;10;5;0,5;50;1;20\n9;11;4;0,4;;;".encode("cp1252")
    )
    got = {role: values[1] for role, values in specimen.columns.items()}
    want = {"cycles": 9, "length": 0.011, "load": 4e-3, "min_load": 4e-4, "width": 0.05}
    assert got == pytest.approx(want | {"thickness": 0.0254, "temperature": 293.15})


@pytest.mark.parametrize(
    ("content", "message", "options", "last"),
    [
        ("N,a\n0,10\n5,11", "states no unit: give --length-unit", {"length_unit": "mm"}, 5),
        ("N,a [pixels]\n0,10\n5,11", "unknown unit 'pixels'", {"length_unit": "mm"}, 5),
        ("N,a [mm],load\n0,10,1\n5,11,1", "--unit load=", {"units": {"load": "kN"}}, 5),
        ("N;a [mm]\n0;10\n1.500;11", "'1.500' in row 3.*--decimal", {"decimal": "comma"}, 1500),
        ("N;a [mm]\n0;10,125\n5;11", "'10,125' in row 2.*--decimal", {"decimal": "comma"}, 5),
        ("x,a [mm]\n0,10\n5,11", "--column cycles=", {"columns": {"cycles": "X"}}, 5),
        (
            "N,a1 [mm],a2 [mm]\n0,9,11\n5,10,12",
            "two faces",
            {"columns": {"front": 2, "back": 3}},
            5,
        ),
        ("N,Length [mm],Length PD [mm]\n0,9,9\n5,11,8", "both", {"columns": {"length": 2}}, 5),
        (
            "0 10\n5 11",
            "no headings",
            {"columns": {"cycles": 1, "length": 2}, "length_unit": "mm"},
            5,
        ),
    ],
)
def test_doubt_is_refused_and_a_flag_settles_it(read, content, message, options, last):
    with pytest.raises(cl.InputError, match=message):
        read(content)
    (specimen,) = read(content, **options)
    assert (specimen.cycles[-1], specimen.length[-1]) == pytest.approx((last, 0.011))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "no table"),
        ("cycles,length [mm]\n", {}, "no table"),
        (bytes(range(256)), {}, "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", {}, "not a workbook"),
        ("N,a [mm]\n0,10,5\n10,11,5", {}, "row 2 does not fit.*comma"),
        (CLEAN + '5,"6\n7,8', {}, "row 6 opens a quotation"),
        ("N,A [mm],B [mm]\n0,10,10\n5,11,12", {}, "read as the thickness, but changes"),
        ("N,Travel [mm],Crack extension [mm]\n0,1,0\n5,1,1", {}, "no column of length"),
        ("N,a [mm]\n-,in\n0,1\n5,2", {}, "mm above in"),
        (CLEAN, {"length_unit": "in"}, "is in mm, but --length-unit says in"),
        (CLEAN, {"decimal": "comma"}, "'10.25' in row 3.*contradicts"),
        (CLEAN, {"columns": {"colour": 1}}, "no role"),
        (CLEAN, {"columns": {"length": "b"}}, "no column 'b'"),
        (CLEAN, {"encoding": "klingon"}, "not a text encoding"),
    ],
)
def test_faults_are_named(read, content, options, message):
    with pytest.raises(cl.InputError, match=message):
        read(content, **options)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(_source, "MAX_ROWS", 3)
    with pytest.raises(cl.InputError, match="more rows than the limit"):
        read(CLEAN)
    monkeypatch.setattr(_source, "MAX_BYTES", 10)
    with pytest.raises(cl.InputError, match="larger than the limit"):
        read(CLEAN)


def test_workbook_sheets_are_specimens_and_rows_keep_their_numbers(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name in ("A", "B"):
        sheet = book.create_sheet(name)
        sheet["B3"], sheet["C3"] = "Cycles", "a (mm)"
        for row in [(None, 0, 10.125), (None, 50, "#DIV/0!"), (None, 90, 10.375)]:
            sheet.append(row)
    book.save(path := tmp_path / "tests.xlsx")
    record = cl.read_record(path)
    assert [s.name for s in record] == ["A", "B"]
    assert record["B"].rows.tolist() == [4, 5, 6]
    np.testing.assert_allclose(record["B"].length, [0.010125, np.nan, 0.010375])
    assert len(cl.read_record(path, sheet="b")) == 1
    book["A"]["XFD1000000"] = 1
    book.save(path)
    with pytest.raises(cl.InputError, match="spans more than"):
        cl.read_record(path)


def test_damaged_files_raise_nothing_but_input_errors(read):
    rng = np.random.default_rng(0)
    read_some = 0
    for _ in range(300):
        content = SAME[rng.integers(len(SAME))]
        data = bytearray(content.encode() if isinstance(content, str) else content)
        for at in rng.integers(len(data), size=3):
            data[at] = rng.choice(list(b',;"\n\t .-e0[\xb5'))
        try:
            read_some += len(read(bytes(data)))
        except cl.InputError:
            continue
    assert read_some > 50
