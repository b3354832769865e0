"""What every part of a scenario has in common."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """Frozen, finite, and without unknown keys. Attribute docstrings become the reference."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


def check_known(key: str, name: str, known: Mapping[str, Any], what: str) -> None:
    if name not in known:
        choices = ", ".join(known) or "none"
        raise ValueError(f"{key}: there is no {what} '{name}'; the scenario has: {choices}")
