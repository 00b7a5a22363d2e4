"""The probability that a cracked part fails, when the inputs of its life scatter.

Each function takes a life of one design, from `creep_life`, `fatigue_life` or `service_life`, and
a distribution for each input that is random. Times are in that life's unit: hours or cycles.
"""

from .._base.pickling import publish as _publish
from ._design_point import DesignPoint, form
from ._distributions import Empirical, LogNormal, Normal, Truncated, Uniform, Weibull
from ._inspections import Detection, Inspections, TabulatedDetection
from ._interval import InspectionPlan, inspection_interval
from ._rare import cross_entropy, importance_sampling
from ._result import Risk
from ._sampling import monte_carlo, sample

__all__ = [
    "DesignPoint",
    "Detection",
    "Empirical",
    "InspectionPlan",
    "Inspections",
    "LogNormal",
    "Normal",
    "Risk",
    "TabulatedDetection",
    "Truncated",
    "Uniform",
    "Weibull",
    "cross_entropy",
    "form",
    "importance_sampling",
    "inspection_interval",
    "monte_carlo",
    "sample",
]

_publish(__name__)
