"""What every command shares: bad input, safe writes, and text that stays text."""

import os
import re
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

# Text that already looks escaped is escaped again, so that the inverse is exact.
_NEEDS_ESCAPE = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


class InputError(ValueError):
    """Something the user can mend. The message names the cause and the remedy."""


def discard_output() -> None:
    """After a failed write to standard output, or Python fails again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def run_command(command: Callable[[], int]) -> int:
    """Return the exit status of `command`, with bad input told in one message."""
    try:
        status = command()
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as under `head`
        discard_output()
        return 141
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside `path`, then rename: unlike appends and locks, that is safe on NFS."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror}. Make room there, check its permissions, "
            "or choose another folder. What was written before is kept."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def read_yaml(path: Path, *, scalars_as_text: bool = False) -> Any:
    """Raise OSError or YAMLError if it cannot be read. A repeated key gets a warning."""
    import yaml  # most commands read no YAML

    try:
        loader = (yaml.BaseLoader if scalars_as_text else yaml.SafeLoader)(path.read_bytes())
        root = loader.get_single_node()
    except yaml.reader.ReaderError as error:
        raise yaml.YAMLError(
            f"position {error.position} is not plain Unicode text, so save the file as UTF-8"
        ) from None
    for key in _repeated_keys(root, visited=set()):
        print(
            f"warning: {path}, line {key.start_mark.line + 1}, repeats `{one_line(key.value)}`, "
            "so the earlier one is ignored. Merge the two, or rename one.",
            file=sys.stderr,
        )
    return None if root is None else loader.construct_document(root)


def _repeated_keys(node: Any, visited: set[int]) -> Iterator[Any]:
    if node is None or node.id == "scalar" or id(node) in visited:  # an alias repeats a node
        return
    visited.add(id(node))
    if node.id == "sequence":
        for item in node.value:
            yield from _repeated_keys(item, visited)
        return
    names = set()
    for key, value in node.value:
        if key.id == "scalar" and key.value != "<<":  # every `<<` is merged
            if key.value in names:
                yield key
            names.add(key.value)
        yield from _repeated_keys(value, visited)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 8) -> str:
    words = list(map(str, names))
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def run_name(
    protocol: str, dataset: str, algorithm: str, degree: object, seed: int, scenario: str = "none"
) -> str:
    """As in `ucf degree 2 on wine, seed 42`. The degree may be None."""
    with_degree = "" if degree is None else f" degree {degree}"
    under = "" if protocol == "contaminated" else f", {protocol}"
    under += "" if scenario == "none" else f", scenario {scenario}"
    return f"{algorithm}{with_degree} on {dataset}, seed {seed}{under}"


def one_line(text: str) -> str:
    """Replace line breaks and control characters, which no table or terminal should get."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate."""
    return f"'{text}" if _NEEDS_ESCAPE.match(text) else text


def from_text_cell(cell: str) -> str:
    """Undo `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and _NEEDS_ESCAPE.match(cell) else cell
