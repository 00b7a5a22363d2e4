"""The labels of xarray and pandas inputs, kept so that none is paired against its labels."""

import weakref
from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .errors import InputError
from .pickling import pickled
from .units import is_quantity


@pickled
class Axis(NamedTuple):
    #: An xarray dimension, or the name of a pandas index, which may be None.
    name: Any
    size: int
    #: A pandas index, or None for a dimension without a coordinate.
    labels: Any
    #: The attributes of the coordinate, or None for an axis of pandas.
    attributes: Mapping[str, Any] | None


Axes: TypeAlias = tuple[Axis, ...]

#: By the `id` of a converted array, for as long as it lives. Inputs thus stay plain NumPy arrays.
REMEMBERED: dict[int, Axes] = {}


def remember(array: Any, axes: Axes | None) -> None:
    if axes:
        REMEMBERED[id(array)] = axes
        weakref.finalize(array, REMEMBERED.pop, id(array), None)


def axes_of(value: Any) -> Axes | None:
    """Those of an xarray or pandas object, or of an array that was converted from one."""
    if isinstance(value, np.ndarray):
        return REMEMBERED.get(id(value))
    if isinstance(value, float | int | list | tuple):
        return None
    if is_quantity(value):
        return axes_of(value.magnitude)
    if hasattr(value, "dims") and hasattr(value, "shape"):
        indexes = getattr(value, "indexes", {})
        return tuple(
            Axis(dim, size, indexes.get(dim), value[dim].attrs if dim in indexes else {})
            for dim, size in zip(value.dims, value.shape, strict=True)
        )
    if hasattr(value, "iloc") and hasattr(value, "axes"):
        return tuple(Axis(index.name, len(index), index, None) for index in value.axes)
    return None


def same_labels(first: Any, second: Any) -> bool:
    """Whether two indexes hold the same labels, in any order."""
    if len(first) != len(second) or first.nlevels != second.nlevels:
        return False
    return bool(first.equals(second) or (first.isin(second).all() and second.isin(first).all()))


def _clash(first: Axis, second: Axis) -> str | None:
    """Why two axes that lie at the same position cannot be paired."""
    dimensions = first.attributes is not None and second.attributes is not None
    if dimensions and first.name != second.name:
        return f"other dimensions, {first.name!r} and {second.name!r}"
    ours, theirs = first.labels, second.labels
    if ours is None or theirs is None or len(ours) != len(theirs) or ours.equals(theirs):
        return None
    if same_labels(ours, theirs):
        return "the same labels in another order"
    # Row numbers and times overlap by chance, as after a filter. Names and coordinates do not.
    if dimensions or ours.inferred_type == theirs.inferred_type == "string":
        shared = np.asarray(ours.isin(theirs)) if ours.nlevels == theirs.nlevels else None
        if shared is not None and not ours[shared].equals(theirs[shared]):
            return "some of the same labels at other positions"
    return None


def _same_axis(first: Axis, second: Axis) -> bool:
    if first.attributes is not None and second.attributes is not None:
        return bool(first.name == second.name)
    if first.labels is None or second.labels is None:
        return False
    return same_labels(first.labels, second.labels)


def _contradiction(first: Axes, second: Axes) -> str | None:
    # Broadcasting pairs axes from the last. One of length 1 is paired with nothing.
    ours, theirs = (
        {place: axis for place, axis in enumerate(reversed(axes)) if axis.size > 1}
        for axes in (first, second)
    )
    for place in ours.keys() & theirs.keys():
        if reason := _clash(ours[place], theirs[place]):
            return reason
    for these, those in (ours, theirs), (theirs, ours):
        for place, axis in these.items():
            places = [at for at, other in those.items() if _same_axis(axis, other)]
            if places and place not in places and len(these) <= len(those):
                return f"the axis {axis.name or 'of their labels'} at different positions"
    return None


def check_labels(values: Mapping[str, Any]) -> None:
    """Refuse inputs that are about to be paired by position, if their labels say otherwise."""
    labelled = [(name, axes) for name, value in values.items() if (axes := axes_of(value))]
    for (first, ours), (second, theirs) in combinations(labelled, 2):
        if reason := _contradiction(ours, theirs):
            raise InputError(
                f"{first} and {second} have {reason}, but this call pairs values by position. To "
                "align them by label, call it through cracklife.by_label(function, ...)"
            )


def inherit_labels(result: Any, *sources: Any) -> Any:
    """A view of `result`, with the labels of the inputs from which it was computed."""
    labelled = [axes for source in sources if (axes := axes_of(source))]
    if not labelled or not isinstance(result, np.ndarray):
        return result
    found = {
        place: axis
        for axes in reversed(labelled)
        for place, axis in enumerate(reversed(axes), 1)
        if axis.size == result.shape[-place]
    }
    places = range(result.ndim, 0, -1)
    unlabelled = {place: Axis(None, result.shape[-place], None, None) for place in places}
    view = result.view()
    remember(view, tuple((unlabelled | found).values()))
    return view
