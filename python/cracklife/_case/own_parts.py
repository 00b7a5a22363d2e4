"""Users' own parts in a case: the section [part] of the kind "tabulated" or "mapped"."""

from typing import Any

from .._parts import Part, TabulatedPart
from .._surrogates import PartMap
from .section import Section

_FILE_KEYS = ("file", "width", "table_stress", "columns", "units", "decimal", "sheet")


def read_tabulated(section: Section) -> Part:
    columns = _FILE_KEYS if "file" in section else ("length", "f", "h", "n", "reference_ratio")
    section.allow("kind", "stress", "scale", "state", *columns)
    others = {
        "stress": section.number("stress", "MPa"),
        "scale": section.number("scale", "", 1.0),
        "state": section.choice("state", TabulatedPart._OPTIONS["state"], "plane-stress"),
    }
    if "file" in section:
        return TabulatedPart.from_file(section.file("file"), **others, **_reading(section))
    table: dict[str, Any] = {
        key: section.column(key, "") for key in ("f", "reference_ratio") if key in section
    }
    if isinstance(section.content.get("n"), list):
        rows = section.items("h")
        h = [rows.column(place, "").tolist() for place in rows.content]
        table |= {"n": section.column("n", ""), "h": h}
    elif "n" in section or "h" in section:
        table |= {"n": section.scalar("n", ""), "h": section.column("h", "")}
    return TabulatedPart(length=section.column("length", "m"), **others, **table)


def _reading(section: Section) -> dict[str, Any]:
    """The arguments that say how to read a table's file."""
    # A sampler or a scan may hand over one value of a varied stress, which K was not solved at.
    varied = isinstance(section.content.get("stress"), list | dict)
    return {
        "width": section.scalar("width", "m", None),
        "table_stress": section.scalar("table_stress", "MPa", [] if varied else None),
        **{key: section.section(key, {}).content for key in ("columns", "units")},
        **{key: section.text(key, None) for key in ("decimal", "sheet")},
    }


def read_mapped(section: Section) -> Part:
    maps = PartMap.load(section.file("file"))
    section.allow("kind", "file", "stress", "scale", *maps._shape_units)
    shape = {name: section.number(name, unit) for name, unit in maps._shape_units.items()}
    stress, scale = section.number("stress", "MPa"), section.number("scale", "", 1.0)
    return maps(stress=stress, scale=scale, **shape)
