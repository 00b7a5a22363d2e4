"""cracklife inside other programs: a function of named inputs, and the C library.

`cracklife.embed.jit` has the calls for Numba, and is imported on its own.
"""

from .._base.pickling import publish as _publish
from ._function import Function
from ._library import Library, library

__all__ = ["Function", "Library", "library"]

_publish(__name__)
