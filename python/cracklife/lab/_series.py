"""One specimen's readings, made fit for differentiation, with a note on each that is left out."""

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Array
from .._io.tables.vocabulary import LOADS, SIDES
from ._crack_length import crack_length
from ._loads import AUXILIARY, maximum_and_minimum, peaks_and_valleys
from ._notes import Note
from ._record import Readings
from ._screening import after_leap, out_of_line
from ._setup import Setup
from ._validity import Flag, Mask

Rows = NDArray[np.uint32]
POSITIVE = ("width", "thickness", "net_thickness", "load", "yield_strength")
_SIGNALS = ("potential", "reference_potential")
_MOST_STRETCH = 0.15


class Series:
    def __init__(
        self, specimen: Readings, clock: str, stated: dict[str, Array], notes: list[Note]
    ) -> None:
        self.name, self.rows, self.clock = specimen.name, specimen.rows, clock
        self.stated, self.notes, self.flag = stated, notes, Flag(0)
        self.columns = {role: v for role, v in specimen.columns.items() if role not in stated}
        self.columns[clock] = specimen[clock]

    def note(self, text: str, rows: Rows) -> None:
        if rows.size:
            self.notes.append(Note(text, self.name, rows))

    def _take(self, selection: Mask | NDArray[np.intp] | slice) -> None:
        self.rows = self.rows[selection]
        self.columns = {role: values[selection] for role, values in self.columns.items()}

    def _drop(self, bad: Mask, cause: str) -> None:
        if bad.any():
            self.note(f"{cause}: left out", self.rows[bad])
            self._take(~bad)

    def clean(self, setup: Setup, sort: bool) -> None:
        self._drop(np.isnan(self.columns[self.clock]), f"no {self.clock}")
        for role in self.columns.keys() & {*LOADS}:
            if self.rows.size and np.isnan(self.columns[role]).all():
                del self.columns[role]  # an empty column, which the others may make up for
        self._loads()
        for role in list(self.columns):
            absent = np.isnan(self.columns[role])
            if role not in ("temperature", "yield_strength") or not absent.all():
                self._drop(absent, f"no {role.replace('_', ' ')}")
        self._order(sort)
        for role in POSITIVE:
            if role in self.columns:
                self._drop(self.columns[role] <= 0, f"the {role.replace('_', ' ')} is not positive")
        if "load_ratio" in self.columns:
            self._drop(~(self.columns["load_ratio"] < 1), "the load ratio is not below 1")
        self._drop_dropouts()
        if self.rows.size:
            self._find_length(setup)
            self._merge_repeats()
            shrinks = self.rows[1:][np.diff(self.columns["length"]) < 0]
            self.note("the crack is shorter than at the reading before: kept", shrinks)

    def _loads(self) -> None:
        """Replace all measures of the load by its maximum and the load ratio."""
        if self.clock == "cycles" and "load" in self.columns and "min_load" not in self.columns:
            self._pair_rows()
        known = self.columns | self.stated
        if self.clock == "time":
            high, low = known.get("load", known.get("mean_load")), None
        else:
            high, low = maximum_and_minimum(known)
        for role in AUXILIARY:
            self.columns.pop(role, None)
        if high is not None and "load" not in known:
            self.columns["load"] = high
        if high is not None and low is not None:
            ratio = np.divide(low, high, out=np.zeros(low.shape), where=high != 0)
            if "load_ratio" in known:
                differs = self.rows[np.abs(ratio - known["load_ratio"]) > 0.02]
                self.note("the minimum load disagrees with the load ratio used", differs)
            else:
                self.columns["load_ratio"] = ratio

    def _pair_rows(self) -> None:
        """Make one reading of a cycle whose peak and valley have a row each."""
        if not (found := peaks_and_valleys(self.columns["cycles"], self.columns["load"])):
            return
        starts, high, low = found
        self.note("each cycle's rows give its peak and its valley: made one reading", self.rows)
        cycles = self.columns["cycles"][starts]
        with np.errstate(invalid="ignore"):
            self.columns = {
                role: np.add.reduceat(np.nan_to_num(v), starts)
                / np.add.reduceat(v == v, starts, dtype=int)
                for role, v in self.columns.items()
            }
        self.columns |= {"cycles": cycles, "load": high, "min_load": low}
        self.rows = self.rows[starts]

    def _order(self, sort: bool) -> None:
        clock = self.columns[self.clock]
        falls = clock[1:] < clock[:-1]
        if not falls.any():
            return
        if (clock[1:] <= clock[:-1]).all():
            self.note("the readings run backwards: reversed", self.rows)
            self._take(slice(None, None, -1))
        elif sort:
            self.note(f"out of order: sorted by {self.clock}", self.rows[1:][falls])
            self._take(np.argsort(clock, kind="stable"))
        else:
            k = int(np.argmax(falls))
            raise InputError(
                f"specimen {self.name}: the {self.clock} column falls from {clock[k]:.12g} to "
                f"{clock[k + 1]:.12g} in row {self.rows[k + 1]}. If the rows are only out of "
                "order, give --sort; if a new specimen starts there, name the column that "
                "says so with --column specimen=HEADING"
            )

    def _drop_dropouts(self) -> None:
        """Screen the instruments' own readings, since a calibration rests on the first and last."""
        for role in (*SIDES, "length", *_SIGNALS, "displacement"):
            if role in self.columns and (zero := self.columns[role] == 0).any():
                # A length from the notch's root, or a displacement, may well start at zero.
                if role not in _SIGNALS:
                    peak = np.maximum.accumulate(np.abs(self.columns[role]))
                    zero &= peak > 0.05 * np.median(peak)
                self._drop(zero, f"the {role.replace('_', ' ')} drops out to zero")
        if "potential" in self.columns:
            reference = self.columns.get("reference_potential", 1.0)
            self._screen(np.abs(self.columns["potential"] / reference), "potential")

    def _screen(self, values: Array, name: str, at_start: bool = True) -> None:
        bad = out_of_line(values)
        self._drop(bad, f"the {name} is far out of line with the other readings")
        values, clock = values[~bad] if bad.any() else values, self.columns[self.clock]
        broken = after_leap(values, clock)
        early = after_leap(values[::-1], clock[::-1]) if at_start and not broken else 0
        if broken or early:
            leapt = np.zeros(values.size, bool)
            leapt[slice(-broken, None) if broken else slice(early)] = True
            where = "at the end, as when a specimen breaks" if broken else "after the start"
            self._drop(leapt, f"the {name} leaps {where}")
            if broken:
                self._screen(values[~leapt], name, at_start)

    def _find_length(self, setup: Setup) -> None:
        length, stretch = crack_length(self.columns | self.stated, setup)
        self.columns["length"] = length
        if stretch is not None:
            text = f"Johnson's growth is multiplied by {stretch:.3g} to end at the final length"
            self.notes.append(Note(text, self.name))
            if max(stretch, 1 / stretch) > 1 + _MOST_STRETCH:
                self.flag = Flag.STRETCHED
        self._drop(~np.isfinite(length), "the calibration gives no crack length")
        self._drop(self.columns["length"] < 0, "the crack length is negative")
        if setup.specimen is not None:
            self._drop(self.columns["length"] == 0, "the crack length is zero")
            width = (self.columns | self.stated).get("width", np.inf)
            through = self.columns["length"] >= width / (1 if setup.specimen == "ct" else 2)
            # If all are, the width or a unit is wrong, and the check of a/W will say so.
            if not through.all():
                self._drop(through, "the crack is through the whole width")
        self._screen(self.columns["length"], "crack length")
        if "displacement" in self.columns:
            self._screen(self.columns["displacement"], "displacement", at_start=False)

    def _merge_repeats(self) -> None:
        clock = self.columns[self.clock]
        new = np.r_[True, clock[1:] != clock[:-1]][: clock.size]
        if new.all():
            return
        self.note(f"the same {self.clock} as the row before: averaged with it", self.rows[~new])
        starts = np.flatnonzero(new)
        counts = np.diff(starts, append=new.size)
        # A load that is changed between two such rows must still show as one whole step.
        self.columns = {
            role: v[starts + counts - 1]
            if role in ("load", "load_ratio") and _differs(v, starts)
            else np.add.reduceat(v, starts) / counts
            for role, v in self.columns.items()
        }
        self.columns[self.clock], self.rows = clock[starts], self.rows[starts]


def _differs(values: Array, starts: NDArray[np.intp]) -> bool:
    """Whether some run of values, from one start to the next, spreads by more than noise."""
    high, low = np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)
    return bool((high - low > 0.02 * np.abs(high)).any())
