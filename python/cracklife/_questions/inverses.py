"""The load and the crack with which a part just reaches a required life."""

import json
from dataclasses import dataclass
from typing import Any

from .. import _native
from .._base.errors import InputError
from .._base.numbers import Numbers, Values, numbers
from .._kernel.request import Invalid, Request
from .lives import CreepLife, FatigueLife

#: A part's loads are known by their units. A stress goes as the square of a speed.
_LOAD_POWERS = {"MN": 1.0, "MPa": 1.0, "rad/s": 0.5}


@dataclass(frozen=True, eq=False)
class AllowableLoad:
    #: On every stress in the part.
    factor: Values
    #: The part's loads at that factor, by field. A speed has taken its square root.
    loads: dict[str, Values]


def allowable_load(
    life: CreepLife | FatigueLife,
    required: Numbers,
    *,
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> AllowableLoad:
    """The greatest loads, in their present mix, under which `life` would be at least `required`.

    `required` is in hours or cycles, and broadcasts with the designs. Every end of `life` holds,
    such as fracture. Where no load would do, as for a crack already at `af`, the factor is 0.
    """
    request = _request_of(life)
    fields = _native.part_inputs(json.dumps(request.spec["part"]))
    powers = {name: _LOAD_POWERS[unit] for name, unit, _, _ in fields if unit in _LOAD_POWERS}
    factor = _inverse(life, {"load": powers}, required).value(invalid, threads)
    loads = {name: request.values[name] * factor**power for name, power in powers.items()}
    return AllowableLoad(factor, loads)


def tolerable_crack(
    life: CreepLife | FatigueLife,
    required: Numbers,
    *,
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """The longest `a0`, in m, up to which `life` would be at least `required`.

    `required` is in hours or cycles, and broadcasts with the designs; the life's own `a0` plays no
    part. Where not even the model's shortest crack lasts that long, the result is 0, and warns.
    """
    _request_of(life)
    return _inverse(life, "crack", required).value(invalid, threads)


def _request_of(life: object) -> Request:
    """The request of a life that has an inverse."""
    request = getattr(life, "_request", None)
    if not isinstance(life, CreepLife | FatigueLife) or type(request) is not Request:
        raise InputError(
            f"life is {life!r:.80}, but must come from creep_life or fatigue_life, "
            'by any method but "fe"'
        )
    return request


def _inverse(life: CreepLife | FatigueLife, unknown: Any, required: Numbers) -> Request:
    request = life._reproduced_request()
    unit = "hour" if isinstance(life, CreepLife) else "cycle"
    values = {**request.values, "required": numbers(required, unit, "required")}
    part = request.spec["part"]
    spec = {"question": "inverse", "part": part, "unknown": unknown, "life": request.spec}
    names = [name for name, _, _, _ in Request(spec, values).question.inputs]
    return Request(spec, {name: values[name] for name in names})
