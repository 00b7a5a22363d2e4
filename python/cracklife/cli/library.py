"""`cracklife library`: where the C library is, and the flags that use it."""

from typing import Annotated

from cyclopts import Parameter

from .. import embed
from .._report.rows import Row
from ._output import JsonFlag, show

_Flag = Annotated[bool, Parameter(negative="")]


def library(
    *, fortran: _Flag = False, cflags: _Flag = False, libs: _Flag = False, as_json: JsonFlag = False
) -> None:
    """Find the C library, its header and its Fortran module.

    Args:
        fortran: Print the path of the Fortran module's source.
        cflags: Print the compiler's flags.
        libs: Print the linker's flags.
    """
    found = embed.library()
    words = [str(found.fortran)] * fortran + found.compile_flags * cflags + found.link_flags * libs
    if words and not as_json:
        print(*words)
        return
    rows = [
        Row("library", "library", found.path),
        Row("header", "C header", found.header),
        Row("fortran", "Fortran module", found.fortran),
    ]
    show(rows, as_json, cflags=found.compile_flags, libs=found.link_flags)
