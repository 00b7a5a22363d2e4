"""The maps of the weight functions, which `loading/weight_function.rs` reads."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from ..._base.numbers import Array
from ..._elements.job import Body, Loads
from ..._elements.recipes import disc, edge_cracked_plate, middle_tension, t_section
from ..._elements.weights import PLACES, ln_weights, output_names
from ..._maps.axes import Axis, corner_designs, sobol_designs
from ..._maps.curve import Curve
from ..._maps.samples import Samples
from ..._maps.sweep import Design
from .plan import TOLERANCES, Plan, Sweep, rounded

#: A middle-tension panel's K is ASTM E647's formula, which for a long crack is below the elements'.
#: Its weight function moves by up to this much towards it, so that the two agree where they can.
_TOWARDS_FORMULA = 0.007
#: A deep crack's weight function turns sharply near the tip, so the panel needs more places.
_PANEL_PLACES = 6


def _plate(case: Design, density: float) -> Array:
    return ln_weights(edge_cracked_plate(case[0], False), density)[0]


def _middle(case: Design, density: float) -> Array:
    return ln_weights(middle_tension(case[0] / 2, False), density, _PANEL_PLACES)[0]


def _middle_sample(case: Design, density: float) -> Array:
    values, f = ln_weights(middle_tension(case[0] / 2, False), density, _PANEL_PLACES)
    by_formula = np.cos(np.pi * case[0] / 2) ** -0.5
    return np.asarray(values + np.clip(np.log(by_formula / f), -_TOWARDS_FORMULA, _TOWARDS_FORMULA))


def _disc(edge: str, cracks: int, case: Design, density: float) -> Array:
    ratio, depth = case
    return ln_weights(disc(ratio, depth * (1 - ratio), edge, cracks, Loads()), density)[0]


def _tee(cracks: int, case: Design, density: float) -> Array:
    h, w, r, psi, a = case
    body: Body = t_section(h, w, r, a, psi, psi, "remote", cracks)
    return ln_weights(body, density)[0]


def _plan(
    name: str,
    solve: Callable[[Design, float], Array],
    box: Sequence[Axis],
    count: int,
    inputs: Sequence[Axis],
    widths: Sequence[int],
    points: Callable[[Array], Array] = np.asarray,
    *,
    exact: Callable[[Design, float], Array] | None = None,
    places: int = PLACES,
) -> Plan:
    def first() -> Array:
        designs = sobol_designs(box, count, 600), corner_designs(box, count // 8, 601)
        return np.unique(rounded(np.vstack(designs)), axis=0)

    name, along = f"{name}-weight", [len(inputs) - 2, len(inputs) - 1]
    return Plan(
        name,
        inputs,
        widths,
        Curve(along, [0, 1, 1]),
        Sweep(name, partial(_listed, solve, 1.2), first),
        lambda cases, values: [Samples.of(cases, values, TOLERANCES["weight"])],
        box,
        partial(_listed, exact or solve, 2.0),
        points,
        outputs=output_names(places),
    )


def _listed(solve: Callable[[Design, float], Array], density: float, case: Design) -> list[float]:
    return list(solve(case, density).round(5).tolist())


def _with_ligament(cases: Array) -> Array:
    return np.hstack([cases, 1 - cases])


def _with_span(cases: Array) -> Array:
    return np.column_stack([-np.log(cases[:, 0]), cases[:, 1]])


def plans() -> Iterator[Plan]:
    def strip(name: str, deepest: float) -> tuple[Sequence[Axis], int, Sequence[Axis], tuple[()]]:
        inputs = Axis(name, 0.0, deepest), Axis(f"1 - {name}", 1 - deepest, 1.0, power=0.0)
        return [Axis(name, 1e-4, deepest)], 96, inputs, ()

    yield _plan("plate", _plate, *strip("a/W", 0.8), _with_ligament)
    panel = strip("2a/W", 0.95)
    yield _plan(
        "middle", _middle_sample, *panel, _with_ligament, exact=_middle, places=_PANEL_PLACES
    )

    span, depth = Axis("ln(Ro/Ri)", 0.05, 2.31, power=0.0, shift=0.3), Axis("depth", 0.0, 0.7)
    box = Axis("Ri/Ro", 0.1, 0.95, power=0.5), Axis("depth", 1e-4, 0.7, power=0.6)
    inputs = span, depth, depth._replace(power=0.0, shift=0.05)
    for edge, cracks in product(("inner", "outer"), (1, 2)):
        solve = partial(_disc, edge, cracks)
        yield _plan(f"disc-{edge}-{cracks}", solve, box, 256, inputs, (8,), _with_span)

    shape = (
        Axis("h/d", 0.5, 3.0, power=-0.7),
        Axis("w/d", 1.5, 3.0, power=0.0, shift=-1.0),
        Axis("r/d", 0.05, 0.2, power=0.0),
        Axis("psi", 0.0, 1.571),
    )
    depth = Axis("a/d", 0.0, 0.2)
    for cracks in (1, 2):
        inputs_of_tee = *shape, depth, depth._replace(power=0.0, shift=0.02)
        box_of_tee = *shape, Axis("a/d", 1e-4, 0.2, power=0.6)
        yield _plan(
            f"tee-{cracks}", partial(_tee, cracks), box_of_tee, 768, inputs_of_tee, (12, 12)
        )
