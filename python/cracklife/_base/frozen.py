"""What parts, materials and laws share: equality, printing and pickling."""

from dataclasses import fields
from typing import Any, ClassVar, Self

import numpy as np

from .labels import REMEMBERED, axes_of, remember


def _shown(value: object) -> str:
    if isinstance(value, np.ndarray):
        return repr(value.tolist()) if 0 < value.size <= 6 else f"<array of shape {value.shape}>"
    if type(value) is tuple and any(isinstance(item, np.ndarray) for item in value):
        return f"({', '.join(map(_shown, value))})"
    return repr(value)


class Frozen:
    """Base of frozen dataclasses whose numeric fields may be arrays."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def _fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _compared(self) -> list[Any]:
        """The fields that decide equality: not those that only describe, such as a source."""
        described = {field.name for field in fields(self) if not field.compare}
        return [value for name, value in self._fields().items() if name not in described]

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        shown = (f"{k}={_shown(v)}" for k, v in self._fields().items() if v is not None)
        return f"{type(self).__name__}({', '.join(shown)})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frozen) or type(other) is not type(self):
            return NotImplemented
        pairs = zip(self._compared(), other._compared(), strict=True)
        return all(ours is theirs or np.array_equal(ours, theirs) for ours, theirs in pairs)

    def __hash__(self) -> int:
        return hash(tuple(getattr(v, "shape", v) for v in self._compared()))

    def _state(self) -> dict[str, Any]:
        """All that `_from_state` needs to make this object again."""
        return self._fields()

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        # Through the constructor, so that a field added since a pickle was made takes its default.
        return cls(**state)

    def __getstate__(self) -> dict[str, Any]:
        state = self._state()
        groups = [state, *(value for value in state.values() if isinstance(value, dict))]
        groups += [dict(enumerate(value)) for value in state.values() if type(value) is tuple]
        arrays = [value for group in groups for value in group.values()] if REMEMBERED else []
        labelled = [(array, axes) for array in arrays if (axes := axes_of(array))]
        return state | {"_labels": labelled} if labelled else state

    def __setstate__(self, state: dict[str, Any]) -> None:
        for array, axes in state.pop("_labels", ()):
            remember(array, axes)
        vars(self).update(vars(self._from_state(state)))
