"""How hard a crack is driven.

Scalars give a float and arrays an array of the broadcast shape. A point outside the model's range
raises `InputError`, or gives NaN with `invalid="nan"`. `threads=None` uses every core.
"""

from typing import get_args

import numpy as np

from .._base.checks import check_choice
from .._base.numbers import Array, Numbers, Values
from .._kernel.request import Invalid, Method, check_out
from .._materials.norton import Norton
from .._parts import Part
from .asking import check_material, check_part, creep_request, part_request

_METHODS = get_args(Method)


def stress_concentration(
    part: Part,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """kt: the uncracked part's peak elastic stress over its nominal stress."""
    return _ask("stress_concentration", part, None, None, method, invalid, threads, None)


def stress_intensity(
    part: Part,
    a: Numbers,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
    out: Array | None = None,
) -> Values:
    """K_I at the maximum load, in MPa√m, for a crack of length `a`, in m.

    With profiles of stress it is the sum of each one's K, and is negative for a closed crack.
    """
    return _ask("stress_intensity", part, a, None, method, invalid, threads, out)


def delta_k(
    part: Part,
    a: Numbers,
    *,
    load_ratio: Numbers,
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """ΔK in MPa√m. As in ASTM E647, the part of the cycle below a K of zero is left out."""
    return part_request("delta_k", part, {"a": a, "load_ratio": load_ratio}).value(invalid, threads)


def reference_stress(
    part: Part,
    a: Numbers,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """σref = σy P / P_L in MPa, with P_L the cracked part's limit load at the yield stress σy."""
    check_choice("method", method, ("fitted", "fe"))
    return _ask("reference_stress", part, a, None, method, invalid, threads, None)


def c_star(
    part: Part,
    a: Numbers,
    material: Norton,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
    out: Array | None = None,
) -> Values:
    """The creep integral C* = H A σ0^(n+1) a, in MPa·m/h, for a crack of length `a`, in m."""
    return _ask("c_star", part, a, material, method, invalid, threads, out)


def q_star(
    part: Part,
    a: Numbers,
    material: Norton,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
    out: Array | None = None,
) -> Values:
    """The papers' Q* = H A tT (k σR)^n of a T-section (k = 0.001) or a disc (k = 0.01).

    tT is 1000 h and σR is 170 MPa, for every material.
    """
    return _ask("q_star", part, a, material, method, invalid, threads, out)


def _ask(
    question: str,
    part: Part,
    a: Numbers,
    material: Norton | None,
    method: Method,
    invalid: Invalid,
    threads: int | None,
    out: Array | None,
) -> Values:
    lone = isinstance(a, float) and out is None and threads is None and invalid in ("raise", "nan")
    if lone:
        try:
            known, prepared = part._prepared[question, method]
        except (KeyError, AttributeError, TypeError):
            pass
        else:
            if known is material and (value := prepared.at(a)) == value:
                return value

    check_choice("method", method, _METHODS)
    if question in ("c_star", "q_star"):
        check_material(material)
    if method == "fe":
        return _solve(question, part, a, material, invalid, threads, out)
    if material is None:
        request = part_request(question, part, {"a": a}, method=method)
    else:
        request = creep_request(question, part, material, method, {"a": a})
    if lone and request.shape == ():
        prepared = request.prepare(["a"])
        part._prepared[question, method] = material, prepared
        if (value := prepared.at(a)) == value:
            return value
    return request.value(invalid, threads, out)


def _solve(
    question: str,
    part: Part,
    a: Numbers,
    material: Norton | None,
    invalid: Invalid,
    threads: int | None,
    out: Array | None,
) -> Values:
    from .._elements.questions import answer

    check_part(part)
    check_choice("invalid", invalid, get_args(Invalid))
    result: Values
    if question == "q_star":
        ratio = part_request("q_star_per_c_star", part, {"a": a}, material=material).value(invalid)
        result = ratio * answer("c_star", part, a, material, invalid=invalid, threads=threads)
    else:
        result = answer(question, part, a, material, invalid=invalid, threads=threads)
    if out is None:
        return result
    check_out(out, np.shape(result))[...] = result
    return out
