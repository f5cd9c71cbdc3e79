"""Write a file whole or not at all, and read a YAML file that a user wrote."""

import sys
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from benchdata.utils._errors import InputError
from benchdata.utils._text import one_line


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
