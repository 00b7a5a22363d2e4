"""Python's classes, the requests and the core's schema say the same."""

import json
from dataclasses import dataclass, fields

import pytest

import cracklife as cl
from cracklife import _native
from cracklife._base.units import registry
from cracklife._kernel.request import Request
from cracklife._kernel.schema import Specified

PUBLIC = [getattr(cl, name) for name in cl.__all__]
SPECIFIED = [x for x in PUBLIC if isinstance(x, type) and issubclass(x, Specified)]
PANEL = cl.MiddleTension(width=0.2, thickness=0.005, load=0.1)


@pytest.mark.parametrize("kind", [x for x in SPECIFIED if x not in (cl.Part, cl.TabulatedPart)])
def test_every_argument_is_a_field_of_the_core_an_option_or_text(kind):
    arguments = {field.name for field in fields(kind) if field.init and field.compare}
    by_station = {"radius", "thickness", "temperature"} if kind is cl.Rotor else ()
    profiles = {"primary", "secondary"} if issubclass(kind, cl.Part) else set()
    assert arguments - profiles == {*kind._schema(), *kind._OPTIONS, *by_station}


def test_every_kind_of_the_core_has_its_class():
    classes = {(x._FAMILY, x._KIND) for x in SPECIFIED}
    # A PartMap, Norton.from_reference and a part's profiles make these.
    others = {("part", "mapped"), ("material", "reference")}
    others |= {("profile", "primary"), ("profile", "secondary")}
    assert set(_native.SCHEMA) - classes == others


def test_stop_codes_are_the_cores():
    assert {stop.name: stop.value for stop in cl.Stop} == _native.STOPS


def test_every_output_has_a_unit_that_pint_reads():
    units = {name: registry().Unit(unit) for name, unit in _native.OUTPUT_UNITS.items()}
    ratio = units["q_star"] / units["c_star"]
    assert units["q_star_per_c_star"].dimensionality == ratio.dimensionality


def test_an_input_never_stands_in_for_another_of_its_name():
    @dataclass(frozen=True, eq=False, repr=False)
    class Careless(cl.Paris):
        def _inputs(self):
            return super()._inputs() | {"width": 1.0}

    with pytest.raises(cl.InputError, match="two different inputs are named 'width'"):
        cl.fatigue_life(PANEL, Careless(1e-11, 3), 0.001, load_ratio=0)


def test_a_request_describes_its_inputs_and_outputs():
    formula = Request.of("delta_k", {"a": 0.01, "load_ratio": 0}, part=PANEL).formula
    assert formula.outputs == {"delta_k": "MPa*m^0.5"}
    assert [name for name, x in formula.inputs.items() if x.role == "primary"] == ["load"]
    with pytest.raises(cl.InputError, match='"b" is not an input; the inputs are width'):
        _native.Question(
            json.dumps({"question": "delta_k", "part": PANEL._spec(), "gradient": ["b"]})
        )
