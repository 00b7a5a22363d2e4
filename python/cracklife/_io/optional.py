"""Packages that are installed only on request."""

from importlib import import_module
from typing import Any

from .._base.errors import InputError


def optional(module: str, purpose: str, extra: str = "scans") -> Any:
    """Import a module, or say which `extra` installs it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(f"{purpose} needs {module}: pip install 'cracklife[{extra}]'") from None
