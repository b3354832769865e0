"""What a cell holds (a name, a number, a date or nothing), and how a message points to it."""

import re
import unicodedata
from pathlib import Path

import numpy as np
import pandas as pd

from mcmcs._errors import InputError

MISSING_WORDS = frozenset(
    {"", "-", "--", "---", "–", "—", "?", ".", "*", "***", "m", "mm", "na", "n/a", "n.a.", "nan"}
    | {"-nan", "nat", "nil", "none", "null", "<na>", "missing", "no data", "nodata", "mq"}
    | {"#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}
)
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "1.0", "x", "ja", "j", "wahr"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "0.0", "nein", "falsch"), False)
_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(
    r"([a-z]{3,9},? )?"
    r"(\d{1,4}([-/.])\d{1,2}\3\d{1,4}|\d{1,2}\.?[-/ ]?[^\W\d]{3,9}\.?[-/, ]*\d{2,4}"
    r"|[a-z]{3,9}\.? \d{1,2},? \d{4}|\d{8}(?=[T :_]\d)|\d{4}年\d{1,2}月\d{1,2}日)"
    r"([T :_,]+\d[\d:.,]*\s*([ap]\.?m\.?)?)?\s*([a-z]{1,4})?\s*([-+]\d[\d:]*)?",
    re.IGNORECASE,
)
_FORMULA = re.compile(r"\s*[-+=@]")
_SIGNED_AMOUNT = re.compile(r"[-+] ?[€$£¥]?[.,]?\d[\d.,'\s]*(e[-+]?\d+)?\s*([%€$£¥]|[a-z]*\.?)")


def fold(text: str) -> str:
    """Text for comparing: without letter case, full-width forms or stray spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell) is not None


def is_name(cell: str) -> bool:
    if cell.lower() in MISSING_WORDS:
        return False
    return any(map(str.isalpha, cell)) and not is_number(cell) and not is_date(cell)


def is_formula(cell: str) -> bool:
    """Whether a spreadsheet would work it out, unless an apostrophe stands before it."""
    text = fold(cell)
    is_value = text in MISSING_WORDS or _SIGNED_AMOUNT.fullmatch(text)
    return _FORMULA.match(text) is not None and not is_value


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return cell[1:].lstrip() if cell.startswith("'") and _FORMULA.match(fold(cell[1:])) else cell


def quoted(cell: object, longest: int = 60) -> str:
    """A cell as a message shows it."""
    text = str(cell)
    return repr(text if len(text) <= longest else text[:longest] + "…")


def cell_in_words(path: Path, cells: pd.Series, position: int) -> str:
    """The start of a message about one cell. `cells` are indexed by their row in the file."""
    cell = quoted(cells.iloc[position])
    return f"{path}, row {cells.index[position]}: {cell} in the column {cells.name!r}"


def refuse_cells(path: Path, cells: pd.Series, is_bad: np.ndarray, complaint: str) -> None:
    """Raises for the first bad cell, if there is one."""
    if is_bad.any():
        raise InputError(f"{cell_in_words(path, cells, int(is_bad.argmax()))} {complaint}.")


def read_flags(path: Path, text: pd.Series) -> list[bool | None]:
    """None for an empty cell."""
    refuse_cells(path, text, ~text.map(fold).isin([*_FLAGS, *MISSING_WORDS]), "is not yes or no")
    return [_FLAGS.get(fold(cell)) for cell in text]
