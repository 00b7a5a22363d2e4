"""The C library's calls, for use inside Numba's `njit`. Importing this module needs Numba.

They work with `nogil` and `prange`. A function that calls them cannot use `cache=True`, since it
holds their addresses.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numba
from numba import types

from .._base.checks import expect
from .._base.errors import InputError, warn
from .._base.pickling import pickled
from .._native import C_CALLS, C_STATUSES
from ._function import Function

__all__ = ["BAD_ARGUMENT", "OK", "OUT_OF_RANGE", "WARNING"]
__all__ += ["NUMERICAL", "Model", "evaluate", "evaluate_batch", "message", "prepare"]

#: Statuses, as in `cracklife.h`. One below 0 is an error.
OK, WARNING, BAD_ARGUMENT = (C_STATUSES[name] for name in ("OK", "WARNING", "BAD_ARGUMENT"))
OUT_OF_RANGE, NUMERICAL = C_STATUSES["OUT_OF_RANGE"], C_STATUSES["NUMERICAL"]

_SIZE, _POINTER, _TEXT = ctypes.c_size_t, ctypes.c_void_p, ctypes.c_char_p


def _call(name: str, result: Any, *arguments: Any) -> Any:
    return ctypes.CFUNCTYPE(result, *arguments)(C_CALLS[name])


_prepare = _call("prepare", ctypes.c_int, _TEXT, _POINTER, _TEXT, _POINTER, _SIZE, _TEXT, _POINTER)
_evaluate = _call("evaluate", ctypes.c_int, _SIZE, _POINTER, _SIZE, _POINTER, _SIZE)
_batch = _call("evaluate_batch", ctypes.c_int, _SIZE, _SIZE, _POINTER, _SIZE, _POINTER, _SIZE)
_message = _call("message", _TEXT)

_descriptions: dict[int, str] = {}
_MANY_MODELS = 1000


class Model(NamedTuple):
    """A prepared function, which only `prepare` may make. Pass it to compiled code."""

    address: int

    def __reduce__(self) -> tuple[Any, ...]:
        return _model, (_descriptions[self.address],)


@pickled
@cache
def _model(description: str) -> Model:
    address = ctypes.c_size_t()
    if _prepare(description.encode(), None, None, None, 0, None, ctypes.byref(address)) < 0:
        raise InputError(message())
    _descriptions[address.value] = description
    if len(_descriptions) == _MANY_MODELS:
        warn(
            f"{_MANY_MODELS} models have been prepared, and none is ever freed: prepare one "
            "function whose inputs name all that changes"
        )
    return Model(address.value)


def prepare(function: Function) -> Model:
    """Do the work that the function's fixed inputs allow.

    Compiled code may hold a model for ever, so none is freed: to run through many designs, prepare
    one function whose `inputs` name all that changes.
    """
    return _model(expect("function", function, Function, "a Function").description())


def message() -> str:
    """Why this thread's last status other than `OK` was given. Call it from Python."""
    text: str = _message().decode()
    return text


def _compiled(axes: int) -> Callable[[Any], Any]:
    given = types.Array(types.float64, axes, "C", readonly=True)
    model = types.NamedUniTuple(types.intp, 1, Model)
    signature = types.intc(model, given, given.copy(readonly=False))
    return lambda function: numba.njit(signature, nogil=True)(function)


@_compiled(1)
def evaluate(model: Model, x: Any, y: Any) -> Any:
    """Fill `y` with the first results at the inputs `x`, and return the status.

    The results are C* alone, or the life, the final length and the stop. Both arrays are
    contiguous and of float64.
    """
    return _evaluate(model.address, x.ctypes.data, x.size, y.ctypes.data, y.size)


@_compiled(2)
def evaluate_batch(model: Model, x: Any, y: Any) -> Any:
    """As `evaluate`, with a row of `x` and of `y` for each point."""
    if len(x) != len(y):
        raise ValueError("x and y must have as many rows")
    return _batch(model.address, len(x), x.ctypes.data, x.shape[1], y.ctypes.data, y.shape[1])
