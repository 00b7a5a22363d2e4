"""A disc's fitted C*, and grids of it. The peers evaluate the same map, without range checks."""

import math
from functools import cache, partial
from typing import Any

import numpy as np

from ... import Disc, Norton, TSection, _native, c_star
from ..._base.numbers import Array
from ..._maps.network import Map, coordinates, middles
from .job import Call, Comparison, Job, Peer
from .peers import blocked, compiled, jitted, memory_bound, uniform

_RIM, _DENSITY, _RATE = 0.25, 7950.0, 1e-7
_DISC: dict[str, Any] = {"outer_radius": _RIM, "density": _DENSITY, "edge": "inner"}
#: Ri/Ro, a/(Ro − Ri), omega, pressure, rim stress and n.
_RANGES = ((0.2, 0.9), (0.002, 0.05), (300.0, 500.0), (0.0, 5.0), (0.0, 10.0), (3.0, 12.0))
_NUMBA_BLOCK = 256


def scattered_discs(points: int) -> tuple[Disc, Array, Norton, list[Array]]:
    """Discs, their cracks and their materials, and the columns that those are made of."""
    ratio, depth, omega, pressure, rim, n = columns = uniform(points, *_RANGES)
    loads: dict[str, Any] = {"omega": omega, "pressure": pressure, "rim_stress": rim}
    part = Disc(inner_radius=ratio * _RIM, **_DISC, **loads)
    material = Norton(_RATE / 100**n, n, youngs_modulus=150e3)
    return part, depth * (1 - ratio) * _RIM, material, [*columns, np.asarray(material.A)]


@cache
def _map() -> Map:
    return Map.from_json(dict(_native.built_in_maps())["disc-inner-1-h"])


def _c_star(xp: Any, network: Any, *columns: Any) -> Any:
    """`network` takes the map's five variables. `xp` is NumPy or `jax.numpy`."""
    ratio, depth, omega, pressure, rim, n, coefficient = columns
    span = -xp.log(ratio)
    spin = (1 + ratio * (1 + ratio)) * omega * omega * (_DENSITY * _RIM**2 / 3e6)
    pressure, rim = pressure / span, rim / (1 - ratio)
    total = spin + pressure + rim
    ln_stress = network(span, depth, pressure / total, rim / total, n) + xp.log(total / (1 - depth))
    return xp.exp(ln_stress * (n + 1)) * (coefficient * depth * (1 - ratio) * _RIM)


def _inputs(xp: Any, *variables: Any) -> Any:
    axes = _map().inputs
    named = dict(zip(dict.fromkeys(axis.name for axis in axes), variables, strict=True))
    shifted = ((named[axis.name] + axis.shift, axis.power) for axis in axes)
    return [x**power if power else xp.log(x) for x, power in shifted]


def _layers(xp: Any, x: Any) -> Any:
    *hidden, (last, bias) = _map().layers
    for weights, biases in hidden:
        x = weights @ x
        x += biases[:, None]
        x *= x
        x += 1
        x = xp.sqrt(x)
    return last @ x + bias[:, None]


def _network(xp: Any, layers: Any, *variables: Any) -> Any:
    """`layers` gives the constants of the map's curve from the network's inputs."""
    curve, x = _map().curve, _inputs(xp, *variables)
    assert curve is not None
    constants = layers(xp.stack([row for i, row in enumerate(x) if i not in curve.inputs]))
    centres, radii = middles(_map().inputs)
    t = [(x[i] - centres[i]) * (1 / radii[i]) for i in curve.inputs]
    count = len(curve.hinges)
    u = constants[:count] * xp.stack([t[i] for i in curve.hinges]) + constants[count : 2 * count]
    level, *slopes = constants[2 * count : -count]
    line = sum((slope * along for slope, along in zip(slopes, t, strict=True)), level)
    return line + (constants[-count:] * xp.sqrt(1 + u * u)).sum(axis=0)


def _network_loops(x: Array, layers: tuple[Array, ...]) -> Array:
    """Each layer's rows are a unit's weights and then its bias. The inner loops vectorise."""
    out = np.empty((len(layers[-1]), x.shape[1]))
    before, after = np.zeros((64, _NUMBA_BLOCK)), np.zeros((64, _NUMBA_BLOCK))
    for start in range(0, x.shape[1], _NUMBA_BLOCK):
        count = min(_NUMBA_BLOCK, x.shape[1] - start)
        for i in range(len(x)):
            for k in range(count):
                before[i, k] = x[i, start + k]
        for depth, layer in enumerate(layers):
            for unit in range(len(layer)):
                sums = after[unit]
                sums[:] = layer[unit, -1]
                for i in range(layer.shape[1] - 1):
                    weight, row = layer[unit, i], before[i]
                    for k in range(count):
                        sums[k] += weight * row[k]
                if depth + 1 < len(layers):
                    for k in range(count):
                        sums[k] = math.sqrt(1 + sums[k] * sums[k])
            before, after = after, before
        for unit in range(len(out)):
            for k in range(count):
                out[unit, start + k] = before[unit, k]
    return out


def _in_numba(columns: list[Array]) -> Call:
    layers, loops = tuple(map(np.column_stack, _map().layers)), compiled(_network_loops)
    formula = partial(_c_star, np, partial(_network, np, lambda x: loops(x, layers)))
    return partial(blocked, formula, columns, 2048)


def _in_jax(columns: list[Array]) -> Call:
    formula = jitted(lambda xp: partial(_c_star, xp, partial(_network, xp, partial(_layers, xp))))
    return partial(blocked, formula, columns)


def _in_interpn(columns: list[Array]) -> Call:
    """A cubic through a table of the map, which is not as accurate as the map."""
    import interpn

    axes = list({axis.name: axis for axis in _map().inputs}.values())
    grids = [
        np.linspace(axis.coordinate(axis.low), axis.coordinate(axis.high), 12) for axis in axes
    ]
    nodes = np.meshgrid(*(axis.at(np.linspace(0, 1, 12)) for axis in axes), indexing="ij")
    table = _map()(np.column_stack([x.ravel() for x in nodes])).reshape(nodes[0].shape)

    def look_up(*variables: Array) -> Any:
        at = list(np.ascontiguousarray(coordinates(axes, np.transpose(variables)).T))
        return interpn.interpn(at, grids, table, method="cubic", grid_kind="regular", max_threads=1)

    return partial(blocked, partial(_c_star, np, look_up), columns)


def _scattered(points: int) -> Comparison:
    part, a, material, columns = scattered_discs(points)
    in_numpy = partial(
        blocked, partial(_c_star, np, partial(_network, np, partial(_layers, np))), columns, 2048
    )
    return partial(c_star, part, a, material, threads=1), [
        Peer("NumPy, in blocks", lambda: in_numpy, 1e-10),
        Peer("Numba", partial(_in_numba, columns), 1e-10),
        Peer("JAX", partial(_in_jax, columns), 1e-10),
        Peer("interpn's cubic", partial(_in_interpn, columns), 0.2),
        memory_bound(columns),
    ]


def _grid(last: str, points: int) -> Comparison:
    count = min(points, 1000)
    along, steps = np.linspace(0, 1, points // count)[:, None], np.linspace(1, 2, count)
    part: Disc | TSection
    sizes: dict[str, Any]
    if last == "stress":
        sizes = {"head_width": 2.5, "head_height": 0.5 + 2 * along, "fillet_radius": 0.1}
        part = TSection(shank_width=1, **sizes, stress=30 * steps, loading="projection")
    else:
        omega = 300 * (steps if last == "speed" else 1)
        part = Disc(inner_radius=0.06 + 0.1 * along, omega=omega, **_DISC)
    material = Norton(1e-29 * (steps if last == "A" else 1), 10.147)
    fill = partial(np.full, (len(along), count), 1.5)
    return partial(c_star, part, 0.002, material, threads=1), [Peer("np.full", lambda: fill)]


JOBS = [
    Job("fitted C*, scattered discs", _scattered),
    Job("fitted C*, grid over a T-section's stress", partial(_grid, "stress"), 10_000_000),
    Job("fitted C*, grid over a disc's speed", partial(_grid, "speed"), 10_000_000),
    Job("fitted C*, grid over A", partial(_grid, "A"), 10_000_000),
]
