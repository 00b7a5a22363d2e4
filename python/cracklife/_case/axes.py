"""Lists and ranges, which become the axes of a scan."""

from dataclasses import dataclass

import numpy as np

from .._base.numbers import Array
from .._base.units import split
from .keys import GIVEN_UNIT, Keys, choice, count, scalar
from .section import Varied

_MOST_POINTS = 10_000_000
RANGE = Keys(
    "range",
    **dict.fromkeys(("from", "to"), scalar(GIVEN_UNIT)),
    points=count(2, _MOST_POINTS),
    spacing=choice(("linear", "log"), default="linear"),
)


@dataclass(frozen=True)
class Axis:
    values: Array
    unit: str
    #: The unit in which the file gave the values, for plots.
    written_unit: str


def read_axis(value: Varied) -> Axis:
    """`["1 mm", "2 mm"]`, or `{from = "1 mm", to = "2 mm", points = 9, spacing = "log"}`."""
    section, key, unit = value.section, value.key, value.unit
    if isinstance(value.content, list):
        values = section.column(key, unit)
        if not values.size:
            raise section.error(key, "a list of at least one number")
        last = value.content[-1]
    else:
        span = RANGE.read(section.section(key), unit)
        ends = {end: span[end] for end in ("from", "to")}
        points, log = span["points"], span["spacing"] == "log"
        for end, number in ends.items():
            if not np.isfinite(number) or (log and number <= 0):
                raise span.section.error(end, "finite" + " and above 0 in a log range" * log)
        values = (np.geomspace if log else np.linspace)(ends["from"], ends["to"], points)
        last = value.content["to"]
    written = split(last, unit, value.name)[1] if isinstance(last, str) else ""
    return Axis(values, unit, written if written and not written.startswith("/") else unit)
