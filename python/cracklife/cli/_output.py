"""What the commands share: a table or JSON, safe output files and a cluster."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from .._base.checks import errors_about
from .._base.errors import InputError
from .._io.files import check_target
from .._io.formats import jsonable
from .._io.optional import optional
from .._report.rows import Row, shown

JsonFlag = Annotated[
    bool, Parameter(name="--json", negative="", help="Print JSON in place of the table.")
]
Threads = Annotated[int | None, Parameter(help="Threads to use; by default, one for each core.")]
Scheduler = Annotated[
    str | None, Parameter(help="The address of a Dask scheduler, to work on its cluster.")
]

_JSON_VERSION = 1


def as_json_text(rows: Sequence[Row], **json_only: Any) -> str:
    units = {row.key: row.unit for row in rows if row.unit}
    report = {"version": _JSON_VERSION} | {row.key: row.value for row in rows} | json_only
    report["units"] = units | json_only.get("units", {})
    return json.dumps(jsonable(report, spell_infinity=True), indent=2)


def show(rows: Iterable[Row], as_json: bool, **json_only: Any) -> None:
    """Print the results as a table, or as one JSON object with their units under "units"."""
    rows = list(rows)
    if as_json:
        print(as_json_text(rows, **json_only))
        return
    width = max((len(row.label) for row in rows), default=0)
    for row in rows:
        line = f"{row.label:<{width}}  {shown(row.value)} {row.unit}".rstrip()
        encoding = sys.stdout.encoding or "utf-8"
        print(line.encode(encoding, "replace").decode(encoding))


def check_output(
    option: str, path: Path | None, keep: Iterable[Path | None], suffixes: Sequence[str] = ()
) -> None:
    """Before the work starts, refuse an output that cannot be written or is one of `keep`."""
    if path is not None:
        with errors_about(option):
            check_target(path, suffixes, filter(None, keep))


@contextmanager
def cluster(scheduler: str | None) -> Iterator[Any]:
    """Yield a client of the Dask scheduler at this address, or None without one."""
    if scheduler is None:
        yield None
        return
    connect = optional("distributed", "--scheduler", "dask").Client
    try:
        client = connect(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler is {scheduler!r}, which gave no cluster: {error}") from None
    with client:
        yield client
