"""What a user can say about a file whose format is ambiguous."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from mcmcs._errors import InputError
from mcmcs._scenario.table_files import TableFormat

Setting = Callable[[str, str], str]
"""Spells an option and its value as the user would type them, for advice in messages."""

# Words, because the marks themselves mean something to shells and to YAML.
_SEPARATOR_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": " ",
    "bar": "|",
}
_DECIMAL_NAMES = {"point": ".", "comma": ","}


def as_flag(key: str, value: str) -> str:
    return f"--{key.replace('_', '-')} {value}"


@dataclass(frozen=True)
class KnownHeader:
    """A provider's format whose header is missing, or cannot be found by its looks."""

    row: str
    """A pattern for one row, folded and with commas between its cells."""
    titles: tuple[str, ...] = ()
    """With these, the format has no header, and `row` is its first row of data. Without them,
    `row` is the header, over a row of units and then a row of heights in metres."""


@dataclass(frozen=True)
class ReadOptions:
    """None means: find out from the file, and stop if it is ambiguous."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    day_first: bool | None = None
    time_format: str | None = None
    titles: frozenset[str] = frozenset()
    """Folded titles to find the header by, where the rows of data are mostly words too."""
    hash_may_start_name: bool = False
    """A row that starts with `#A-17` is data, and only one that starts with `# ` is a comment."""
    position: tuple[float, ...] | None = None
    """Degrees north and east. Of a grid, the nearest point is read."""
    known_headers: tuple[KnownHeader, ...] = ()
    most_rows: int | None = None
    setting: Setting = as_flag

    def check_rows(self, path: Path, so_far: int) -> None:
        """Called as rows are read, so that a far longer file is not read to its end."""
        if self.most_rows and so_far > self.most_rows:
            raise InputError(
                f"{path} is over the limit of {self.most_rows:,} rows. Export only those that are "
                "needed."
            )

    @property
    def separator_mark(self) -> str | None:
        if self.separator is None:
            return None
        mark = _SEPARATOR_NAMES.get(self.separator, self.separator)
        if len(mark) != 1 or mark in '"\r\n':
            raise InputError(
                f"{self.setting('separator', self.separator)}: use comma, semicolon, tab, space, "
                "bar or one character."
            )
        return mark

    @property
    def decimal_mark(self) -> str | None:
        if self.decimal not in (None, *_DECIMAL_NAMES, *_DECIMAL_NAMES.values()):
            raise InputError(f"{self.setting('decimal', str(self.decimal))}: use point or comma.")
        return self.decimal and _DECIMAL_NAMES.get(self.decimal, self.decimal)


def options_of(section: TableFormat, key: str) -> ReadOptions:
    """From the section of a scenario that has this key."""
    given = {name: getattr(section, name) for name in TableFormat.model_fields}
    return ReadOptions(**given, setting=lambda name, value: f"--set {key}.{name}={value}")
