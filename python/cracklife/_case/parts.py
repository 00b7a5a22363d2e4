"""The section [part]."""

from typing import Any

from .._loading.profile import Profile
from .._parts import PARTS, Part, TabulatedPart
from .._parts.base import PROFILES
from .._surrogates.part_map import PartMap
from .document import Case
from .keys import Key, Keys, column, file, forms, keys_of, number, scalar, text
from .profiles import read_profile
from .section import Section


def _exponents(section: Section, key: str) -> Any:
    read = section.column if isinstance(section.content.get(key), list) else section.scalar
    return read(key, "")


def _h(section: Section, key: str) -> Any:
    """For a list of n, a row of H for each length."""
    if not isinstance(section.content.get("n"), list):
        return section.column(key, "")
    rows = section.items(key)
    return [rows.column(place, "").tolist() for place in rows.content]


SHIPPED = forms("part", *PARTS)
_TABULATED = keys_of(TabulatedPart)
_SCALED = {"kind": None} | {name: _TABULATED[name] for name in ("stress", "scale")}
TABULATED = Keys(
    "part (tabulated)",
    **_SCALED,
    state=_TABULATED["state"],
    length=column("m"),
    f=column("", default=None),
    n=Key(_exponents, default=None),
    h=Key(_h, default=None),
    reference_ratio=column("", default=None),
)
TABLE_FILE = Keys(
    "part (tabulated, from a file)",
    **_SCALED,
    state=_TABULATED["state"],
    file=file(),
    width=scalar("m", default=None),
    table_stress=scalar("MPa", default=None),
    **dict.fromkeys(("columns", "units"), Key(lambda x, key: x.section(key).content, default=None)),
    decimal=text(default=None),
    sheet=text(default=None),
)
#: The parameters of the map's shape come on top of these.
MAPPED = Keys("part (mapped)", **_SCALED, file=None, **dict.fromkeys(PROFILES))
#: Stands for a profile until the part that it may depend on has been read.
_BLANK = Profile([0, 1], [0, 0])


def read_part(case: Case) -> Part:
    section = case["part"]
    tables = [x for x in PROFILES if isinstance(section.content.get(x), dict)]
    part = _read(section, dict.fromkeys(tables, _BLANK))
    for role in PROFILES:
        if role in section and getattr(part, role, None) is None:
            raise section.error(role, "a table of keys and values")
    profiles = {role: read_profile(section.section(role), part) for role in part._profiles()}
    with section.blamed():
        return part._with_profiles(**profiles) if profiles else part


def _read(section: Section, profiles: dict[str, Profile]) -> Part:
    kind = section.choice("kind", sorted([*SHIPPED, "mapped", "tabulated"]))
    with section.blamed():
        if kind == "mapped":
            maps = PartMap.load(section.file("file"))
            shape = {name: number(unit) for name, unit in maps._shape_units.items()}
            profiles = {role: x for role, x in profiles.items() if role not in shape}
            return maps(**Keys("", **MAPPED.keys | shape).read(section), **profiles)
        if kind == "tabulated" and "file" in section:
            return _from_file(section)
        build, keys = SHIPPED.get(kind, (TabulatedPart, TABULATED))
        part: Part = build(**keys.read(section), **profiles)
        return part


def _from_file(section: Section) -> Part:
    given = dict(TABLE_FILE.read(section))
    # A sampler or a scan may hand over one value of a varied stress, which K was not solved at.
    if "table_stress" not in section and isinstance(section.content["stress"], list | dict):
        given["table_stress"] = []
    return TabulatedPart.from_file(given.pop("file"), **given)
