"""A grid's results, written a tile at a time. Nothing takes the file's name until all is there."""

import csv
import os
import shutil
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from math import prod
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._io.files import atomic_path, check_target
from .._io.optional import optional
from .._kernel.stop import Stop, stop_attributes
from .grid import Grid, Results, Tile, is_stop, shape_of

Write: TypeAlias = Callable[[Tile, Results], None]

FORMAT = {"format": "cracklife-scan", "version": 1}
TABLE_SUFFIXES = (".csv", ".parquet")
SUFFIXES = (*TABLE_SUFFIXES, ".zarr")

_STOP_NAMES = [stop.name for stop in Stop]
_CSV_ROWS = 1 << 15


def _attributes(grid: Grid, name: str) -> dict[str, Any]:
    """A variable's labels, by the CF conventions."""
    if is_stop(name):
        return stop_attributes()
    return {"units": grid.units[name]} if grid.units.get(name) else {}


def dataset(grid: Grid, evaluate: Callable[[], Results]) -> Any:
    """The results as an `xarray.Dataset`. They are computed only once xarray has been found."""
    return optional("xarray", "to_xarray").Dataset(
        {k: (list(grid.axes), x, _attributes(grid, k)) for k, x in evaluate().items()},
        {k: (k, grid.coordinates(k), _attributes(grid, k)) for k in grid.axes},
        dict(FORMAT),
    )


def writer(grid: Grid, path: Path) -> AbstractContextManager[Write]:
    formats = dict(zip(SUFFIXES, (_csv, _parquet, _zarr), strict=True))
    check_target(path, SUFFIXES)
    # This is a lower bound, for a single quantity, so no scan that would fit is refused.
    needed = prod(grid.shape) * (4 * len(grid.shape) + 4 if path.suffix.lower() == ".csv" else 4)
    if needed > (free := shutil.disk_usage(path.parent).free):
        raise InputError(
            f"cannot write {path}: it needs over {needed / 1e9:.3g} GB, and the disk has "
            f"{free / 1e9:.3g} GB free. A summary needs no file"
        )
    return formats[path.suffix.lower()](grid, path)


def write_table(path: Path, columns: Results, units: Mapping[str, str]) -> None:
    """Columns of one length, written as the only tile of a grid that has no axes."""
    check_target(path, TABLE_SUFFIXES)
    with writer(Grid(dict, {}, units, 1), path) as write:
        write((slice(0, len(next(iter(columns.values())))),), columns)


def _cells(name: str, values: NDArray[Any], shape: tuple[int, ...]) -> Callable[[slice], list[str]]:
    """The text of some rows of a column. A value that repeats is formatted once."""
    if is_stop(name):
        texts = np.array(_STOP_NAMES, object)[values]
    elif values.size < prod(shape):
        texts = np.array(list(map(repr, values.ravel().tolist())), object).reshape(values.shape)
    else:
        flat = values.ravel()
        return lambda rows: list(map(repr, flat[rows].tolist()))
    repeated = np.broadcast_to(texts, shape).ravel()
    return lambda rows: repeated[rows].tolist()


@contextmanager
def _csv(grid: Grid, path: Path) -> Iterator[Write]:
    with atomic_path(path) as draft, open(draft, "w", encoding="utf-8", newline="") as file:

        def write(tile: Tile, results: Results) -> None:
            columns, shape = grid.columns(tile, results), shape_of(tile)
            if not file.tell():
                csv.writer(file, lineterminator="\n").writerow(map(grid.heading, columns))
            cells = [_cells(name, values, shape) for name, values in columns.items()]
            for start in range(0, prod(shape), _CSV_ROWS):
                span = slice(start, start + _CSV_ROWS)
                rows = zip(*(texts(span) for texts in cells), strict=True)
                file.write("\n".join(map(",".join, rows)) + "\n")

        yield write


@contextmanager
def _parquet(grid: Grid, path: Path) -> Iterator[Write]:
    arrow, parquet = optional("pyarrow", "Parquet"), optional("pyarrow.parquet", "Parquet")
    with atomic_path(path) as draft, ExitStack() as stack:
        file = None

        def write(tile: Tile, results: Results) -> None:
            nonlocal file
            fields, arrays = [], []
            for name, values in grid.columns(tile, results).items():
                array = arrow.array(np.broadcast_to(values, shape_of(tile)).ravel())
                if is_stop(name):
                    array = arrow.DictionaryArray.from_arrays(array, _STOP_NAMES)
                unit = None if is_stop(name) else _attributes(grid, name)
                fields.append(arrow.field(name, array.type, metadata=unit))
                arrays.append(array)
            schema = arrow.schema(fields, {key: str(value) for key, value in FORMAT.items()})
            if file is None:
                repeating = [*grid.axes, *filter(is_stop, results)]
                file = parquet.ParquetWriter(draft, schema, use_dictionary=repeating)
                stack.enter_context(file)
            file.write_table(arrow.Table.from_arrays(arrays, schema=schema))

        yield write


@contextmanager
def _zarr(grid: Grid, path: Path) -> Iterator[Write]:
    zarr = optional("zarr", "Zarr")
    with _replacing_store(path) as draft:
        group = zarr.open_group(draft, mode="w-", attributes=FORMAT, zarr_format=3)
        for name in grid.axes:
            labels = {"dimension_names": [name], "attributes": _attributes(grid, name)}
            group.create_array(name, data=grid.coordinates(name), **labels)
        arrays: dict[str, Any] = {}

        def write(tile: Tile, results: Results) -> None:
            for name, values in results.items():
                if name not in arrays:
                    arrays[name] = group.create_array(
                        name,
                        shape=grid.shape,
                        chunks=grid.tile_shape,
                        dtype=values.dtype,
                        fill_value=int(Stop.INVALID) if is_stop(name) else np.nan,
                        dimension_names=list(grid.axes),
                        attributes=_attributes(grid, name),
                    )
                arrays[name][tile] = np.broadcast_to(values, shape_of(tile))

        yield write
        with warnings.catch_warnings():
            # xarray warns of a store without this index, and zarr of one with it.
            warnings.filterwarnings("ignore", "Consolidated metadata")
            zarr.consolidate_metadata(draft)


@contextmanager
def _replacing_store(path: Path) -> Iterator[Path]:
    """As `atomic_path`, for a folder. Only the store of an earlier scan is ever deleted."""
    if path.exists():
        index = path / "zarr.json"
        if not (index.is_file() and b'"cracklife-scan"' in index.read_bytes()):
            raise InputError(f"cannot write {path}: it exists, and is not an earlier scan")
    draft = path.with_name(f".{path.stem[:100]}.{os.urandom(4).hex()}.zarr")
    earlier = draft.with_suffix(".old")
    try:
        yield draft
        if path.exists():
            path.rename(earlier)
        draft.rename(path)
        shutil.rmtree(earlier, ignore_errors=True)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
