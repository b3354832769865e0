"""Which turbine, or which unit of an asset, an export means by a name."""

import re
from collections.abc import Collection, Iterable

from mcmcs._inputs.tables.names import Key, Spellings, name_key
from mcmcs._inputs.tables.titles import letters

_STEP_OF_PATH = re.compile(r"[^\W\d_]+(?:[ _#.-]?\d+)?")


class MachineNames:
    """`T-7`, `wtg07` and a functional location such as `NS1-WTG07-MDK10` are one turbine."""

    def __init__(self, asset: str | None, copies: int, in_layout: Collection[str]) -> None:
        self._asset, self._spellings = asset, Spellings(in_layout)
        # WTG07 need not be the seventh turbine of a layout, and is no seventh cable at all.
        names: Iterable[int | str] = in_layout if in_layout or asset else range(1, copies + 1)
        self._by_key: dict[Key, list[int | str]] = {}
        for name in names:
            self._by_key.setdefault(name_key(str(name)), []).append(name)
        self._by_key.pop((), None)

    def find(self, cell: str) -> tuple[int | str, str] | None:
        """Its name in the layout or its number, and whatever stands before that in the cell."""
        cell = re.sub(r"^(\d+)[.,]0+$", r"\1", cell)
        if name := self._spellings.only(cell):
            return name, ""
        if len(whole := self._by_key.get(name_key(cell), [])) == 1:
            return whole[0], ""
        if asset := self._asset:
            number = letters(cell).removeprefix(letters(asset))
            if re.fullmatch(r"\D*\d{1,9}", cell) and number.isdecimal():
                return int(number), ""
        steps = {
            name: letters(cell[: step.start()])
            for step in _STEP_OF_PATH.finditer(cell)
            for name in self._by_key.get(name_key(step[0]), ())
        }
        return steps.popitem() if len(steps) == 1 else None
