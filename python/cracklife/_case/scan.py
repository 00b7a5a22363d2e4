"""A case whose lists and ranges are the axes of a scan, and its section [scan]."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from math import nan
from typing import Any, get_args

from .._base.errors import InputError, collected_warnings
from .._base.numbers import Values
from .._base.pickling import pickled
from .._io.files import StrPath
from .._kernel.request import Invalid, check_threads
from .._native import OUTPUT_UNITS
from .._questions.driving_forces import c_star, q_star, stress_concentration, stress_intensity
from .._questions.inverses import allowable_load, tolerable_crack
from .axes import Axis, read_axis
from .document import Case, read_case
from .keys import Key, Keys, Reading, choice
from .life import LifeCase, read_life
from .section import Section, Varied

#: Each kind of life: its name as a quantity, and its unit.
_LIVES = {"creep": ("hours", "hour"), "fatigue": ("cycles", "cycle")}
#: Finite elements take a good part of a second a design.
_FE_TILE_POINTS = 8


def _required_life(section: Section, key: str, unit: str) -> float:
    bare = isinstance(section.content[key], int | float)  # the key names the unit
    if not 0 < (life := section.scalar(key, "" if bare else unit)) < float("inf"):
        raise section.error(key, "finite and above 0")
    return life


SCAN = Keys(
    "scan",
    quantities=Key(Section.items, default=None),
    **{
        f"required_{name}": Key(_required_life, unit, default=None)
        for name, unit in _LIVES.values()
    },
    invalid=choice(get_args(Invalid), default="raise"),
)


@dataclass(frozen=True)
class ScanCase:
    function: Callable[..., Mapping[str, Any]]
    axes: dict[str, Axis]
    units: dict[str, str]
    #: The least life that passes, by the quantity's name.
    required: dict[str, float]
    tile_points: int | None
    #: What each life in the scan leaves out, by its kind.
    unchecked: dict[str, tuple[str, ...]]


def read_scan(path: StrPath, threads: int | None) -> ScanCase:
    case = read_case(path)
    found: dict[str, Axis] = {}

    def first_value(value: Varied) -> float:
        if value.name not in found:
            found[value.name] = read_axis(value)
        return float(found[value.name].values[0])

    design = read_life(case.resolving(first_value))
    if not found:
        raise InputError(
            f"{case.path}: nothing varies. Give a value as a list, or as a range such as "
            '{ from = "1 mm", to = "5 mm", points = 50 }'
        )
    given = SCAN.read(case.root.section("scan", optional=True))
    required = _required(given, design)
    offered = _offered(design, required)
    quantities = _quantities(given, offered, required)
    names = _short_names(sorted(found, key=partial(_place_in_file, case)), offered)
    options = {"invalid": given["invalid"], "threads": check_threads(threads)}
    # A cluster's workers start in folders of their own.
    anywhere = replace(case, path=case.path.absolute())
    axes = {name: found[dotted] for dotted, name in names.items()}
    return ScanCase(
        partial(_evaluate, anywhere, names, quantities, required, options),
        axes,
        offered | {name: axis.unit for name, axis in axes.items()},
        required,
        _FE_TILE_POINTS if design.method == "fe" else None,
        _unchecked(case, design, quantities),
    )


def _unchecked(case: Case, design: LifeCase, quantities: list[str]) -> dict[str, tuple[str, ...]]:
    kinds = [
        kind
        for kind, (name, _) in _LIVES.items()
        if any(quantity == name or quantity.startswith(f"{kind}_") for quantity in quantities)
    ]
    # The list is the same for every design, and a life with no crack needs no solve.
    blank = replace(design, a0=nan)
    with case.blamed(), collected_warnings():
        return {kind: getattr(blank, kind)(invalid="nan").unchecked for kind in kinds}


def _required(given: Reading, design: LifeCase) -> dict[str, float]:
    required = {}
    for kind, (name, _) in _LIVES.items():
        if (key := f"required_{name}") in given.section:
            if getattr(design, f"{kind}_law") is None:
                raise given.section.error(key, f"left out of a case that has no [{kind}_law]")
            required[name] = given[key]
    return required


def _offered(design: LifeCase, required: Mapping[str, float]) -> dict[str, str]:
    """The quantities that this case has the sections for, with their units."""
    outputs = {name: name for name in ("stress_concentration", "stress_intensity")}
    if design.material is not None:
        outputs |= {name: name for name in ("c_star", "q_star")}
    for kind, (name, _) in _LIVES.items():
        if getattr(design, f"{kind}_law") is not None:
            outputs |= {name: name, f"{kind}_length": "length", f"{kind}_stop": "stop"}
        if name in required:
            outputs[f"{kind}_load_factor"] = "factor"
            outputs[f"{kind}_tolerable_crack"] = "tolerable_crack"
    offered = {quantity: OUTPUT_UNITS[output] for quantity, output in outputs.items()}
    if design.part._BULK_UNIT:
        offered["bulk"] = design.part._BULK_UNIT
    return offered


def _quantities(
    given: Reading, offered: Mapping[str, str], required: Mapping[str, float]
) -> list[str]:
    if (items := given["quantities"]) is not None:
        chosen = [items.choice(place, list(offered)) for place in items.content]
        if not chosen:
            raise given.section.error("quantities", f"a list of some of {', '.join(offered)}")
    else:
        usual = ["c_star" if "c_star" in offered else "stress_intensity"]
        usual += ["hours", "creep_stop", "cycles", "fatigue_stop", *["bulk"] * bool(required)]
        chosen = [name for name in usual if name in offered]
    return list(dict.fromkeys([*chosen, *required]))


def _place_in_file(case: Case, dotted: str) -> list[int]:
    table, places = case.content, []
    for key in dotted.split("."):
        if not isinstance(table, dict) or key not in table:
            break
        places.append(list(table).index(key))
        table = table[key]
    return places


def _short_names(dotted: list[str], taken: Mapping[str, str]) -> dict[str, str]:
    """`width` for `part.width`, and `part_stress` if something else is called `stress`."""
    keys = {name: name.rpartition(".")[2] for name in dotted}
    uses = Counter([*keys.values(), *taken])
    return {
        name: key if uses[key] == 1 and key.isidentifier() else name.replace(".", "_")
        for name, key in keys.items()
    }


@pickled
def _evaluate(
    case: Case,
    names: Mapping[str, str],
    quantities: list[str],
    required: Mapping[str, float],
    options: Mapping[str, Any],
    /,
    **axes: Values,
) -> dict[str, Any]:
    design = read_life(case.resolving(lambda value: axes[names[value.name]]))
    part, a0, method = design.part, design.a0, design.method
    material: Any = design.material
    elastic: Any = "fe" if method == "fe" else "fitted"
    life = cache(lambda kind: getattr(design, kind)(**options))

    def answer(quantity: str) -> Any:
        match quantity.split("_", 1):
            case ["stress", "concentration"]:
                chosen = method if method == "published" else elastic
                return stress_concentration(part, method=chosen, **options)
            case ["stress", "intensity"]:
                return stress_intensity(part, a0, method=elastic, **options)
            case ["c", "star"]:
                return c_star(part, a0, material, method=method, **options)
            case ["q", "star"]:
                return q_star(part, a0, material, method=method, **options)
            case ["hours"]:
                return life("creep").hours
            case ["cycles"]:
                return life("fatigue").cycles
            case [kind, "load_factor"]:
                return allowable_load(life(kind), required[_LIVES[kind][0]], **options).factor
            case [kind, "tolerable_crack"]:
                return tolerable_crack(life(kind), required[_LIVES[kind][0]], **options)
            case [kind, field]:
                return getattr(life(kind), field)
            case _:
                return part._bulk()

    with case.blamed():
        return {quantity: answer(quantity) for quantity in quantities}
