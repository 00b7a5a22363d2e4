"""From a heading's words to the role of its column.

Every number, sign and qualifier must be understood, or the column gets no role. Other words are
read past.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import pairwise

from .column_units import is_unit
from .vocabulary import DIMENSION, LOAD_ADJECTIVES, METHODS, NOUNS, RATES, SIDES, SYMBOLS
from .wording import Term

#: For each quantity, the role that each qualifier gives it. "" stands for no qualifier.
_QUALIFIED = {
    "load": {
        **dict.fromkeys(("", "max", "total", "max total"), "load"),
        **{"min": "min_load", "mean": "mean_load"},
        **{"range": "load_range", "amplitude": "load_amplitude"},
    },
    "length": {
        **dict.fromkeys(("", "half", "mean", "max", "half total", "half mean"), "length"),
        **dict.fromkeys(("twoa", "total", "total twoa", "mean twoa", "mean total"), "total_length"),
        **{name: side for side in SIDES for name in (side, " ".join(sorted((side, "half"))))},
    },
    "cycles": dict.fromkeys(("", "total", "max", "half", "half total", "origin"), "cycles"),
    "time": dict.fromkeys(("", "total", "origin"), "time"),
    "k": {"": "k", "max": "k", "total": "k", "mean": "k", "range": "delta_k"},
    "potential": {"": "potential", "max": "potential", "reference": "reference_potential"},
    "displacement": dict.fromkeys(("", "total", "max"), "displacement"),
    "thickness": {"": "thickness", "net": "net_thickness"},
    "width": dict.fromkeys(("", "total"), "width"),
    **{rate: dict.fromkeys(("", "mean"), rate) for rate in (*RATES, "temperature")},
}
_ORDER = [pattern for _, pattern in NOUNS]
_SHORT_TAG = re.compile(r"(?:\w+ )?\d+|[a-z]|")


@dataclass(frozen=True)
class Meaning:
    """`role` is None if the words name no quantity, or name `quantity` in a way that is unclear."""

    role: str | None = None
    quantity: str | None = None
    doubt: str = ""
    qualifiers: frozenset[str] = frozenset()
    #: The terms that took no part in the meaning.
    rest: tuple[Term, ...] = ()


def meaning(terms: list[Term], unit: str | None, roles: Collection[str]) -> Meaning:
    """The role, among `roles`, of a column with these words and this unit."""
    quantity, own = _quantity(terms, unit, roles)
    others = [term for term in terms if not any(term is taken for taken in own)]
    qualifying = [t for t in others if t.kind.startswith("!") and t.kind != "!plain"]
    names = {t.kind[1:] for t in qualifying} | {"twoa" for t in own if t.text == "twoa"}
    rest = tuple(t for t in others if not t.kind.startswith("!") and t.text[0].isalnum())
    found = Meaning(None, quantity, "", frozenset(names), rest)
    if quantity is None or (DIMENSION[quantity] == "text" and (others or unit)):
        return replace(found, quantity=None)
    if quantity == "length" and any(t.text == "a" for t in terms) and "twoa" not in names:
        names.discard("total")  # the symbol says that it is not 2a
    if quantity == "length" and all(t.text.lower().startswith("eff") for t in qualifying):
        names.discard("unclear")
    if quantity == "load" and names & {"max", "min", "mean", "range", "amplitude"}:
        # "Dynamic" says nothing more once the measure is named.
        names -= {"unclear"} if all(_is_cyclic(t) for t in qualifying) else set()
    role = _QUALIFIED.get(quantity, {"": quantity}).get(" ".join(sorted(names)))
    if doubt := _arithmetic(terms, own):
        return replace(found, doubt=f"{doubt!r} may change its scale or its zero")
    if role is None:
        words = " ".join(t.text for t in qualifying).replace("twoa", "2a")
        return replace(found, doubt=f"{words!r} may make it another quantity")
    if DIMENSION[role] == "length" and (origin := _origin(terms)):
        return replace(found, doubt=f"{origin!r} may change its zero")
    if role == "load" and "max" not in names and (word := _adjective(terms, own)):
        return replace(found, doubt=f"{word!r} may make it another quantity")
    if role not in roles:
        kind = {"k": "a value of K", "delta_k": "a range of K"}.get(role, "another quantity")
        return replace(found, doubt=f"the words name {kind}")
    return replace(found, role=role)


def _is_cyclic(term: Term) -> bool:
    return term.kind != "!unclear" or term.text.lower() in ("dynamic", "dyn", "cyclic")


def _suits(quantity: str, unit: str | None) -> bool:
    return unit is None or (DIMENSION[quantity] != "text" and is_unit(unit, DIMENSION[quantity]))


def _quantity(
    terms: list[Term], unit: str | None, roles: Collection[str]
) -> tuple[str | None, list[Term]]:
    """The quantity that the words name, and the terms that name it."""

    def rank(term: Term) -> int:
        return next(k for k, name in enumerate(_ORDER) if re.fullmatch(name, term.text.lower()))

    nouns = sorted((t for t in terms if t.is_noun and t.kind != "specimen"), key=rank)
    for noun in nouns:
        for kind in RATES if noun.text.lower().endswith(("rate", "speed")) else (noun.kind,):
            if _suits(kind, unit):
                symbols = [s for s, kinds in SYMBOLS.items() if kind in kinds and s != "twoa"]
                # In "Crack length A" the letter is a specimen's name.
                same = [t for t in terms if t.text.lower() in symbols and t.text != "A"]
                return kind, same + [t for t in nouns if t.kind == noun.kind]
    # In "a DCPD (mm)" the noun does not suit the unit, and only says how a was measured.
    for term in terms:
        for kind in SYMBOLS.get(term.text.lower(), ()):
            wanted = kind in roles or kind == "k"
            if wanted and _suits(kind, unit) and _stands_as_symbol(term, terms, unit):
                return kind, [term]
    if nouns:
        return nouns[0].kind, nouns[:1]
    kinds = {term.kind for term in terms}
    if "specimen" in kinds and unit is None:
        return "specimen", [term for term in terms if term.kind == "specimen"]
    if kinds & {f"!{side}" for side in SIDES} and _suits("length", unit):
        return "length", []
    # The unit alone names the quantity in "Amplitude (kN)", "R = 0.1 (mm/cycle)" and "Hours".
    if unit and is_unit(unit, "force") and any(kind.startswith("!") for kind in kinds):
        return "load", []
    if unit and not terms and len(unit) > 3 and is_unit(unit, "time"):
        return "time", []
    if unit and is_unit(unit, "rate") and not is_unit(unit, "length"):
        return "rate", []
    return None, []


def _stands_as_symbol(term: Term, terms: list[Term], unit: str | None) -> bool:
    """A lone letter is a symbol only with, at most, a short tag: "N 12", but not "Type N steel"."""
    rest = [t for t in terms if t is not term and t.text[0].isalnum() and t.kind[:1] != "!"]
    words = " ".join(t.text.lower() for t in rest)
    if len(term.text) > 1 and term.text.lower() not in ("id", "name", "elapsed"):
        return not term.text.lower().startswith("count") or unit is not None
    if term.text in ("a", "K") and unit and (term is terms[0] or not re.search("spec|samp", words)):
        return True
    leads = not rest or unit is not None or terms.index(term) < terms.index(rest[0])
    return bool(_SHORT_TAG.fullmatch(words)) and leads


def _arithmetic(terms: list[Term], own: list[Term]) -> str | None:
    """A sign or a number that does something to the quantity, as in "a/2" or "a + 12.5"."""
    nothing = Term("", "")
    for before, term, after in zip([nothing, *terms], terms, [*terms[1:], nothing], strict=False):
        operands = [t for t in (before, after) if t not in own]
        is_sum = (
            term.text in ("+", "*", "·", "/", "=", "x")
            and len(operands) == 1
            and (operands[0].is_noun or operands[0].text.isdigit() or len(operands[0].text) == 1)
        )
        is_offset = term.text.isdigit() and after.text.lower() in ("mm", "cm", "um", "inch")
        if is_sum or is_offset or re.fullmatch(r"[\^%√]|\d+\.\d+", term.text):
            return f"{before.text} {term.text} {after.text}".strip()
    return None


def _origin(terms: list[Term]) -> str | None:
    """Where a length is measured from, as in "from the hole"; but "from compliance" says how."""
    words = [term.text.lower() for term in terms if term.text.lower() != "the"]
    for word, following in pairwise(words):
        places = word in ("from", "beyond", "behind", "excluding", "excl", "without", "less")
        how = re.fullmatch(rf"(?:{METHODS}|photo\w*|travell?ing|unloading)s?", following.split()[0])
        if places and not (how and following not in ("side", "face", "tip", "surface")):
            return f"{word} {following}"
    return None


def _adjective(terms: list[Term], own: list[Term]) -> str | None:
    """An unknown word beside "load", as in "clamping load". There are too many to list."""
    for place in (terms.index(term) + side for term in own for side in (-1, 1)):
        term, *after = terms[place : place + 2] if 0 <= place < len(terms) else [own[0]]
        is_name = bool(after) and after[0].text.isdigit()
        unknown = term not in own and term.kind != "!plain" and term.text.isalpha()
        if unknown and not is_name and not re.fullmatch(LOAD_ADJECTIVES, term.text.lower()):
            return term.text
    return None
