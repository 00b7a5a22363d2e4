"""A fitted map, and the file that holds one. The kernels read it with `maps/format.rs`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.checks import errors_about
from .._base.numbers import Array
from .._io.files import StrPath, decode, read_bytes, write_text
from .._io.formats import json_by_lines
from .._native import check_map
from .axes import Axis
from .curve import Curve

#: One row of weights for each unit, and the units' biases.
Layer = tuple[Array, Array]

_MOST_BYTES = 4 << 20
_BLOCK = 1024


def variables(inputs: Sequence[Axis]) -> list[str]:
    """The columns of a map's points. Inputs of one name are coordinates of the same variable."""
    return list(dict.fromkeys(axis.name for axis in inputs))


def coordinates(inputs: Sequence[Axis], points: Array) -> Array:
    columns = dict(zip(variables(inputs), points.T, strict=True))
    return np.column_stack([axis.coordinate(columns[axis.name]) for axis in inputs])


def middles(inputs: Sequence[Axis]) -> tuple[Array, Array]:
    """The middle of each coordinate's range, and half of that range."""
    ends = np.reshape([axis.coordinate([axis.low, axis.high]) for axis in inputs], (-1, 2))
    return ends.mean(axis=1), (ends[:, 1] - ends[:, 0]) / 2


def _outputs(layers: Sequence[Layer], x: Array) -> Array:
    for weights, biases in layers[:-1]:
        x = np.sqrt(1 + (x @ weights.T + biases) ** 2)
    return np.asarray(x @ layers[-1][0].T + layers[-1][1])


def _stored(layers: Sequence[Layer]) -> list[dict[str, Any]]:
    return [{"weights": w.tolist(), "biases": b.tolist()} for w, b in layers]


def _read(layers: list[dict[str, Any]]) -> list[Layer]:
    return [(np.array(x["weights"], float), np.array(x["biases"], float)) for x in layers]


@dataclass(frozen=True, eq=False)
class Map:
    """A small network on the coordinates of `inputs`, or a curve whose constants the network gives.

    Each hidden unit gives √(1 + u²). That is a smooth |u|, which suits the ridges where one
    mechanism of creep takes over from another. The last layer is linear.
    """

    inputs: Sequence[Axis]
    outputs: Sequence[str]
    layers: Sequence[Layer]
    #: Other networks on the same inputs. The map is then the greatest of them all, rounded off
    #: where another comes within about `softness`. Each can be smooth where their greatest is not.
    branches: Sequence[Sequence[Layer]] = ()
    softness: float = 0.0
    #: Anything that JSON holds, such as the measured errors. The kernels do not read it.
    notes: Mapping[str, Any] = field(default_factory=dict)
    #: With a curve, the networks take only the other inputs, and so run once for a whole life.
    curve: Curve | None = None

    def __call__(self, points: Array) -> Array:
        """The outputs at each row of `points`, in NumPy: for fitting, and to check the kernels."""
        values = np.empty((len(points), len(self.outputs)))
        for start in range(0, len(points), _BLOCK):
            x = coordinates(self.inputs, points[start : start + _BLOCK])
            y = self._branch(self.layers, x)
            for layers in self.branches:
                other = self._branch(layers, x)
                y = np.logaddexp(y / self.softness, other / self.softness) * self.softness
            values[start : start + _BLOCK] = y
        return values

    def _branch(self, layers: Sequence[Layer], x: Array) -> Array:
        if self.curve is None:
            return _outputs(layers, x)
        along = list(self.curve.inputs)
        centre, radius = middles([self.inputs[i] for i in along])
        constants = _outputs(layers, np.delete(x, along, axis=1))
        return self.curve(constants.T, ((x[:, along] - centre) / radius).T).T

    def to_json(self) -> str:
        fields = {
            "format": "cracklife-map",
            "version": 2,
            "inputs": [axis._asdict() for axis in self.inputs],
            "outputs": list(self.outputs),
            "curve": self.curve and self.curve._asdict(),
            "softness": self.softness,
            "notes": dict(self.notes),
            "layers": _stored(self.layers),
            "rivals": [_stored(layers) for layers in self.branches],
        }
        return json_by_lines(fields, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "Map":
        """Read a map that the kernels accept. Anything else raises `InputError`."""
        check_map(text)
        fields = json.loads(text)
        return cls(
            [Axis(**axis) for axis in fields["inputs"]],
            fields["outputs"],
            _read(fields["layers"]),
            [_read(layers) for layers in fields.get("rivals", [])],
            fields.get("softness", 0.0),
            fields.get("notes", {}),
            Curve(**fields["curve"]) if fields.get("curve") else None,
        )

    def save(self, path: StrPath) -> None:
        write_text(path, self.to_json())

    @classmethod
    def load(cls, path: StrPath) -> "Map":
        with errors_about(path):
            return cls.from_json(decode(read_bytes(path, _MOST_BYTES), ["utf-8-sig"], "UTF-8 text"))
