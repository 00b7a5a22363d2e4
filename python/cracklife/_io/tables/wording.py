"""A heading taken apart: its conditions, its unit, its multiplier and its words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .column_units import HALVES, MULTIPLIER, is_unit, size, zero
from .vocabulary import FORMULAS, NOUNS, PHRASES, QUALIFIERS, SYMBOLS

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)"
_START = r"(?<![^\W_])"
_CONDITIONS = (
    (
        "load_ratio",
        rf"(?:(?:load|stress)[ _]ratio|{_START}R(?:[ _-]ratio)?)(?:[ _]R)?"
        rf"(?:\s*[=:]\s*|[ _]?(?=-?0?[.,]\d))(?P<number>{_NUMBER})",
    ),
    (
        "n",
        rf"{_START}(?-i:n)\s*=\s*(?P<number>{_NUMBER})|(?<=^h)[\s_\[(]*n\s*=?\s*(?P<n>{_NUMBER})",
    ),
    (
        "temperature",
        rf"(?:{_START}(?:T|temp\w*)\s*=\s*|(?<![\w.]))(?P<number>{_NUMBER})\s*"
        r"(?P<unit>(?:°|deg ?)[CF]\b|(?-i:(?<=\d\d)C|(?<=\d\d )C)\b)",
    ),
    ("temperature", rf"(?:\bT\s*=|\bat\b|@)\s*(?P<number>{_NUMBER})\s*(?P<unit>(?-i:K))\b"),
    (
        "stress",
        rf"(?:(?:σ|sigma|stress|\bS)_?0?\s*=|\b(?:at|for|per)\b|@)\s*(?P<number>{_NUMBER})\s*"
        r"(?P<unit>[kmg]?pa|[kp]si)\b",
    ),
    ("", rf"{_START}(?:f|freq\w*|W|B|E|P(?:max)?)\s*=\s*{_NUMBER}\s*(?:[a-z]{{1,3}}\b)?"),
    ("", rf"(?:±|\+/-)\s*{_NUMBER}(?:\s*[mu]m\b)?|{_NUMBER}\s*%\s*(?:NaCl|RH)"),
    ("", rf"{_NUMBER}\s*(?:mm (?:thick|wide)|kN (?:load )?cell)\b"),
    ("", rf"(?:(?:\bat\b|@)\s*)?(?<![\w.]){_NUMBER}\s*Hz\b|(?:\bat\b|@)\s*{_NUMBER}\s*k?N\b"),
)
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_TOKEN = re.compile(r"\d+\.\d+|[^\W_]+|[-+*·/^%√=]")
_LEXICON = [
    (name, re.compile(rf"(?:{pattern})(?= |$)"))
    for name, pattern in (*PHRASES, *NOUNS, *((f"!{name}", words) for name, words in QUALIFIERS))
]


@dataclass(frozen=True)
class Term:
    """A word or a phrase. `kind` is a noun's quantity, "!" and a qualifier's name, or empty."""

    kind: str
    text: str

    @property
    def is_noun(self) -> bool:
        return bool(self.kind) and not self.kind.startswith("!")


def conditions(text: str) -> tuple[str, dict[str, float]]:
    """The text without statements such as "R = 0.1", and their values."""
    values: dict[str, float] = {}
    for name, pattern in _CONDITIONS:
        while match := re.search(pattern, text, re.I):
            text = f"{text[: match.start()]} {text[match.end() :]}"
            if name:
                value = float((match["number"] or match["n"]).replace(",", "."))
                if unit := match.groupdict().get("unit"):
                    value *= size(unit, name) or 1.0
                    value += zero(unit) if name == "temperature" else 0.0
                values[name] = value
    return re.sub(r"[(\[][\s,;]*[)\]]", "", text).strip(" ,;"), values


def with_formulas_as_words(text: str) -> str:
    for pattern, words in FORMULAS:
        text = re.sub(pattern, words, text)
    return text.strip()


def unit_choices(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to take a unit out of the text: the rest, the unit, and whether in brackets."""
    for match in reversed(list(_BRACKETS.finditer(text))):
        if is_unit(unit := match[1].strip(" ,;").removeprefix("in ")):
            yield f"{text[: match.start()]} {text[match.end() :]}", unit, True
    for gap in re.finditer(r"\s+in\s+|\s*[,/]\s*|[\s_]+|^", text):
        unit = text[gap.end() :]
        # A multiplier outside brackets may belong to the quantity as well as to its unit.
        if is_unit(unit) and not (unit[0].isdigit() or MULTIPLIER.match(unit) or unit == "-"):
            yield text[: gap.start()], unit, False
    for word in re.finditer(r"(?<![^\s_(\[,])[^\W\d_]{2,}(?=[\s_,)\]])", text):
        if word[0].lower() not in ("in", "min") and is_unit(word[0]):
            yield f"{text[: word.start()]} {text[word.end() :]}", word[0], False


def strange_unit(text: str) -> tuple[str, str] | None:
    """Closing brackets that hold no known words may hold an unknown unit."""
    last = [match for match in _BRACKETS.finditer(text) if match.end() == len(text)]
    if last and len(inside := last[0][1].strip()) > 1 and not is_known(inside):
        return text[: last[0].start()], inside
    return None


def multipliers(text: str) -> tuple[str, list[str]]:
    """The text without its multipliers, and those as written. A plain number may be a name."""
    found = []

    def take(match: re.Match[str]) -> str:
        counts = re.match(r"\s*cycles", text[match.end() :], re.I) and not text[: match.start()]
        if match["whole"] and not (match["sign"] or counts or match[0][-1] == "s"):
            return match[0]
        found.append(match[0])
        return " "

    return MULTIPLIER.sub(take, text), found


def terms(text: str) -> list[Term]:
    """The words, numbers and signs, with the longest phrase that is known at each place."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", text)
    written = [token for token in _TOKEN.findall(text) if token != "-"]
    lower = [token.lower() for token in written]
    found, at = [], 0
    while at < len(written):
        rest = " ".join(lower[at : at + 6])
        matches = ((name, p.match(rest)) for name, p in _LEXICON)
        lengths = [(match[0].count(" ") + 1, name) for name, match in matches if match]
        count, kind = max(lengths, key=lambda pair: pair[0], default=(1, ""))
        found.append(Term(kind, " ".join(written[at : at + count])))
        at += count
    return found


def is_known(text: str) -> bool:
    """Whether every word is a noun, a symbol or a qualifier."""
    known = [t.kind or t.text.lower() in (*SYMBOLS, "of", "in") for t in terms(text)]
    return bool(known) and all(known)


def bare(text: str) -> str:
    """The text without its conditions, its bracketed unit and its multipliers."""
    text = with_formulas_as_words(conditions(text)[0])
    text = next((rest for rest, _, bracketed in unit_choices(text) if bracketed), text)
    return multipliers(text)[0].strip(" ()[]")


def names_a_quantity(text: str) -> bool:
    found = terms(bare(text))
    nouns = (term.is_noun and term.kind != "specimen" for term in found)
    return any(nouns) or bool(found and found[0].text.lower() in SYMBOLS and found[0].text != "A")


def has_meaning(text: str) -> bool:
    """Whether some part of the text could say what a column holds."""
    rest, stated = conditions(text)
    rest = with_formulas_as_words(rest)
    return bool(
        stated
        or multipliers(rest)[1]
        or HALVES.search(rest)
        or any(bracketed for _, _, bracketed in unit_choices(rest))
        or any(term.kind not in ("", "specimen") for term in terms(rest))
    )
