"""The field's ways of writing a unit, rewritten as expressions that pint reads."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

#: Read in any case, since files are often written in capitals.
_SYMBOLS = (
    *("m", "mm", "cm", "in", "inch", "ft", "micron", "N", "kN", "lbf", "kgf", "kip", "lb", "klb"),
    *("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "bar", "kJ", "kg", "mol", "s", "min", "hour"),
    *("day", "year", "cycle", "kcycle", "rad", "deg", "rpm", "Hz", "degC", "degF", "kelvin"),
)
#: Words that pint lacks, or takes for something else: its mil is an angle.
_SYNONYMS = {
    "thou": ("mil", "mils"),
    "inch": ("inches",),
    "hour": ("h", "hr", "hrs", "hours"),
    "s": ("sec", "secs", "seconds"),
    "min": ("mins", "minutes"),
    "year": ("y", "yr", "yrs", "years"),
    "cycle": ("cyc", "cycs", "cycles"),
    "kcycle": ("kcyc", "kcycles"),
    "revolution": ("rev", "revs"),
    "lb": ("lbs",),
    "kip": ("kips",),
    "Mpsi": ("msi",),
    "psi": ("psig",),
    "bar": ("barg",),
}
_WORDS = {symbol.lower(): symbol for symbol in _SYMBOLS} | {
    word: symbol for symbol, words in _SYNONYMS.items() for word in words
}
#: Here the case of a letter is all that tells two sizes of one quantity apart.
_AS_WRITTEN = ("Mm", "mPa", "mN", "MN", "nm", "mPam", "NM", "nM")
#: Two or three symbols with nothing between them, as in kNm and MPam.
_JOINED = re.compile(
    r"((?i:[kmg]?pa|[kp]si|kn|lbf|kgf|kip)|M?N)(?i:(mm|cm|m|in|ft)(h)?)|(?i:(in|ft)(lbf?|kip))"
    r"|(mm)(h)"
)
_POUNDS_FORCE = {"lb": "lbf", "klb": "kip", "pound": "lbf", "pounds": "lbf"}
_WHOLE = {"C": "degC", "F": "degF", "oC": "degC", "oF": "degF", "r/min": "rpm", "-": ""}

#: What is offered in place of a unit that cannot be read.
USUAL = (
    *("m", "mm", "µm", "in", "mil", "MN", "kN", "N", "lbf", "kgf", "kip", "MPa", "GPa", "kPa"),
    *("Pa", "ksi", "psi", "bar", "N/mm^2", "kgf/mm^2", "MPa*m^0.5", "MPa*mm^0.5", "ksi*in^0.5"),
    *("N/mm^1.5", "MN/m^1.5", "MN*m", "kN*m", "N*m", "N*mm", "lbf*in", "hour", "s", "min", "day"),
    *("year", "cycle", "m/cycle", "mm/cycle", "in/cycle", "m/h", "mm/h", "in/h", "m/s", "mm/s"),
    *("1/h", "1/s", "%/h", "MPa*m/h", "N/(mm*h)", "kJ/(m^2*h)", "rpm", "rad/s", "rad", "deg"),
    *("degC", "degF", "K", "kg/m^3", "g/cm^3", "lb/in^3", "kJ/mol", "J/mol", "%"),
)

_SIGNS = str.maketrans(
    {"½": "^0.5", "℃": "°C", "℉": "°F", "μ": "µ", "\\": "", "$": "", "{": "(", "}": ")"}
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("⁄∕", "/")
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᐟ⁄·˙⋅", "0123456789-+//...")
_SUPERSCRIPT = re.compile(r"[⁻⁺]?[⁰¹²³⁴-⁹]+(?:[ᐟ⁄/·˙⋅.][⁰¹²³⁴-⁹]+)?")
_WORD = r"(?:[^\W\d]|°)+(?:2O)?"
_DECIMAL = r"(?:\d+(?:[.,]\d+)?(?:e[-+]\d+)?|\.\d+)"
_POWER = rf"[-+]?{_DECIMAL}(?:/\d+)?"
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\*\*", "^"),
        (r"\^\s*(-?)\^|(?<=[a-z])(-)\^(?=0\.5)", r"^\1\2"),
        (r"(?i)\b(in|ft|lbf?s?|sec|min|hrs?|cyc|deg|sq|cu)\.(?!\d)", r"\1 "),
        (r"(?i)(?:°|(?<![^\W_])deg(?:rees?)?)[\s_]*([CF])\b", lambda at: f"deg{at[1].upper()}"),
        (r"(?:°|\bdeg)\s*K\b", "K"),
        (r"(?i)\bper\b", "/"),
        (rf"\b(?:square|sq)\s+({_WORD})|({_WORD})\s+squared\b", r"\1\2^2"),
        (rf"\b(?:cubic|cu)\s+({_WORD})|({_WORD})\s+cubed\b", r"\1\2^3"),
        (
            rf"(?i)(?:sqrt|sqr|root|\brt\b|√)[\s.-]*(?:\(\s*({_WORD})\s*\)|({_WORD}))",
            r" \1\2^0.5",
        ),
    )
]
_TOKEN = re.compile(
    rf"\s*\^\s*(?:\(\s*(?P<bracketed>{_POWER})\s*\)|(?P<raised>{_POWER}))"
    rf"|(?<=[^\W\d]|\))(?P<attached>(?!\.){_POWER})"
    rf"|\s*(?:(?P<word>{_WORD}|%|1(?=\s*/|$))|(?P<sign>[*/()])|(?P<dash>[.-](?=\s*[^\W\d]|\s*\()))"
)


def _plain(text: str) -> str:
    text = _WHOLE.get(text.strip(), text)
    text = _SUPERSCRIPT.sub(lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = text.translate(_SIGNS)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return re.sub(r"^/", "1/", text.strip())


def _symbols(word: str) -> list[str]:
    if word in _AS_WRITTEN:
        return [word]
    if word.lower() in _WORDS:
        return [_WORDS[word.lower()]]
    if joined := _JOINED.fullmatch(word):
        return [symbol for part in joined.groups() if part for symbol in _symbols(part)]
    return [word]


def _tokens(text: str) -> list[str] | None:
    """Symbols, powers, brackets and signs, with every product written out."""
    tokens: list[str] = []
    at = 0
    while at < len(text):
        if (match := _TOKEN.match(text, at)) is None:
            return None
        at, last = match.end(), tokens[-1] if tokens else "("
        follows = last not in ("*", "/", "(")
        if power := match["bracketed"] or match["raised"] or match["attached"]:
            # pint would never finish a tower of powers.
            if not follows or last.startswith("^"):
                return None
            tokens.append(f"^({power.replace(',', '.')})")
        elif match["word"] or match["sign"] == "(":
            for symbol in _symbols(match["word"] or "("):
                tokens += ["*", symbol] if follows else [symbol]
                follows = True
        elif follows:
            tokens.append(match["sign"] or "*")
        else:
            return None
    return tokens


def _all_below_the_line(tokens: list[str]) -> list[str]:
    """`N/mm h` as `N/(mm h)`."""
    divided, result = [False], []
    for token in tokens:
        if token == "(":
            divided.append(False)
        elif token == ")" and len(divided) > 1:
            divided.pop()
        divided[-1] |= token == "/"
        result.append("/" if token == "*" and divided[-1] else token)
    return result


def readings(text: str) -> list[str]:
    """What `text` may mean, the literal meaning first; nothing, if it has no unit's form.

    The others differ from it in their dimensions, so the quantity that is wanted settles it.
    """
    tokens = _tokens(_plain(text))
    if tokens is None:
        return []
    orders = [tokens, _all_below_the_line(tokens)]
    forces = [[_POUNDS_FORCE.get(token, token) for token in order] for order in orders]
    return list(dict.fromkeys("".join(order) for order in orders + forces))


def nearest(text: str) -> Iterator[str]:
    """Spellings like `text`, the likeliest first."""

    def mended(word: re.Match[str]) -> str:
        if _symbols(word[0]) != [word[0]] or word[0] in (*_SYMBOLS, *_AS_WRITTEN):
            return word[0]
        like = get_close_matches(word[0].lower(), _WORDS, 1)
        return _WORDS[like[0]] if like else word[0]

    plain = " ".join(_plain(text).split())
    yield re.sub(_WORD, mended, plain)
    usual = {spelling.lower(): spelling for spelling in USUAL}
    for like in get_close_matches(plain.lower(), usual, 8, 0.5):
        yield usual[like]
