"""What a release pickled opens whole, and a new pickle names nothing that may move."""

import io
import lzma
import pickle
import runpy
import subprocess
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import cracklife as cl
from cracklife import lab

pytest.importorskip("numba")
pytestmark = pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")
HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
CORPUS = runpy.run_path(str(HERE / "objects.py"))


@pytest.fixture(scope="module")
def old():
    return pickle.loads(lzma.decompress(CORPUS["STORED"].read_bytes()))


@pytest.fixture(scope="module")
def new():
    return CORPUS["objects"](EXAMPLES)


def named_in(data):
    names = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            names.add(f"{module}.{name}")
            return super().find_class(module, name)

    Recorder(io.BytesIO(data)).load()
    return {name for name in names if name.startswith("cracklife")}


def test_old_designs_equal_those_made_today(old):
    for name, made in CORPUS["designs"](EXAMPLES):
        assert old[name] == made, name


def test_old_results_have_every_field_and_print(old, new):
    assert old.keys() == new.keys()
    for name, stored in old.items():
        assert type(stored) is type(new[name])
        assert repr(stored)
        for field in fields(stored) if is_dataclass(stored) else ():
            assert hasattr(stored, field.name), f"{name}.{field.name}"


def test_old_results_still_work(old, new, tmp_path):
    # What is computed from an old life uses today's maps.
    for name, tolerance in ("creep_life", 0.02), ("service_life", 0.02), ("solved_life", 1e-5):
        assert old[name].curve(3)[0][-1] == pytest.approx(old[name].hours, rel=tolerance)
    np.testing.assert_allclose(old["fatigue_life"].curve(3)[0][-1], old["fatigue_life"].cycles)
    assert old["creep_life"].gradient("omega")["omega"] == pytest.approx(
        old["gradient"]["omega"], rel=0.02
    )
    assert cl.allowable_load(old["creep_life"], 1e4).loads == pytest.approx(
        old["allowable"].loads, rel=1e-3
    )
    assert old["function"]([0.002, 600]) == pytest.approx(new["creep_life"].hours, rel=1e-5)
    assert old["call"](0.01) == new["call"](0.01)
    assert old["risk"].quantile(0.5) == old["quantile"]
    assert str(old["scan"].summarise()).startswith(str(new["summary"])[:200])
    for name in ("reduction", "creep_reduction", "study"):
        old[name].save(tmp_path / f"{name}.json")
    assert lab.read_law(tmp_path / "reduction.json").m == pytest.approx(old["reduction"].law.m)


def test_an_array_of_lives_from_other_maps_goes_on_and_warns_if_it_was_far_out():
    disc = cl.Disc(
        inner_radius=0.1, outer_radius=0.25, omega=[500, 600], density=7950, edge="inner"
    )
    life = cl.creep_life(disc, cl.Norton(1e-20, 6), cl.CreepGrowth(0.02, 0.9), 0.002, 0.02)

    def as_the_first_release_stored_it(error):
        stored = object.__new__(cl.CreepLife)
        stored.__setstate__(vars(life) | {"hours": life.hours * (1 + error)})
        return pickle.loads(pickle.dumps(stored))

    np.testing.assert_allclose(as_the_first_release_stored_it(0.02).curve(3)[0][-1], life.hours)
    with pytest.warns(cl.ModelWarning, match="a release with other maps"):
        as_the_first_release_stored_it(3).gradient()


def test_old_pickles_open_before_anything_is_imported():
    code = "import lzma, pickle, sys; print(len(pickle.load(lzma.open(sys.argv[1]))))"
    count = subprocess.check_output([sys.executable, "-c", code, CORPUS["STORED"]])
    assert int(count) > 50


def test_every_public_class_and_function_is_found_where_the_release_kept_it():
    for module, *names in map(str.split, (HERE / "pickled_names.txt").read_text().splitlines()):
        public = import_module(f"cracklife.{module}".rpartition(".")[0].partition("._")[0])
        for name in names:
            assert pickle.loads(f"ccracklife.{module}\n{name}\n.".encode()) is getattr(public, name)


def test_new_pickles_name_only_public_paths(new):
    pandas = pytest.importorskip("pandas")
    labelled = cl.Paris(pandas.Series([1e-11, 2e-11], ["a", "b"]), 3)
    packages = cl, cl.embed, cl.fe, cl.lab, cl.risk
    public = [getattr(package, name) for package in packages for name in package.__all__]
    names = named_in(pickle.dumps([new, labelled, *filter(callable, public)]))
    assert {"cracklife.Disc", "cracklife.fe.Model", "cracklife.pickles.Request"} < names
    assert sorted(name for name in names if "._" in name) == []
