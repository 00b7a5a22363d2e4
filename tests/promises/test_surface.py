"""What was released stays. `released.txt` only ever gains lines."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def tools():
    pytest.importorskip("numba")
    return runpy.run_path(str(Path(__file__).with_name("surface.py")))


@pytest.fixture(scope="module")
def surface(tools):
    return set(tools["RELEASED"].read_text(encoding="utf-8").splitlines()), set(tools["lines"]())


def test_no_name_argument_flag_key_or_c_symbol_has_changed(tools, surface):
    assert tools["broken"](*surface) == []


@pytest.mark.parametrize(
    ("later", "holds"),
    [
        (lambda part, a=None, *, law, invalid="raise": 0, True),
        (lambda part, a, *, law=None, invalid="raise", c=None: 0, True),
        (lambda part, a, c, *, law, invalid="raise": 0, False),
        (lambda part, a, *, invalid="raise": 0, False),
        (lambda part, *, law, a=None, invalid="raise": 0, False),
        (lambda a, part, *, law, invalid="raise": 0, False),
        (lambda part, a, *, law, invalid="nan": 0, False),
        (lambda part, a, *, law, invalid: 0, False),
    ],
)
def test_a_required_argument_may_become_optional_and_nothing_else_may_change(tools, later, holds):
    first = set(tools["arguments"]("f", lambda part, a, *, law, invalid="raise": 0))
    assert (tools["broken"](first, set(tools["arguments"]("f", later))) == []) == holds


def test_nothing_is_public_by_accident(surface):
    released, now = surface
    assert sorted(now - released) == [], "if it is meant, run python tests/promises/surface.py"


def test_the_import_loads_numpy_and_nothing_heavier():
    code = (
        "import sys, numpy; before = set(sys.modules); import cracklife\n"
        "new = {name.split('.')[0] for name in set(sys.modules) - before}\n"
        "print(*new - sys.stdlib_module_names)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert set(loaded.split()) - {b"numpy"} == {b"cracklife"}
