"""Make sure that the files of a suite are on this machine, byte for byte."""

import hashlib
import os
import posixpath
import shlex
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from benchdata.datasets._catalogue import CatalogueEntry
from benchdata.utils import InputError

_FAILURES_IN_A_ROW = 3  # after which a server's other files are not tried
_MOST_FILES_NAMED = 50
_MOST_NAMES_TO_TYPE = 20


class DownloadError(InputError):
    """A file could not be fetched. `scope` says whether other files may fail alike."""

    def __init__(self, message: str, cause: str = "", scope: str = "file") -> None:
        super().__init__(message)
        self.cause, self.scope = cause, scope


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def mirror_url() -> str:
    """Return the address that the user has put in place of the public ones, or ""."""
    return os.environ.get("UCF_MIRROR_URL", "").rstrip("/")


def fetch_file(
    url: str, sha256: str, name: str, folder: Path | None = None, *, mirror_subfolder: str = ""
) -> Path:
    """Return the verified file `name` in `folder` (the cache), downloading it if need be.

    A file appears under its name only once its checksum is right.
    """
    path = (folder or data_root(None)) / name
    if mirror_url():
        url = f"{mirror_url()}/{quote(posixpath.join(mirror_subfolder, name))}"
    with suppress(OSError):
        if file_sha256(path) == sha256:
            return path
    from benchdata.datasets._transfer import diagnose, download  # its libraries are slow to import

    try:
        download(url, sha256, path)
    except (OSError, ValueError) as error:
        cause, scope = diagnose(error)
        raise DownloadError(
            f"could not download {name}: {cause}. Try again, set UCF_MIRROR_URL to a mirror, "
            f"or save {url} as {path}",
            cause,
            scope,
        ) from error
    return path


def data_root(data_dir: str | Path | None) -> Path:
    """Return the folder that holds the suites: `data_dir`, or else the cache."""
    if data_dir is not None:
        return Path(data_dir).expanduser().resolve()
    if chosen := os.environ.get("UCF_CACHE_DIR"):
        return Path(chosen).expanduser().absolute()
    from platformdirs import user_cache_path

    return user_cache_path("ucf-adbench", appauthor=False)


def locate(entry: CatalogueEntry, root: Path) -> Path:
    """Return where the file is, or else where a download would put it."""
    copies = _copies(entry, root)
    if len(copies) > 1:  # only then does a plan open a file
        copies = [path for path in copies if not _fault(entry, path)] or copies
    return copies[0] if copies else _download_folder(entry, root) / entry.file


def verify_files(entries: Iterable[CatalogueEntry], root: Path) -> None:
    """Raise one error that names every file that is absent from `root` or altered."""
    faults = _faults(entries, root)
    if not faults:
        return
    if set(faults.values()) == {"missing"} and not root.exists():
        faults = dict.fromkeys(faults, "the folder does not exist")
    are_many = len(faults) > _MOST_NAMES_TO_TYPE
    names = dict.fromkeys(
        str(entry.source.catalogue_file or (entry.suite if are_many else entry.name))
        for entry in faults
    )
    command = shlex.join(["--data-dir", str(root), *names])
    raise InputError(
        f"{_listing(faults, root)}\nDownload with `ucf fetch {command}`, "
        "leave out data_dir to use the cache, or choose other datasets with datasets=[...]."
    )


def download_files(entries: Iterable[CatalogueEntry], root: Path) -> None:
    """Download what `root` lacks, and raise one error that names every file still lacking."""
    faults = _faults(entries, root)
    patience: dict[str, int] = {}  # by address: the failures that may yet come in a row
    outages: dict[str, str] = {}
    for entry in list(faults):
        address = _address(entry)
        if not address:
            faults[entry] += ", and its catalogue has no url"
            continue
        if address in outages:
            faults[entry] = outages[address]
            continue
        try:
            _download(entry, root)
        except DownloadError as error:
            faults[entry] = error.cause
            if error.scope != "file":
                # A server that has never been reached gets one try: the machine is offline.
                at_first = 1 if error.scope == "machine" else _FAILURES_IN_A_ROW
                patience[address] = patience.get(address, at_first) - 1
                if not patience[address]:
                    outages[address] = f"not tried, since {error.cause}"
                continue
        else:
            del faults[entry]
        patience[address] = _FAILURES_IN_A_ROW
    if not faults:
        return
    addresses = sorted({_address(entry) for entry in faults} - {""})
    remedy = "Put them beside their catalogue, or in a folder that data_dir=DIR names."
    if addresses:
        remedy = (
            f"The files come from {' and '.join(addresses)}. Try again, set UCF_MIRROR_URL to a "
            "mirror, or run `ucf fetch --data-dir DIR` with these datasets on a "
            "machine that is online and give the sweep a copy of that folder as data_dir=DIR."
        )
    raise InputError(f"{_listing(faults, root)}\n{remedy}")


def _download(entry: CatalogueEntry, root: Path) -> None:
    folder = _download_folder(entry, root)
    try:
        fetch_file(entry.url, entry.sha256, entry.file, folder)
    except DownloadError as error:
        status = getattr(getattr(error.__cause__, "response", None), "status_code", None)
        # Object stores answer 403 for a name that they do not hold.
        if not (status in (403, 404) and mirror_url()):
            raise
        # Like data_dir, a mirror may keep each suite in a subfolder.
        fetch_file(entry.url, entry.sha256, entry.file, folder, mirror_subfolder=entry.suite)


def _copies(entry: CatalogueEntry, root: Path) -> list[Path]:
    folders = [root / folder for folder in (*entry.source.folders, entry.suite, ".")]
    if entry.source.catalogue_file:
        folders.append(entry.source.catalogue_file.parent)
    paths = dict.fromkeys(folder / entry.file for folder in folders)
    # Unlike Path.exists, this does not raise where a folder is unreadable.
    return list(filter(os.path.exists, paths))


def _download_folder(entry: CatalogueEntry, root: Path) -> Path:
    folders = [root / folder for folder in entry.source.folders]
    return next(filter(os.path.isdir, folders), folders[-1])


def _address(entry: CatalogueEntry) -> str:
    """Return the folder on a server that the file comes from, or "" if there is none."""
    return f"{mirror_url() or entry.source.url}/" if entry.url else ""


def _faults(entries: Iterable[CatalogueEntry], root: Path) -> dict[CatalogueEntry, str]:
    """Return what is wrong with each file, under the first of the tasks that share it."""
    firsts: dict[object, CatalogueEntry] = {}
    for entry in entries:
        firsts.setdefault((entry.source, entry.file, entry.sha256), entry)
    faults = {entry: _fault(entry, locate(entry, root)) for entry in firsts.values()}
    return {entry: fault for entry, fault in faults.items() if fault}


def _fault(entry: CatalogueEntry, path: Path) -> str:
    try:
        intact = path.stat().st_size == entry.size and file_sha256(path) == entry.sha256
    except FileNotFoundError:
        return "missing"
    except OSError as error:
        return f"unreadable ({error.strerror})"
    return "" if intact else "damaged, or another version (wrong SHA-256)"


def _listing(faults: dict[CatalogueEntry, str], root: Path) -> str:
    by_cause = defaultdict(list)
    for entry, cause in faults.items():
        by_cause[cause].append(f"{entry.name} ({entry.file})")
    for names in by_cause.values():
        if len(names) > _MOST_FILES_NAMED:
            names[5:] = [f"and {len(names) - 5} more"]
    lines = [f"  {cause}: {', '.join(names)}" for cause, names in by_cause.items()]
    return "\n".join([f"{root} lacks {len(faults)} of the files needed:", *lines])
