"""A life's request as one formula, for the samplers and the C library."""

from .._base.errors import InputError
from .request import Request


def as_one_formula(request: Request) -> Request:
    """The request of one design. That of a life by finite elements takes its table for its part."""
    if "table" not in request.values:
        return request
    values = {name: float(value) for name, value in request.values.items()}
    if not (number := values.pop("table")) >= 0:
        raise InputError("the life's finite-element solves failed, so it has no model")
    return Request({**request.spec, "part": vars(request)["tables"][int(number)]}, values)
