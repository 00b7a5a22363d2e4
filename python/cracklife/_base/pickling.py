"""The names by which pickles know our classes and functions, whichever module holds them.

A new pickle names only public paths, such as `cracklife.Disc`. An old one names private modules,
for which `_OLD_MODULES` answers.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeVar

_T = TypeVar("_T", bound=Callable[..., Any])

#: What users' objects hold that has no public name: its name in `cracklife.pickles`, which never
#: changes, and the place where it is defined.
_PRIVATE = {
    "Axis": "_base.labels.Axis",
    "Case": "_case.document.Case",
    "Grid": "_scan.grid.Grid",
    "MappedPart": "_surrogates.mapped_part.MappedPart",
    "Points": "lab._points.Points",
    "Quantile": "risk._result.Quantile",
    "Request": "_kernel.request.Request",
    "SolvedRequest": "_elements.life.SolvedRequest",
    "evaluate_case": "_case.scan._evaluate",
    "one_design": "_case.document._one_design",
    "prepared_model": "embed.jit._model",
    "solve_case": "_case.verification.solve_design",
}

#: The modules of release 47876ee that have lost names, by the public module that has them.
_OLD_MODULES = {
    "cracklife": (
        *("_alloys", "_gradients", "_inverses", "_laws", "_lives", "_materials", "_mixed_mode"),
        *("_norton_fit", "_own", "_own.part_map", "_questions", "_rupture", "_service"),
        *("_thermal", "_transient"),
    ),
    "cracklife.fe": ("fe._model",),
    "cracklife.lab": ("lab._record",),
    "cracklife.risk": ("risk._sampling",),
    "cracklife.pickles": ("_parts.mapped", "_request", "fe._life"),
}
_SUCCESSORS = {f"cracklife.{old}": new for new, olds in _OLD_MODULES.items() for old in olds}


def publish(package: str) -> None:
    """Give the classes and functions in a public package's `__all__` that package's name."""
    names = vars(sys.modules[package])
    for value in filter(callable, map(names.get, names["__all__"])):
        value.__module__ = package


def pickled(value: _T) -> _T:
    """For each class or function in `_PRIVATE`."""
    place = f"{value.__module__}.{value.__name__}".removeprefix("cracklife.")
    (value.__qualname__,) = (name for name, known in _PRIVATE.items() if known == place)
    value.__module__ = "cracklife.pickles"
    return value


def private(name: str) -> Any:
    if name not in _PRIVATE:
        raise AttributeError(f"module 'cracklife.pickles' has no attribute {name!r}")
    module, _, own_name = _PRIVATE[name].rpartition(".")
    return getattr(import_module(f"cracklife.{module}"), own_name)


def old_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of one of `_OLD_MODULES`."""

    def find(name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(_SUCCESSORS[module]), name)

    return find


class OldModules:
    """Last on `sys.meta_path`, it imports those of `_OLD_MODULES` that have no file."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in _SUCCESSORS else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_names(module.__name__)
