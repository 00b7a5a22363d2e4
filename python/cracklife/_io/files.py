"""Reading a user's file, and writing one so that a kill or a full disk never leaves half of it."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .._base.errors import InputError

StrPath = str | os.PathLike[str]


def read_bytes(path: StrPath, most: int) -> bytes:
    """A file of at most this many bytes. Errors give the cause, and the caller adds the name."""
    try:
        with open(path, "rb") as file:
            # A pipe has no size, so the limit is also applied to what is read.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > most else file.read((size or most) + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if max(size, len(data)) > most:
        limit = f"{most / 1e6:g} MB" if most % 2**20 else f"{most >> 20} MiB"
        raise InputError(f"is larger than the limit of {limit}")
    return data


def decode(data: bytes, encodings: Iterable[str], wanted: str) -> str:
    """The text by the first encoding that fits. If none does, the error says what is `wanted`."""
    for encoding in encodings:
        with suppress(UnicodeError):
            return data.decode(encoding)
    raise InputError(f"is not {wanted}")


def check_target(path: StrPath, suffixes: Sequence[str] = (), keep: Iterable[Path] = ()) -> None:
    """Refuse an output that is one of `keep`, has none of the `suffixes`, or cannot be written."""
    target, suffix = Path(path), Path(path).suffix.lower()
    for other in keep:
        both_exist = target.exists() and other.exists()
        if target.samefile(other) if both_exist else target.resolve() == other.resolve():
            raise InputError(f"cannot write {target}: that would overwrite {other}")
    if suffixes and suffix not in suffixes:
        raise InputError(f"cannot write {target}: its name must end in {', '.join(suffixes)}")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: the folder {target.parent} does not exist")
    if target.is_dir() and not (suffixes and suffix == ".zarr"):  # a Zarr store is a folder
        raise InputError(f"cannot write {target}: it is a folder")


@contextmanager
def atomic_path(path: StrPath) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that replaces `path` once it is written."""
    check_target(path)
    target = Path(path)
    draft = target.with_name(f".{target.stem[:100]}.{os.urandom(4).hex()}{target.suffix}")
    try:
        yield draft
        with open(draft, "rb+") as written:
            os.fsync(written.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {target}: {error.strerror or error}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: StrPath, text: str) -> None:
    with atomic_path(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
