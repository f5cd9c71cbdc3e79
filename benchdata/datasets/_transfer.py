"""One download, which is tried again where that may help."""

import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Literal

import pooch
import requests
from requests import exceptions
from requests.adapters import HTTPAdapter
from rich.console import Console
from rich.progress import DownloadColumn, Progress, TransferSpeedColumn
from urllib3 import BaseHTTPResponse, Retry
from urllib3.exceptions import InvalidHeader, MaxRetryError, ProtocolError, ReadTimeoutError

# Where a failure lies: with one file, with its server for now, or on the way to any server.
Scope = Literal["file", "server", "machine"]

_CONNECT_AND_READ_S = (10, 30)
_LONGEST_WAIT_S = 300
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


class _Retry(Retry):
    """Says why it waits, and gives up where it would seem to hang."""

    def sleep_for_retry(self, response: BaseHTTPResponse) -> bool:
        with suppress(InvalidHeader):
            if seconds := self.get_retry_after(response):
                asked = f"the server asks to wait {seconds:,.0f} s"
                if seconds > _LONGEST_WAIT_S:
                    raise exceptions.RetryError(asked)
                print(f"Pausing, as {asked}", file=sys.stderr)
                return super().sleep_for_retry(response)
        return False


# The pauses are 0, 1, 2 and 4 s. A machine that cannot connect has only the first two.
_RETRIES = _Retry(
    total=4,
    connect=2,
    other=1,
    backoff_factor=0.5,
    status_forcelist=_PASSING_STATUSES,
    raise_on_status=False,
)


def download(url: str, sha256: str, path: Path) -> None:
    """Raise an OSError or a ValueError, which `diagnose` explains, if the file cannot be had."""
    path.parent.mkdir(parents=True, exist_ok=True)
    columns = (*Progress.get_default_columns(), DownloadColumn(), TransferSpeedColumn())
    console = Console(stderr=True)
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")
    try:
        with Progress(
            *columns, console=console, transient=True, disable=not console.is_terminal
        ) as bars:
            bars.add_task(path.name, total=None)
            downloader = partial(_transfer, sha256=sha256, bars=bars)
            pooch.retrieve(url, f"sha256:{sha256}", path.name, path.parent, downloader=downloader)
    finally:
        logger.setLevel(level)
    # pooch leaves a file to its owner alone, but a group may share the folder.
    path.chmod(path.parent.stat().st_mode & 0o666)
    console.print(f"Downloaded {path}", markup=False, highlight=False, soft_wrap=True)


def _transfer(url: str, draft: str, _: object, *, sha256: str, bars: Progress) -> None:
    """The adapter repeats a request until an answer starts. The loop covers the answer's body."""
    retries: Retry = _RETRIES
    with requests.Session() as session:
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=_RETRIES))
        while True:
            with session.get(url, stream=True, timeout=_CONNECT_AND_READ_S) as response:
                response.raise_for_status()
                if _saved_whole(response, Path(draft), sha256, bars):
                    return
            try:
                retries = retries.increment("GET", url, error=ProtocolError())
            except MaxRetryError as error:
                raise exceptions.ConnectionError(error) from error
            retries.sleep()


def _saved_whole(response: requests.Response, draft: Path, sha256: str, bars: Progress) -> bool:
    size = response.raw.length_remaining
    bars.reset(bars.task_ids[0], total=size)
    try:
        with draft.open("wb") as file:
            for chunk in response.iter_content(1 << 16):
                bars.advance(bars.task_ids[0], file.write(chunk))
    except exceptions.RequestException:
        return False
    # Where the server marks no end, only the checksum can show that the connection was lost.
    return size is not None or response.raw.chunked or pooch.file_hash(str(draft)) == sha256


def diagnose(error: Exception) -> tuple[str, Scope]:
    """Return the cause of a failed download in a few words, and where it lies."""
    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        status = error.response.status_code
        scope: Scope = "server" if status in _PASSING_STATUSES else "file"
        return f"the server answered {status} {error.response.reason}", scope
    if isinstance(error, exceptions.SSLError):
        return "the server's certificate could not be verified", "machine"
    if isinstance(error, exceptions.ConnectionError | exceptions.Timeout):
        # requests wraps urllib3's error, and also any that _Retry raises.
        inner = getattr(error.args[0], "reason", error.args[0])
        if isinstance(inner, exceptions.RetryError):
            return str(inner), "machine"
        if isinstance(inner, ProtocolError | ReadTimeoutError):
            return "the transfer was cut short", "server"
        return "the server cannot be reached (is this machine offline?)", "machine"
    if isinstance(error, exceptions.RequestException):
        return f"the address cannot be used ({error})", "machine"
    if isinstance(error, OSError):
        return f"its folder cannot be used ({error}); UCF_CACHE_DIR moves the cache", "machine"
    return "what arrived has the wrong SHA-256, and was discarded", "file"
