"""One question about one part, with its numbers: the single way into the kernels."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._base.errors import InputError
from .._base.frozen import check_choice
from .._base.numbers import Array, Numbers, Values, check_fits_memory, common_shape, numbers
from .._materials.norton import Norton
from .._parts import Part

Invalid = Literal["raise", "nan"]
Method = Literal["fitted", "fe", "reference-stress", "published"]

_MOST_THREADS = 4096
_T = TypeVar("_T")

_compiled = lru_cache(maxsize=128)(_native.Question)


def expect(name: str, value: object, kind: type[_T], wanted: str) -> _T:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {value!r:.80}, but must be {wanted}")
    return value


def check_threads(threads: object) -> int | None:
    if threads is None:
        return None
    if isinstance(threads, bool) or not isinstance(threads, int | np.integer) or threads < 1:
        raise InputError(f"threads is {threads!r:.80}, but must be None or a whole number from 1")
    return min(int(threads), _MOST_THREADS)


def check_out(out: object, shape: tuple[int, ...]) -> Array:
    if not (isinstance(out, np.ndarray) and out.dtype == np.float64 and out.flags.writeable):
        raise InputError(f"out is {out!r:.80}, but must be a writeable float64 array")
    if out.shape != shape:
        raise InputError(f"out has the shape {out.shape}, but the result has {shape}")
    return out


@dataclass(frozen=True)
class Request:
    """`spec` is all that shapes the formula, as the kernels read it; `values` are its inputs."""

    spec: Mapping[str, Any]
    values: Mapping[str, Values]

    @classmethod
    def of(
        cls,
        question: str,
        part: Part,
        arguments: Mapping[str, Numbers],
        *,
        material: Norton | None = None,
        law: Any = None,
        **options: Any,
    ) -> "Request":
        """Gather and convert the inputs. `arguments` are those that no object holds."""
        expect("part", part, Part, "a part, such as a Disc")
        spec = {"question": question, "part": part._spec()} | options
        given = part._inputs()
        if material is not None:
            published = options.get("method") == "published"
            spec["material"] = material._published_spec() if published else material._spec()
            given |= material._inputs()
        if law is not None:
            spec["law"] = law._spec()
            given |= law._inputs()
        values = {
            name: numbers(arguments[name], unit, name) if name in arguments else given[name]
            for name, unit, _, _ in _compiled(json.dumps(spec)).inputs
        }
        return cls(spec, values)

    @classmethod
    def standalone(cls, question: str, arguments: Mapping[str, Numbers]) -> "Request":
        """A question that needs no part."""
        spec = {"question": question}
        inputs = _compiled(json.dumps(spec)).inputs
        return cls(
            spec, {name: numbers(arguments[name], unit, name) for name, unit, _, _ in inputs}
        )

    @property
    def question(self) -> _native.Question:
        return _compiled(json.dumps(self.spec))

    @property
    def shape(self) -> tuple[int, ...]:
        return common_shape(self.values)

    def replace(self, **values: Values) -> "Request":
        """The same question with other bare numbers."""
        return Request(self.spec, {**self.values, **values})

    def evaluate(
        self, invalid: Invalid = "raise", threads: int | None = None, out: Array | None = None
    ) -> list[NDArray[Any]]:
        """Every output, in the broadcast shape. `out` takes the first; a life's stops are int8."""
        check_choice("invalid", invalid, ("raise", "nan"))
        threads, question, shape = check_threads(threads), self.question, self.shape
        inputs = [self.values[name] for name, _, _, _ in question.inputs]
        kinds: list[type] = [np.float64] * question.output_count
        if self.spec["question"].endswith("_life") and "gradient" not in self.spec:
            kinds[2] = np.int8
        direct = out is not None and _can_write(check_out(out, shape), inputs)
        check_fits_memory(shape, sum(np.dtype(kind).itemsize for kind in kinds[direct:]))
        results: list[NDArray[Any]] = [np.empty(shape, kind) for kind in kinds[direct:]]
        if out is not None and direct:
            results.insert(0, out)
        if results[0].size:
            question.evaluate(shape, inputs, results, invalid == "raise", threads)
        if out is not None and not direct:
            out[...] = results[0]
            results[0] = out
        return results

    def value(
        self, invalid: Invalid = "raise", threads: int | None = None, out: Array | None = None
    ) -> Values:
        """The first output: a float if every input is one."""
        result = self.evaluate(invalid, threads, out)[0]
        return float(result) if result.ndim == 0 and out is None else result

    def answers(self, invalid: Invalid = "raise", threads: int | None = None) -> list[Values]:
        """Every output: floats if every input is one."""
        return [
            result if result.ndim else float(result) for result in self.evaluate(invalid, threads)
        ]


def _can_write(out: Array, inputs: list[Values]) -> bool:
    overlaps = any(np.may_share_memory(out, x) for x in inputs if not isinstance(x, float))
    return out.flags.c_contiguous and out.flags.aligned and not overlaps
