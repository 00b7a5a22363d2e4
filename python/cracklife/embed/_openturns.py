"""A `Function` as a model of OpenTURNS, with the derivatives that its searches ask for."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array

if TYPE_CHECKING:
    from ._function import Function

#: A difference of exact gradients takes this share of an input's size.
_STEP = 1e-4


def _values(f: "Function", sample: Any) -> Any:
    return np.asarray(f(np.asarray(sample)))[:, None]


def _gradient(f: "Function", point: Any) -> Array:
    return f.gradient(np.asarray(point))[:, None]


def _hessian(f: "Function", point: Any) -> Array:
    x, known = np.asarray(point), f._request.formula.inputs
    low, high = np.array([(known[name].low, known[name].high) for name in f.inputs]).T
    # An input that may have either sign is not small just because it is near 0.
    step = _STEP * np.where((low < 0) | (x == 0), np.maximum(np.abs(x), 1e-2), x)
    up, down = np.where(x + step < high, step, 0), np.where(x - step > low, step, 0)
    slopes = f.gradient(np.vstack([x + np.diag(up), x - np.diag(down)]))
    rows: Array = (slopes[: x.size] - slopes[x.size :]) / (up + down)[:, None]
    return (0.5 * (rows + rows.T))[:, :, None]


def model_of(f: "Function", output: str) -> Any:
    """`f` takes rows, and refuses what is out of range."""
    try:
        import openturns
    except ImportError:
        raise InputError("to_openturns needs OpenTURNS: pip install openturns") from None
    model = openturns.PythonFunction(
        len(f.inputs),
        1,
        func_sample=partial(_values, f),
        gradient=partial(_gradient, f),
        hessian=partial(_hessian, f),
    )
    model.setInputDescription(list(f.inputs))
    model.setOutputDescription([output])
    return model
