"""An uncracked rotor's stresses, mass and burst margin, by the theory of thin discs."""

from dataclasses import dataclass

from .._base.numbers import Numbers, Values
from .._kernel.request import Invalid
from .._parts import Rotor
from .asking import part_request


@dataclass(frozen=True, eq=False)
class RotorStress:
    """The `hoop` and the `radial` stress, in MPa: each a mean through the thickness."""

    hoop: Values
    radial: Values


def rotor_stress(
    rotor: Rotor,
    radius: Numbers | None = None,
    *,
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> RotorStress:
    """The uncracked rotor's elastic stresses under its loads and its temperature together.

    They satisfy d(h r σr)/dr = h σθ - ρω²r²h in plane stress, where h is the thickness.

    Args:
        rotor: The rotor. Its `primary` and `secondary` profiles play no part.
        radius: In m, from the bore to the rim. None gives the greatest of each stress.
    """
    arguments = {} if radius is None else {"radius": radius}
    request = part_request("rotor_stress", rotor, arguments, greatest=radius is None)
    return RotorStress(*request.answers(invalid, threads).values())


def rotor_mass(rotor: Rotor, *, invalid: Invalid = "raise", threads: int | None = None) -> Values:
    """The rotor's mass, 2πρ ∫ h r dr, in kg. It leaves out the blades."""
    return part_request("rotor_mass", rotor, {}).value(invalid, threads)


def burst_margin(
    rotor: Rotor,
    tensile_strength: Numbers,
    *,
    invalid: Invalid = "raise",
    threads: int | None = None,
) -> Values:
    """The speed at which the uncracked rotor bursts, over its own speed: √(σu / σb).

    σb is the mean hoop stress, as in Robinson's criterion, or the stress at which an outer ring
    would tear away from a thin web if that is greater. The pressure and the rim stress rise with
    the square of the speed. Thermal stress plays no part.

    Args:
        rotor: The rotor.
        tensile_strength: σu, in MPa. It should allow for the temperature, and for a metal that is
            too brittle to spread its stress evenly.
    """
    request = part_request("burst_margin", rotor, {"tensile_strength": tensile_strength})
    return request.value(invalid, threads)
