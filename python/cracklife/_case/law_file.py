"""A growth law that a case names by its file."""

from dataclasses import replace
from typing import Any

from .._base.errors import InputError
from .._materials.growth_laws import CreepGrowth
from .section import Section


def read_law_file(section: Section, creep: bool) -> Any:
    """The law of a [creep_law] or [fatigue_law] that has the key `file`."""
    from ..lab import read_law

    of_fatigue = () if creep else ("kind", "load_ratio", "threshold")
    section.allow("file", "bound", "sha256", "temperature", *of_fatigue)
    kinds: Any = ("paris", "walker", "table")
    kind: Any = section.choice("kind", kinds) if "kind" in section else None
    bound: Any = section.choice("bound", ("mean", "upper"), "mean")
    ratio, temperature = (
        section.scalar(key, unit, None) for key, unit in (("load_ratio", ""), ("temperature", "K"))
    )
    path = section.file("file")
    try:
        law = read_law(path, kind=kind, bound=bound, load_ratio=ratio, temperature=temperature)
    except InputError as error:
        if "--" not in str(error):
            raise
        raise InputError(
            f"{error}. These are flags of `cracklife rate`: mend the table's headings, or fit it "
            "there with --out law.json and name that file here"
        ) from None
    if isinstance(law, CreepGrowth) != creep:
        raise InputError(f"{path} holds a law of {'fatigue' if creep else 'creep'}")
    digest = section.text("sha256", "").lower()
    if "sha256" in section and (len(digest) < 8 or f"SHA-256 {digest}" not in str(law.source)):
        raise section.error("sha256", f"8 digits or more of that in its source, {law.source}")
    if isinstance(law, CreepGrowth):
        return law
    return replace(law, threshold=section.number("threshold", "MPa*m^0.5", 0.0))
