"""Speed and accuracy beside peers. `cracklife bench` and `benches/` run the same jobs."""

from importlib import import_module
from pkgutil import iter_modules

from .job import Job


def jobs() -> list[Job]:
    """The `JOBS` of every module here."""
    modules = (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__))
    return [job for module in modules for job in getattr(module, "JOBS", ())]
