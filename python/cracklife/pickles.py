"""Pickles name the package's inner classes through this module. Programs have no use for it."""

from ._base import pickling as _pickling

__getattr__ = _pickling.private
