"""Names in cells, which each system spells in its own way."""

import re
from collections.abc import Iterable

from mcmcs._inputs.tables.cells import fold

Key = tuple[str, ...]

_FILLER = re.compile(
    r"t|wtg?|we[ac]|wind|turbine|windturbine|unit|no|nr|status|scada|data|export"
    r"|(log|event|alarm|fault|failure)s?"
)


class Spellings:
    """Names as the scenario or the file first spells them, whatever the case and the spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)
        self._by_fold: dict[str, list[str]] = {}
        for name in self._names:
            self._by_fold.setdefault(self._fold(name), []).append(name)

    def __contains__(self, name: str) -> bool:
        return bool(self._like(name))

    def of(self, name: str) -> str:
        return next(iter(self._like(name)), name)

    def only(self, name: str) -> str | None:
        """None unless there is just one that it may stand for."""
        found = self._like(name)
        return found[0] if len(found) == 1 else None

    def _like(self, name: str) -> list[str]:
        return [name] if name in self._names else self._by_fold.get(self._fold(name), [])

    @staticmethod
    def _fold(name: str) -> str:
        return re.sub(r"[ _]", "", fold(name))


def name_key(name: str) -> Key:
    """The same for `T01`, `WTG 1` and `1`, but not for `A1` and `B1`."""
    parts = re.findall(r"\d+|[^\W\d_]+", fold(name))
    return tuple(part.lstrip("0") or "0" for part in parts if not _FILLER.fullmatch(part))
