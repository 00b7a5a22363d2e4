"""Two saved runs, side by side."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..._base.checks import errors_about
from ..._base.errors import InputError
from ..._io.files import decode, read_bytes
from .report import digits, duration, markdown
from .timing import Timing

_MOST_BYTES = 16 * 2**20
_WANTED = "a run that `cracklife bench --save` or `--json` wrote"


class Run(NamedTuple):
    machine: str
    #: By job, points and peer.
    timings: dict[tuple[str, int, str], Timing]


@dataclass(frozen=True)
class Change:
    """One row of either run. What the other run lacks is None."""

    job: str
    points: int
    peer: str
    seconds_before: float | None
    seconds_after: float | None
    ratio_before: float | None
    ratio_after: float | None

    @property
    def gain(self) -> float | None:
        """The later ratio over the earlier. It stays 1 if both sides are slowed alike."""
        if self.ratio_before is None or self.ratio_after is None:
            return None
        return self.ratio_after / self.ratio_before


def _text(fields: dict[str, Any], key: str) -> str:
    if not (isinstance(value := fields.get(key), str) and value.isprintable()):
        raise InputError(f"{key} is {value!r:.80}, but must be one line of text")
    return value


def _number(fields: dict[str, Any], key: str, low: float, high: float) -> float:
    value: Any = fields.get(key)
    if type(value) not in (int, float) or not low <= value <= high:
        raise InputError(f"{key} is {value!r:.80}, but must be a number from {low:g} to {high:g}")
    return float(value)


def _timing(row: Any) -> Timing:
    if not isinstance(row, dict):
        raise InputError(f"it is {row!r:.80}, but must be an object")
    job, peer, points = _text(row, "job"), _text(row, "peer"), _number(row, "points", 1, 1e8)
    ours, theirs = (_number(row, key, 1e-12, 1e9) for key in ("seconds", "peer_seconds"))
    return Timing(job, math.floor(points), peer, ours, theirs, None, None)


def read_run(path: Path) -> Run:
    with errors_about(path):
        # PowerShell redirects a program's output as UTF-16.
        text = decode(read_bytes(path, _MOST_BYTES), ("utf-8-sig", "utf-16"), _WANTED)
        try:
            stored = json.loads(text)
        except (ValueError, RecursionError):
            stored = None
        if not (isinstance(stored, dict) and isinstance(stored.get("timings"), list)):
            raise InputError(f"is not {_WANTED}")
        run = Run(_text(stored, "machine"), {})
        for place, row in enumerate(stored["timings"]):
            with errors_about(f"timings[{place}]"):
                timing = _timing(row)
            run.timings[timing.job, timing.points, timing.peer] = timing
        return run


def changes(before: Run, after: Run) -> list[Change]:
    """In the later run's order, and then what only the earlier one has."""
    found = []
    for key in dict.fromkeys([*after.timings, *before.timings]):
        old, new = before.timings.get(key), after.timings.get(key)
        seconds = (old.seconds if old else None), (new.seconds if new else None)
        ratios = (old.ratio if old else None), (new.ratio if new else None)
        found.append(Change(*key, *seconds, *ratios))
    return found


def table(rows: list[Change]) -> str:
    cells = [["Job", "Points", "Time per point", "Peer", "Ratio", "Gain"]]
    for row in rows:
        times = (x and duration(x / row.points) for x in (row.seconds_before, row.seconds_after))
        ratios = (x and digits(x) for x in (row.ratio_before, row.ratio_after))
        time, ratio = (" to ".join(x or "none" for x in pair) for pair in (times, ratios))
        gain = "" if row.gain is None else digits(row.gain)
        cells.append([row.job, f"{row.points:,}", time, row.peer, ratio, gain])
    return markdown(cells)
