"""A stationary crack between loading and steady creep. The material needs Young's modulus.

E' is E in plane stress, and E / (1 − 0.3²) for a specimen in plane strain.
"""

from .._base.frozen import check_choice
from .._base.numbers import Numbers, Values
from .._kernel.request import Invalid, Method, Request, expect
from .._materials.norton import Norton
from .._parts import Part


def transition_time(
    part: Part,
    a: Numbers,
    material: Norton,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """Riedel and Rice's t1 = K² / ((n+1) E' C*), in hours: when the early C(t) would fall to C*."""
    return _request("transition_time", part, {"a": a}, material, method).value(invalid, threads)


def c_of_t(
    part: Part,
    a: Numbers,
    material: Norton,
    time: Numbers,
    *,
    method: Method = "fitted",
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """Ehlers and Riedel's estimate C(t) = C* (1 + t1/t), in MPa·m/h, `time` hours after loading.

    `cracklife.fe.transient` computes C(t) itself.
    """
    arguments = {"a": a, "time": time}
    return _request("c_of_t", part, arguments, material, method).value(invalid, threads)


def _request(
    question: str, part: Part, arguments: dict[str, Numbers], material: Norton, method: Method
) -> Request:
    check_choice("method", method, ("fitted", "reference-stress", "published"))
    expect("material", material, Norton, "a Norton material")
    return Request.of(question, part, arguments, material=material, method=method)
