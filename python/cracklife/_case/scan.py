"""A case whose lists and ranges are the axes of a scan, and its section [scan]."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import nan
from typing import Any, get_args

from .._base.errors import InputError, collected_warnings
from .._base.numbers import Values
from .._base.pickling import pickled
from .._io.files import StrPath
from .._kernel.request import Invalid, check_threads
from .._native import MOST_OBJECTIVES
from .axes import Axis, read_axis
from .document import Case, read_case
from .keys import Key, Keys, Reading, choice, count, flag
from .life import LifeCase, read_life
from .quantities import LIVES, answering, offered_quantities
from .section import Section, Varied
from .verification import obstacle, solve_design

#: Finite elements take a good part of a second a design.
_FE_TILE_POINTS = 8
#: The most designs of a front that they may be asked to verify.
MOST_VERIFIED = 1000


def _required_life(section: Section, key: str, unit: str) -> float:
    bare = isinstance(section.content[key], int | float)  # the key names the unit
    if not 0 < (life := section.scalar(key, "" if bare else unit)) < float("inf"):
        raise section.error(key, "finite and above 0")
    return life


SCAN = Keys(
    "scan",
    quantities=Key(Section.items, default=None),
    **{
        f"required_{name}": Key(_required_life, unit, default=None) for name, unit in LIVES.values()
    },
    invalid=choice(get_args(Invalid), default="raise"),
    minimise=Key(Section.items, default=None),
    maximise=Key(Section.items, default=None),
    verify=flag(default=False),
    verify_front=count(0, MOST_VERIFIED, default=0),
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
    #: For each objective, whether it is maximised.
    objectives: dict[str, bool]
    #: The same for the quantities that make a winner where there are no objectives.
    usual_aims: dict[str, bool]
    #: Solves one design by finite elements, or is the reason why they cannot.
    solver: Callable[[Mapping[str, float]], Any] | str
    #: How many of the front's designs to verify with the winners, or None to verify nothing.
    verified: int | None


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
    offered = offered_quantities(design, required)
    names = _short_names(sorted(found, key=partial(_place_in_file, case)), offered)
    axes = {name: found[dotted] for dotted, name in names.items()}
    objectives = _objectives(given, [*axes, *(x for x in offered if not x.endswith("_stop"))])
    quantities = _quantities(given, offered, required)
    quantities += [name for name in objectives if name in offered and name not in quantities]
    if given["verify_front"] and not objectives:
        raise given.section.error("verify_front", "left out of a scan with no minimise or maximise")
    threads = check_threads(threads)
    options = {"invalid": given["invalid"], "threads": threads}
    # A cluster's workers start in folders of their own.
    anywhere = replace(case, path=case.path.absolute())
    return ScanCase(
        partial(_evaluate, anywhere, names, quantities, required, options),
        axes,
        offered | {name: axis.unit for name, axis in axes.items()},
        required,
        _FE_TILE_POINTS if design.method == "fe" else None,
        _unchecked(case, design, quantities),
        objectives,
        _usual_aims(quantities, required),
        obstacle(case, design) or partial(solve_design, anywhere, names, quantities, threads),
        given["verify_front"] or (0 if given["verify"] else None),
    )


def _objectives(given: Reading, known: list[str]) -> dict[str, bool]:
    objectives: dict[str, bool] = {}
    for key in ("minimise", "maximise"):
        for place in () if (items := given[key]) is None else items.content:
            name = items.choice(place, known)
            if name in objectives:
                raise items.error(place, "named only once in minimise and maximise")
            if len(objectives) == MOST_OBJECTIVES:
                raise items.error(place, f"left out: the limit is {MOST_OBJECTIVES} objectives")
            objectives[name] = key == "maximise"
    return objectives


def _usual_aims(quantities: list[str], required: Mapping[str, float]) -> dict[str, bool]:
    """The lightest design that lasts, and the one that lasts longest."""
    aims = {"bulk": False, "mass": False} if required else {}
    aims |= {name: True for name, _ in LIVES.values()}
    return {name: highest for name, highest in aims.items() if name in quantities}


def _unchecked(case: Case, design: LifeCase, quantities: list[str]) -> dict[str, tuple[str, ...]]:
    kinds = [
        kind
        for kind, (name, _) in LIVES.items()
        if any(quantity == name or quantity.startswith(f"{kind}_") for quantity in quantities)
    ]
    # The list is the same for every design, and a life with no crack needs no solve.
    blank = replace(design, a0=nan)
    with case.blamed(), collected_warnings():
        return {kind: getattr(blank, kind)(invalid="nan").unchecked for kind in kinds}


def _required(given: Reading, design: LifeCase) -> dict[str, float]:
    required = {}
    for kind, (name, _) in LIVES.items():
        if (key := f"required_{name}") in given.section:
            if getattr(design, f"{kind}_law") is None:
                raise given.section.error(key, f"left out of a case that has no [{kind}_law]")
            required[name] = given[key]
    return required


def _quantities(
    given: Reading, offered: Mapping[str, str], required: Mapping[str, float]
) -> list[str]:
    if (items := given["quantities"]) is not None:
        chosen = [items.choice(place, list(offered)) for place in items.content]
        if not chosen:
            raise given.section.error("quantities", f"a list of some of {', '.join(offered)}")
    else:
        usual = ["c_star" if "c_star" in offered else "stress_intensity"]
        usual += [
            "hours",
            "creep_stop",
            "cycles",
            "fatigue_stop",
            *["bulk", "mass"] * bool(required),
        ]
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
    # A rotor's `part.thickness.2` is `thickness2`.
    keys = {name: re.sub(r"\.(?=\d+$)", "", name).rpartition(".")[2] for name in dotted}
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
    answer = answering(design, required, options)
    with case.blamed():
        return {quantity: answer(quantity) for quantity in quantities}
