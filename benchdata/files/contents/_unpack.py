"""Turn a compressed file or a pipe into a plain file, within the size limit."""

import bz2
import gzip
import lzma
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO, Any

from benchdata.files import _limits
from benchdata.utils import InputError

STANDARD_INPUT = Path("(standard input)")

_OPENERS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}
_BLOCK = 1 << 20


def unpack(path: Path, scratch: Path) -> Path:
    """Return `path` itself, or its content as a file in the folder `scratch`."""
    if path == STANDARD_INPUT:
        path = _copy(sys.stdin.buffer, scratch / "piped")
    elif not path.is_file():
        with path.open("rb") as pipe:
            path = _copy(pipe, scratch / "piped")
    size = path.stat().st_size
    _limits.check_bytes(size)
    with path.open("rb") as packed:
        magic = packed.read(8)
        packed.seek(0)
        for magics, opener in _OPENERS.items():
            if magic.startswith(magics):
                with opener(packed) as stream:
                    return _copy(stream, scratch / "unpacked", packed, size)
        if magic.startswith(b"PK\x03\x04") and zip_format(path) == "zip":
            with zipfile.ZipFile(packed) as archive, archive.open(_only_file(archive)) as stream:
                return _copy(stream, scratch / "unpacked")
    return path


def zip_format(path: Path) -> str:
    """Return "xlsx", "npz" or "zip", having checked the size of what the archive holds."""
    with zipfile.ZipFile(path) as archive:
        # zipfile never yields more than a member's declared size.
        unpacked = sum(member.file_size for member in archive.infolist())
        names = archive.namelist()
    _limits.check_bytes(unpacked)
    if all(name.endswith(".npy") for name in names):
        return "npz"  # each array declares its shape, which is checked in turn
    _limits.check_expansion(unpacked, path.stat().st_size, path.stat().st_size)
    return "xlsx" if "[Content_Types].xml" in names else "zip"


def _only_file(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith(".")
    ]
    if len(members) != 1:
        raise InputError(
            f"it is an archive of {len(members)} files, not a table; unpack it, or save the "
            "table as CSV or xlsx"
        )
    return members[0]


def _copy(stream: IO[bytes], target: Path, packed: IO[bytes] | None = None, size: int = 0) -> Path:
    written = 0
    with target.open("wb") as out:
        while block := stream.read(_BLOCK):
            written += len(block)
            _limits.check_bytes(written)
            if packed:
                _limits.check_expansion(written, packed.tell(), size)
            out.write(block)
    return target
