"""A problem's thermal stress and profiles, which join its loads in the elastic solve alone.

A profile acts as a pressure on the crack's faces. By Bueckner's principle that gives its K.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .._base.checks import number
from .._base.errors import InputError
from .._loading.profile import Profile
from .job import Loads
from .outline import face_profile, plausible
from .recipes import Problem


def superposed(problem: Problem, profiles: Mapping[str, Profile]) -> Problem:
    """A recipe gives any thermal stress in MPa, whatever the unit of its other loads."""
    own, profiles = problem.model.loads, profiles if problem.a else {}
    if not profiles and own.thermal is None:
        return problem
    unit = problem.stress + (float(np.ptp(own.thermal.values)) if own.thermal else 0.0)
    for role, profile in profiles.items():
        scale = number(profile.scale, "", f"{role}_scale", 0 if role == "primary" else -np.inf)
        unit += plausible(abs(scale * profile.stress).max(), f"the {role} profile's stress")
        if problem.a > profile.position[-1] * (1 + 1e-12):
            raise InputError(
                f"a is {problem.a:g} m, but must be at most {profile.position[-1]:g}: the part's "
                "profile of stress ends there"
            )
    unit = float(unit) or 1.0
    share = problem.stress / unit
    loads = Loads(
        [(label, p * share, (x * share, y * share)) for label, p, (x, y) in own.edges],
        own.face_pressure * share,
        own.spin * share,
        face_profile([*profiles.values()], problem.length, unit) if profiles else (),
        own.thermal and own.thermal._replace(values=[x / unit for x in own.thermal.values]),
    )
    return replace(problem, elastic=(loads, unit), only_elastic="primary" in profiles)


def without_secondary(problem: Problem) -> Problem:
    """For kt, and for steady creep and collapse, in which a secondary stress has no part."""
    loads = problem.model.loads._replace(thermal=None)
    return replace(problem, model=problem.model._replace(loads=loads), elastic=None)
