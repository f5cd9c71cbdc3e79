"""What a user can say about a file, and how messages spell options and the user's text."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from benchdata.utils import InputError

MISSING_POLICIES = ("error", "impute", "drop")
_TASKS = ("labelled", "classification")
_LISTS = ("anomaly", "normal", "features", "ignore", "keep", "categories", "missing_values")
_CHARACTER_NAMES = {
    "tab": "\t",
    "\\t": "\t",
    "space": " ",
    "comma": ",",
    "semicolon": ";",
    "point": ".",
}
# A note that begins so tells of a guess that may well be wrong.
WARNING = "warning: "


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """docs/files.md describes each option."""

    label: str | None = None
    anomaly: tuple[str, ...] = ()
    normal: tuple[str, ...] = ()
    features: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()
    typed: bool = False
    task: str = "labelled"
    missing: str = "error"
    missing_values: tuple[str, ...] = ()
    header: int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    # How the calling command spells an option, so that a message can show the remedy.
    spelling: str = field(default="read.{}={}", compare=False)
    # A training file's unit for each column name in lower case, which decides for the new rows.
    units: tuple[tuple[str, str], ...] = field(default=(), compare=False)

    @classmethod
    def from_mapping(cls, given: Mapping[str, Any], spelling: str = "read.{}={}") -> "ReadOptions":
        """Take values as a command line or YAML gives them; None means the default."""
        known = [option.name for option in fields(cls) if option.compare]
        values: dict[str, Any] = {}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"unknown reader option {name!r}; choose from {', '.join(known)}")
            if value is None:
                continue
            if name in _LISTS:
                items = value if isinstance(value, list | tuple) else [value]
                values[name] = tuple(map(str, items))
            elif name in ("delimiter", "decimal"):
                values[name] = _CHARACTER_NAMES.get(str(value).lower(), str(value))
            else:
                values[name] = value if name in ("header", "typed") else str(value)
        return cls(**values, spelling=spelling)

    def spell(self, name: str, value: object) -> str:
        is_flag = self.spelling.startswith("--")
        return self.spelling.format(name.replace("_", "-") if is_flag else name, value)

    def spell_list(self, name: str, values: Sequence[str]) -> str:
        """Spell an option that takes several values, as it is typed in a shell."""
        joined = ",".join(values)
        if self.spelling.startswith("--"):
            return self.spell(name, shlex.quote(joined))
        return shlex.quote(self.spell(name, f"[{joined}]"))

    def __post_init__(self) -> None:
        if not isinstance(self.typed, bool):
            self._refuse("typed", "true or false")
        if self.task not in _TASKS:
            self._refuse("task", "labelled or classification")
        if self.categories and not self.typed:
            raise InputError(
                f"{self.spell('categories', 'NAME')} needs {self.spell('typed', 'true')}, since "
                "otherwise only numbers are read"
            )
        if self.missing not in MISSING_POLICIES:
            self._refuse("missing", "error, impute or drop")
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            self._refuse("header", "a line number, or 0 for no header")
        if self.delimiter is not None and (
            len(self.delimiter.encode()) != 1 or self.delimiter in '"\r\n'
        ):
            self._refuse("delimiter", "one ASCII character, or comma, semicolon, tab or space")
        if self.decimal not in (None, ".", ","):
            self._refuse("decimal", "point or comma")
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, ValueError):
                self._refuse("encoding", "the name of an encoding, such as utf-8 or cp1252")
        if self.anomaly and self.normal:
            raise InputError(
                f"give {self.spell('anomaly', 'VALUE')} or {self.spell('normal', 'VALUE')}, "
                "not both: every other label is of the other class"
            )

    def _refuse(self, name: str, expected: str) -> None:
        raise InputError(f"{self.spell(name, getattr(self, name))}: expected {expected}")


def quoted(text: str) -> str:
    """Show a user's text in a message: short, and with no control character."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def listing(texts: Sequence[str], most: int = 12) -> str:
    more = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more
