"""What a scenario's tables share: the section's `columns`, and the note on what was read."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches

from mcmcs._errors import InputError
from mcmcs._inputs.tables import Table
from mcmcs._inputs.tables.matching import Match, choices_in_words
from mcmcs._words import series

_MOST_SUGGESTIONS = 6


def named_titles(
    section: str, named: Mapping[str, str], wanted: Collection[str]
) -> dict[str, str | None]:
    """The titles by field, with None for an empty one, which leaves the column out."""
    for field in named:
        if field not in wanted:
            nearest = series(get_close_matches(field, wanted, _MOST_SUGGESTIONS, cutoff=0))
            raise InputError(
                f"{section}.columns: there is no column '{field}'; the nearest are: {nearest}"
            )
    return {field: title or None for field, title in named.items()}


def remarks_on(
    table: Table,
    contents: str,
    columns: list[tuple[str, Match]],
    notes: Sequence[str],
    warnings: Sequence[str],
) -> dict[str, list[str] | None]:
    """The section's `notes` and `warnings`, led by which column was read as what."""
    read = choices_in_words([(f"{label} from", match) for label, match in columns])
    unread = table.listing_without([match.column for _, match in columns])
    summary = f"{contents}, with {read}." + (f" Left out: {unread}." if unread else "")
    file = table.path.name
    return {
        "notes": [f"{file}: {note}" for note in (summary, *table.notes, *notes)],
        "warnings": [f"{file}: {doubt}" for doubt in (*table.warnings, *warnings)] or None,
    }


def not_needed(table: Table, error: InputError) -> str:
    """A remark on a fault in cells that nothing uses."""
    fault = str(error).removeprefix(str(table.path)).lstrip(":, ")
    return f"Not needed, and so not read: {re.sub('^has', 'the file has', fault)}"
