"""A table of da/dN against ΔK, or of da/dt against C*, as the points of a reduction."""

import numpy as np

from .._base.errors import InputError, warn
from .._base.numbers import Array
from ._notes import Note
from ._points import Points
from ._record import Record
from ._setup import Setup
from ._validity import Flag

_CONDITIONS = ("load_ratio", "temperature")
_FASTEST = 0.01  # m/cycle
_WIDEST_SCATTER = 0.2  # of log10 rate


def poor_fit(scatter: float | None, label: str) -> list[str]:
    """A remark, if a power law is far from its points, as it is from a whole sigmoid curve."""
    if not (scatter and scatter > _WIDEST_SCATTER):
        return []
    return [
        f"the rates at {label} lie up to about {100**scatter:.0f} times from their power law: fit "
        'a narrower --delta-k-range, or take the points themselves with kind "table"'
    ]


def table_points(record: Record, setup: Setup, force: str) -> Points:
    """The table's rows. `force` is "delta_k" or "c_star"."""
    notes, rate_role = list(record.notes), "rate" if force == "delta_k" else "creep_rate"
    stated = {name: value for name in _CONDITIONS if (value := getattr(setup, name)) is not None}
    for name in sorted(stated.keys() & {role for s in record for role in s.columns}):
        notes.append(Note(f"the stated {name.replace('_', ' ')} takes the place of the table's"))
    if setup.specimen or setup.width or setup.load:
        notes.append(Note("a table of rates needs no specimen, size or load: they are not used"))
    conditions = [n for n in _CONDITIONS if n not in stated and any(n in s.columns for s in record)]
    parts: list[dict[str, Array]] = []
    for code, specimen in enumerate(record):
        own = {force: specimen[force], "rate": specimen[rate_role]}
        own |= {name: specimen[name] for name in conditions}
        usable = (own[force] > 0) & ~np.isnan(own["rate"]) & (own.get("load_ratio", 0) < 1)
        usable &= specimen.columns.get("valid", 1) == 1
        if not usable.all():
            text = "a value is missing or impossible, or the row is marked invalid: left out"
            notes.append(Note(text, specimen.name, specimen.rows[~usable]))
        own |= {"code": np.full(usable.size, code), "row": specimen.rows.astype(float)}
        parts.append({name: values[usable] for name, values in own.items()})
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    codes, rows = (columns.pop(name).astype(np.uint32) for name in ("code", "row"))
    if not rows.size:
        raise InputError(f"no row has both a rate and a positive {force}")
    if force == "delta_k" and (usual := np.median(columns["rate"])) > _FASTEST:
        raise InputError(
            f"the rates are about {usual:.3g} m/cycle: check their unit and multiplier"
        )
    columns |= {name: np.array([value]) for name, value in stated.items()}
    if force == "delta_k" and "load_ratio" not in columns:
        notes.append(Note("the table states no R, so its law cannot warn at another: --load-ratio"))
    elif force == "delta_k" and (columns["load_ratio"] < 0).any():
        warn(
            "below R = 0 the table's ΔK is taken for K max, as in ASTM E647. If it is the whole "
            "range, divide it by 1 − R first, or lives will be too long"
        )
    flags = np.where(columns["rate"] > 0, np.uint16(0), np.uint16(Flag.NO_GROWTH))
    return Points(columns, codes, rows, flags, notes)
