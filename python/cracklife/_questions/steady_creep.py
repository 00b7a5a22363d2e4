"""The warning that a life in steady creep is longer than one with the creep transient.

The kernels raise it from an estimate in closed form, which errs on the high side. Only then are
some of the designs followed through the transient itself, to say by how much.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import collected_warnings, warn
from .._kernel.request import Invalid, Request

#: How the kernels' warnings begin, and ours too.
_LEAD = "the transition time is long enough to matter"
#: The least transient life, over the steady one, that passes without a warning.
_NEGLIGIBLE = 0.9
#: A transient life costs several steady ones, so of many designs only a sample is followed.
_FEWEST, _MOST, _ONE_IN = 64, 1024, 256

_measuring = ContextVar("measuring", default=True)


@contextmanager
def estimates_only() -> Iterator[None]:
    """For the tiles of a scan, each of which would otherwise warn with a size of its own."""
    token = _measuring.set(False)
    try:
        yield
    finally:
        _measuring.reset(token)


def evaluate(
    request: Request, invalid: Invalid = "raise", threads: int | None = None
) -> dict[str, Any]:
    """A life's outputs. It gives the life's warnings, that of the transient with its size."""
    with collected_warnings() as messages:
        found = request.answers(invalid, threads)
    estimated = [x for x in messages if x.startswith(_LEAD) and _measuring.get()]
    for message in messages:
        if message not in estimated:
            warn(message)
    if estimated and (sized := _measured(request, np.asarray(found["hours"]), estimated[-1])):
        warn(sized)
    return found


def _measured(request: Request, steady: NDArray[Any], estimated: str) -> str | None:
    """The warning with the true size; `estimated` if that is not known; None if it is small."""
    designs = prod(steady.shape)
    count = min(designs, max(_FEWEST, min(designs // _ONE_IN, _MOST)))
    values = request.values
    if steady.ndim:
        chosen = np.unravel_index(np.linspace(0, designs - 1, count).astype(np.intp), steady.shape)
        values = {
            name: x if isinstance(x, float) else np.broadcast_to(x, steady.shape)[chosen]
            for name, x in values.items()
        }
        steady = steady[chosen]
    with collected_warnings(), np.errstate(all="ignore"):
        followed = replace(request, spec={**request.spec, "transient": True}, values=values)
        ratios = (steady / followed.evaluate("nan")["hours"])[(steady > 0) & (steady < np.inf)]
    # There is no transient life from q = 1 on, unless the crack has an incubation time.
    if np.isnan(ratios).any():
        return estimated
    worst = ratios.max(initial=1)
    if worst * _NEGLIGIBLE <= 1:
        return None if count == designs else estimated
    size = f"the steady life is {'up to ' * (designs > 1)}{worst:.3g} times the transient one"
    if count < designs:
        # The worst design may lie outside the sample, and the estimate covers them all.
        return f"{estimated}. In a sample of {count} of the {designs:,} designs, {size}"
    return f"{_LEAD}: {size}, so use transient=True"
