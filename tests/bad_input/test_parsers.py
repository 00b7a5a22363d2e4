"""Seeded fuzzing of every reader: a damaged file is read, or refused with `InputError`."""

import contextlib
import random
import re
import shutil
from pathlib import Path

import pytest

import cracklife as cl
from cracklife import _native
from cracklife._case.document import read_case
from cracklife._case.life import read_life
from cracklife._case.risk import read_random_case
from cracklife._case.solve import read_solve
from cracklife._maps.network import Map

pytestmark = pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")

EXAMPLES = Path(__file__).parents[2] / "examples"
WORDS = [
    *(b"", b"nan", b"inf", b"-1", b"0", b"1e999", b"1e-320", b"9" * 400, b"null", b"true", b"[]"),
    *(
        b"{}",
        b'""',
        b"[[1]]",
        b'"x"',
        b'"1 kg"',
        b'"1/0 mm"',
        b'"2**9**9 m"',
        b"1,5",
        b"\0",
        b"\xff",
    ),
    *(b"\n", b"\t", b";", b"[" * 500, "µ°√".encode()),
]
TOKEN = re.compile(rb'"[^"\n]*"|[\w.+-]+')


def damaged(original, generator):
    data = original
    for _ in range(generator.randint(1, 3)):
        # Headers and keys come first, and matter most.
        tokens = list(TOKEN.finditer(data[: generator.choice([300, 3000, None])])) or [
            TOKEN.match(b"x")
        ]
        (start, end), lines = generator.choice(tokens).span(), data.split(b"\n")
        line = generator.randrange(len(lines))
        data = generator.choice(
            [data[:start] + generator.choice(WORDS) + data[end:]] * 5
            + [
                data[:start] + generator.choice(tokens)[0] + data[end:],
                data[:start] + generator.randbytes(2) + data[start + 1 :],
                data[:end],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join(lines[: line + 1] + lines[line:]),
            ]
        )
    return data


def use_part(path):
    maps = cl.PartMap.load(path)
    shape = {name: ends[0] for name, ends in list(maps.ranges.items())[:-2]}
    assert cl.c_star(maps(stress=100, **shape), 0.001, cl.Norton(1e-16, 5)) >= 0


def use_life(path):
    assert read_life(read_case(path)).creep().hours >= 0


def use_risk(path):
    case = read_case(path)
    read_random_case(case)


def use_table(path):
    assert cl.stress_intensity(cl.TabulatedPart.from_file(path, stress=80), 0.0015) >= 0


READERS = {
    "fatigue_record.csv": cl.read_record,
    "creep_record.csv": cl.read_record,
    "blade_root.json": use_part,
    "turbine_disc.toml": use_life,
    "specimen_life.toml": use_life,
    "specimen_scan.toml": cl.Scan.from_case,
    "disc_risk.toml": use_risk,
    "lug_solve.toml": lambda path: read_solve(read_case(path)),
    "map.json": Map.load,
    "table.csv": use_table,
    "rates.csv": cl.lab.read_law,
    "law.json": lambda path: cl.lab.read_law(path, bound="upper"),
    "log.csv": lambda path: cl.lab.reduce_creep(cl.read_record(path), method="secant"),
}
MADE = {
    "map.json": dict(_native.built_in_maps())["plate-f"],
    "table.csv": "a [mm],F,H n=5\n1,1.14,9.3\n2,1.16,10.8\n3,1.18,12.5\n",
    "rates.csv": "R,dK [MPa m^1/2],da/dN [mm/cycle]\n0.1,10,1e-5\n,20,8e-5\n,30,3e-4\n,40,6e-4\n",
    "law.json": '{"format": "cracklife-rates", "format_version": 1, "notes": [], "sources": '
    '[{"file": "a.csv", "sha256": "00"}], "laws": [{"law": "Paris", "temperature": null, '
    '"load_ratio": 0.1, "C": 1e-11, "m": 3.0, "range": [10, 30], "scatter_within": 0.1, '
    '"scatter_between": 0.1}]}',
    "log.csv": "Date,Time,a [mm]\n13/05/2020,09:00,25\n14/05/2020,10:30,26\n15/05/2020,8:00,27\n",
}


@pytest.mark.parametrize("name", READERS)
def test_damaged_files(name, tmp_path):
    path, generator = tmp_path / name, random.Random(name)
    path.write_bytes(MADE[name].encode()) if name in MADE else shutil.copy(EXAMPLES / name, path)
    original, read = path.read_bytes(), 0
    READERS[name](path)
    for _ in range(300):
        path.write_bytes(damaged(original, generator))
        with contextlib.suppress(cl.InputError):
            READERS[name](path)
            read += 1
    assert read < 300
