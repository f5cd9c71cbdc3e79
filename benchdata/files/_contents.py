"""From a file or a pipe to plain bytes of a known encoding, within the size limit."""

import bz2
import codecs
import gzip
import lzma
import re
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

from benchdata.files import _limits
from benchdata.files._options import ReadOptions, quoted
from benchdata.utils import InputError

STANDARD_INPUT = Path("(standard input)")

_OPENERS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}
_EXTRAS = {"h5py": "hdf5", "openpyxl": "xlsx", "pyarrow": "parquet"}
_BLOCK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [*(f"cp{page}" for page in (874, 932, 949, 950, *range(1250, 1259))), "gb18030"]
_COMPRESSIONS = (".bz2", ".gz", ".xz", ".zip")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except MemoryError as error:
        raise InputError(f"{path}: it does not fit in memory; split it or take a sample") from error


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """Yield `path`, or a temporary file of its content. A failure to read it is an InputError."""
    try:
        with tempfile.TemporaryDirectory() as scratch:
            yield _unpack(path, Path(scratch))
    except (InputError, MemoryError):
        raise
    except ImportError as error:
        package = (error.name or "").partition(".")[0]
        if package not in _EXTRAS:
            raise
        raise InputError(
            f"this format needs {package}: `pip install {package}`, or install ucf-adbench with "
            f"its [{_EXTRAS[package]}] extra"
        ) from error
    except FileNotFoundError as error:
        raise InputError("there is no such file") from error
    except IsADirectoryError as error:
        raise InputError("it is a folder; name a file") from error
    # The formats' libraries raise errors of every type on damaged input.
    except Exception as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"it cannot be read: {error.strerror}") from error
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"it is damaged or cut short ({cause}); save or copy it again") from error


def _unpack(path: Path, scratch: Path) -> Path:
    if path == STANDARD_INPUT:
        if sys.stdin is None:
            raise InputError("it is closed; pipe a table into the command, or name a file")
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
        size = sum(member.file_size for member in archive.infolist())
        names = archive.namelist()
    _limits.check_bytes(size)
    if all(name.endswith(".npy") for name in names):
        return "npz"  # each array declares its shape, which is checked in turn
    _limits.check_expansion(size, path.stat().st_size, path.stat().st_size)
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


def marked_encoding(path: Path) -> str | None:
    """Return the encoding that the first bytes prove, if they do."""
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for encoding, zeros, rest in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        if zeros.count(0) > len(zeros) / 2 and rest.count(0) < len(rest) / 20:
            return encoding
    return None


def guess_code_page(path: Path, options: ReadOptions) -> tuple[str, str]:
    """Return the likeliest encoding of a file that is not UTF-8, and a note that shows it."""
    remedy = options.spell("encoding", "NAME")
    # Latin-1 maps bytes to characters one to one, and lets Python find any kind of line end.
    with path.open(encoding="latin-1") as file:
        numbered = ((n, line) for n, line in enumerate(file, 1) if not line.isascii())
        lines = {n: line.encode("latin-1") for n, line in islice(numbered, 500)}
    sample = b"".join(lines.values())
    if b"\0" in sample:
        raise not_text(next(n for n, line in lines.items() if b"\0" in line))
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) >= broken:
        number = next((n for n in lines if "\ufffd" in lines[n].decode(errors="replace")), None)
        raise InputError(
            f"it is UTF-8 but for some bytes{f' in line {number}' if number else ''}; mend them, "
            f"or give {remedy}"
        )
    encoding = _code_page(sample)
    if encoding is None:
        raise InputError(f"line {min(lines)} is not UTF-8; save it as UTF-8, or give {remedy}")
    word = re.search(r"\w{0,20}[^\0-\x7f]\w*", sample.decode(encoding))
    shown = f", which gives {quoted(word[0])}" if word else ""
    return encoding, f"it is not UTF-8, and was read as {encoding}{shown} (else: {remedy})"


def not_text(line: int) -> InputError:
    return InputError(
        f"line {line} has a control character, so the file is damaged or in none of the known "
        "formats (CSV, TSV, ARFF, JSON, svmlight, npz, mat, Parquet, xlsx); save it again as "
        "one of these"
    )


def _code_page(sample: bytes) -> str | None:
    # Accents scattered among ASCII letters give a detector too little to go on.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    is_western = sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)) / 4
    if is_western and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    text = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*[0-9]?", sample))
    for match in from_bytes(text, cp_isolation=_CODE_PAGES):
        if "\ufffd" not in sample.decode(match.encoding, errors="replace"):
            return match.encoding
    return None


def split_name(path: Path) -> tuple[str, str]:
    """Return the stem and the lower-case format suffix: ("a", ".csv") for a.CSV.gz."""
    if path.suffix.lower() in _COMPRESSIONS:
        path = Path(path.stem)
    return path.stem, path.suffix.lower()
