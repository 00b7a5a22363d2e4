"""A plate with one edge crack."""

from dataclasses import dataclass

from .specimens import Panel


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EdgeCrackedPlate(Panel):
    """A long plate with one edge crack, pulled along its centre line and free to bend; a/W ≤ 0.8.

    Args:
        width: W, in m.
        thickness: In m.
        load: The maximum load, in MN.
        state: Matters in creep only.
        primary: A further stress that cycles and scales with the loads, and counts in collapse.
        secondary: A thermal or residual stress, which does neither.
    """

    _KIND = "edge-cracked-plate"
