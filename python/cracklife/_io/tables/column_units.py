"""The units and multipliers in a table's headings. The package's reader of units gives the sizes.

That reader takes almost any word for some unit ("a" is a year, "pd" a picoday), so this module
says which words of a heading may be offered to it.
"""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from ..._base.constants import C_STAR_UNIT, K_UNIT
from ..._base.errors import InputError
from ..._base.units import factor, from_unit

#: Each dimension's unit in the package, and the examples that a refusal offers.
DIMENSIONS = {
    "count": ("", "cycles, kcycles, half-cycles or '1e6 cycles'"),
    "time": ("hour", "s, min, h or d"),
    "length": ("m", "m, mm, um, in or mil"),
    "force": ("MN", "N, kN, MN, kgf, lbf or kip"),
    "stress": ("MPa", "MPa or ksi"),
    "compliance": ("m/MN", "mm/kN"),
    "potential": ("V", "V, mV or -"),
    "temperature": ("K", "K, degC or degF"),
    "ratio": ("", "-"),
    "frequency": ("Hz", "Hz"),
    "angle": ("rad", "deg"),
    "k": (K_UNIT, "MPa√m, MPa√mm or ksi√in"),
    "rate": ("m/cycle", "m/cycle, mm/cycle or in/cycle"),
    "speed": ("m/hour", "m/h, mm/h or m/s"),
    "c_star": (C_STAR_UNIT, "MPa*m/h or N/(mm*h)"),
}
# Files are written in any letter case, so "MN" and "mn" are both meganewtons here.
_WORDS = {
    spelling: symbol
    for symbol, spellings in {
        "cycle": "cycle cycles cyc cycl zyklus zyklen lastwechsel lw",
        "s": "s sec secs second seconds",
        "min": "min mins minute minutes",
        "hour": "h hr hrs hour hours",
        "day": "d day days",
        "m": "m metre metres meter meters",
        "mm": "mm millimetre millimetres millimeter millimeters",
        "um": "um micron microns micrometre micrometres micrometer micrometers",
        "inch": "in inch inches",
        "mil": "mil mils thou",
        "N": "n newton newtons",
        "kN": "kn kilonewton kilonewtons",
        "lbf": "lb lbs lbf",
        "kip": "kip kips klbf",
        "K": "k kelvin",
        "degC": "c degc oc celsius",
        "degF": "f degf fahrenheit",
        "V": "v volt volts",
        "deg": "deg degree degrees",
        "sqrt": "sqrt root",
    }.items()
    for spelling in spellings.split()
} | {
    symbol.lower(): symbol
    for symbol in (
        *("ms", "cm", "nm", "ft", "daN", "MN", "kgf", "Pa", "kPa", "MPa", "GPa", "psi", "ksi"),
        *("mV", "uV", "nV", "Hz", "rad", "J", "kJ", "MJ", "MPam", "MPamm", "kcycle", "per"),
    )
}
_STRAINS = {"1": 1.0, "strain": 1.0, "ue": 1e-6, "ustrain": 1e-6, "microstrain": 1e-6}
_PURE = re.compile(r"[-1#]?|unitless|none|ratio|dimensionless")
_CYCLES = re.compile(r"(?:(?:of|in|load) )?(?:cyc(?:les?|\.)?|counts?|zyklen|lastwechsel|ciclos)?")
HALVES = re.compile(
    r"(?:half|semi|1/2|0\.5)[\s_-]*cycles?|(?<![a-z])(?:segments?|segs?|reversals?|halbzyklen)(?![a-z])",
    re.I,
)
CLOCK_FORMAT = re.compile(r"(?:d+[ .:])?\[?h+\]?:mm?(?::ss?)?(?:[.,][0fs]+)?|mm?:ss?(?:[.,]\w+)?")

_NAMED = {
    1e2: r"hundreds?",
    1e3: r"thousands?|tsd|tausend|milliers|kilo|'?000s?|(?-i:k)(?![\w*^√])|1k|kc|k(?=[ -]?cyc)",
    1e5: r"lakhs?",
    1e6: r"millions?|mio|mln|millionen|mega|m(?=cyc)|(?-i:M)(?=[ _-]cyc)",
}
# A raised digit is often lost when a heading is saved as plain text.
_LONE_MULTIPLIERS = {"K": "k", "M": "mega"} | {
    f"{times}10{power}": f"1e{power}" for times in ("", "x") for power in (3, 6)
}
_POWER = (
    r"10(?:\s*(?:\^|\*\*)\s*[({]?|(?=-[1-9](?![\w.-])))(?P<raised>[-+]?\d{1,2})[)}]?"
    r"|(?:1(?:[.,]0+)?e|e(?=[-+]\d))(?P<e>[-+]?\d{1,3})"
    r"|(?:1/(?P<below>1(?:[ ,.]?000)+|10+)|0[.,](?P<zeros>0*)1"
    r"|(?P<whole>1(?:[ ,.']?000)+|10+))(?:'?s)?"
)
#: A power of ten, with the sign for times or over that may come before it.
MULTIPLIER = re.compile(
    rf"(?:(?P<sign>(?<![a-z]{{2}})x|[*·/÷]|\b(?:in|times|per)\b)\s*|(?<![^\W_])(?<![.,]))"
    rf"(?:(?:{_POWER})(?![^\W_]|[.,]\d)|(?P<named>{'|'.join(_NAMED.values())})(?![^\W_c]|c(?!yc)))",
    re.I,
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("μ×–—−∆’⁄", "ux---Δ'/")


@lru_cache(maxsize=256)
def plain(text: str) -> str:
    """Text in one spelling, which keeps 10³ apart from 103."""
    text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = unicodedata.normalize("NFKC", text.replace("½", "0.5").replace("º", "°"))
    return " ".join(text.translate(_SIGNS).split())


def power_of_ten(match: re.Match[str]) -> float:
    """The value of a match of `MULTIPLIER`."""
    if match["named"]:
        rest = match.string[match.start("named") :]
        return next(value for value, name in _NAMED.items() if re.match(name, rest, re.I))
    if exponent := match["raised"] or match["e"]:
        return float(f"1e{exponent}")
    if match["zeros"] is not None:
        return 10.0 ** -(len(match["zeros"]) + 1)
    return 10.0 ** (-match["below"].count("0") if match["below"] else match["whole"].count("0"))


def _cycles(text: str) -> float | None:
    """The cycles in one unit. Nobody counts thousandths of one, so 10⁻³ N is also thousands."""
    text, halves = HALVES.subn("", _LONE_MULTIPLIERS.get(text, text))
    powers = [max(p, 1 / p) if (p := power_of_ten(m)) else 0 for m in MULTIPLIER.finditer(text)]
    rest = MULTIPLIER.sub("", text).casefold().strip(" ,.")
    if len(powers) > 1 or not (_CYCLES.fullmatch(rest) or _PURE.fullmatch(rest)):
        return None
    power = round(powers[0]) if powers and 1 <= powers[0] <= 1e12 else None if powers else 1
    return power and power * (0.5 if halves else 1.0)


@lru_cache(maxsize=256)
def _respelt(text: str) -> str | None:
    """The unit as the package's reader takes it, or None if some word of it is no unit here."""
    text = re.sub(r"(?i)°\s*|\bdeg(?:rees?)?[ _](?=[cf]\b)", "deg", text.replace('"', "in"))
    text = re.sub(
        r"(?i)(?<=/)\s*c\b|(?<=cyc)\.|(?<=in)\.$", lambda c: "cycle" * (c[0] != "."), text
    )
    text = re.sub(r"(?i)sqrt", " sqrt ", text.replace("_", " "))
    words = re.findall(r"[^\W\d]+", text.casefold())
    if text != "%" and not (words and all(word in _WORDS for word in words)):
        return None
    if re.search(r"(?i)[a-z](?:1(?![/.,]\d)|[4-9]|\d\d|0(?![.,]5))|[a-z] \d+$", text):
        return None  # a specimen's name, such as "M1", and no power
    return re.sub(r"[^\W\d]+", lambda word: _WORDS.get(word[0].casefold(), word[0]), text)


def is_strain_per_load(unit: str) -> bool:
    return plain(unit).casefold().replace("ε", "e").split("/")[0].strip("([ ") in _STRAINS


@lru_cache(maxsize=4096)
def size(unit: str, dimension: str, any_word: bool = False) -> float | None:
    """One `unit` in the package's unit of `dimension`, or None if it is not of that dimension.

    `any_word` is for text that can only be meant as a unit, such as a flag's.
    """
    text = plain(unit)
    if dimension == "count":
        return _cycles(text)
    if _PURE.fullmatch(text.casefold()):
        return 1.0 if dimension in ("ratio", "potential") else None
    if dimension == "time" and CLOCK_FORMAT.fullmatch(text.lower()):
        return 1.0 if "h" in text.lower() else 1 / 60
    scale, target = 1.0, DIMENSIONS[dimension][0]
    if dimension == "compliance" and is_strain_per_load(text) and "/" in text:
        strain, force = text.replace("ε", "e").split("/", 1)
        per = size(force.strip(")] "), "force", any_word)
        return per and _STRAINS.get(strain.casefold().strip("([ "), 1.0) / per
    text = re.sub(r"^([\d.]+(?:e-?\d+)?)(?=[a-df-z]{1,3}$)", r"\1 ", text) if any_word else text
    if (leading := MULTIPLIER.match(text)) and leading["sign"] not in ("/", "÷"):
        # "100 kN" is more often a load cell's name than a unit.
        if (scale := power_of_ten(leading)) in (10, 100) or not 1e-15 <= scale <= 1e15:
            return None
        text = text[leading.end() :].removeprefix(" of").strip(" *·")
    if spelt := _respelt(text) or (text if any_word else None):
        with suppress(InputError):
            found = factor(spelt, target, "")
            # pint takes an angle for a pure number, and a count of cycles for an angle.
            if dimension != "angle" or re.fullmatch("deg|rad", spelt):
                return scale * float(f"{found:.13g}" if dimension == "temperature" else found)
    return None


def zero(unit: str) -> float:
    """The kelvin at which a temperature's scale starts."""
    return float(from_unit(0.0, _respelt(plain(unit)) or unit, "K", "the temperature"))


@lru_cache(maxsize=4096)
def is_unit(text: str, dimension: str | None = None) -> bool:
    if not text.strip() or len(text) > 40:
        return False
    if dimension is not None:
        return bool(size(text, dimension))
    # Most text has a word that the reader of units is not offered, and that is quick to see.
    offered = _respelt(MULTIPLIER.sub("", plain(text)).removeprefix(" of")) or _respelt(plain(text))
    special = ["count", "ratio", *["time"] * (":" in text), *["compliance"] * ("/" in text)]
    return any(size(text, name) for name in (DIMENSIONS if offered else special))
