"""What every part of a scenario has in common."""

import difflib
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict

_MOST_CHOICES = 25


class Section(BaseModel):
    """Frozen, finite, and without unknown keys. Attribute docstrings become the reference."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


def check_known(key: str, name: str, known: Mapping[str, Any], what: str) -> None:
    if name not in known:
        close = difflib.get_close_matches(name, known, _MOST_CHOICES, 0)
        choices = ", ".join(known if len(known) <= _MOST_CHOICES else [*close, "…"]) or "none"
        raise ValueError(f"{key}: there is no {what} '{name}'; the scenario has: {choices}")
