"""Everything that a sweep will simulate, laid out and checked before any of it runs."""

import math
from collections.abc import Sequence
from itertools import product, starmap
from typing import Any, NamedTuple

from mcmcs._batch.models import Weathers
from mcmcs._errors import InputError
from mcmcs._inputs.rate_draws import read_rate_draws
from mcmcs._inputs.scenarios.loading import load
from mcmcs._scenario.portfolio import farms_of
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.ranking.span import as_ranked, notes_on_span
from mcmcs._studies.sweep.axes import MAX_POINTS, Axis, name_and_keys, value_text
from mcmcs._studies.sweep.standard_inputs import standard_inputs
from mcmcs._studies.sweep.variants import ConflictError, variant
from mcmcs._system import System, resolve

MAX_TOTAL_LIFETIMES = 100_000_000
SENSITIVITY_STEP = 0.3


class Point(NamedTuple):
    values: tuple[Any, ...]
    """One for each axis."""
    scenario: int


class Skipped(NamedTuple):
    values: tuple[Any, ...]
    reason: str


class Swing(NamedTuple):
    """An input of the sensitivity table. A side without a valid scenario is None."""

    name: str
    keys: tuple[str, ...]
    low: int | None
    high: int | None


class Study:
    """Points and swings refer to `systems` by position. Each is there once, the base first."""

    def __init__(
        self, base: Scenario, axes: list[Axis], sensitivity: bool | Sequence[str], lifetimes: int
    ) -> None:
        # Loading twice turns defaults into their declared types, which tells counts from amounts.
        self.base = load(base)
        self.axes, self.lifetimes = axes, lifetimes
        self.systems: list[System] = []
        self.points: list[Point] = []
        self.skipped: list[Skipped] = []
        self.swings: list[Swing] = []
        self.notes: list[str] = []
        self.weathers = Weathers()
        self._positions: dict[str, int] = {}
        inputs = self._inputs(sensitivity)
        self._check_size(len(inputs))
        self._given = self.weathers(resolve(self.base))
        self._keeps_years = any("farm.years" in axis.keys for axis in axes)
        self._add(self.base)
        self.notes += notes_on_span(self._given, self.systems[0])
        if axes:
            self._lay_out_grid()
        for name, keys in inputs.items():
            self._add_swing(name, keys, is_asked_for=sensitivity is not True)
        for system in self.systems:
            self.weathers(system)

    def _inputs(self, sensitivity: bool | Sequence[str]) -> dict[str, tuple[str, ...]]:
        if isinstance(sensitivity, bool):
            return standard_inputs(self.base) if sensitivity else {}
        headings = [sensitivity] if isinstance(sensitivity, str) else sensitivity
        return dict(map(name_and_keys, headings))

    def _check_size(self, inputs: int) -> None:
        if not (self.axes or inputs):
            raise InputError("vary: give a key to vary, or ask for the sensitivity table")
        sizes = [len(axis.values) for axis in self.axes]
        points = (math.prod(sizes) if sizes else 0) + 2 * inputs
        if points > MAX_POINTS:
            raise InputError(
                f"vary: {points:,} points are over the limit of {MAX_POINTS:,}; give fewer values"
            )
        if points * self.lifetimes > MAX_TOTAL_LIFETIMES:
            raise InputError(
                f"lifetimes: {self.lifetimes:,} for each of {points:,} points are over the limit "
                f"of {MAX_TOTAL_LIFETIMES:,} in all; ask for fewer"
            )

    def _lay_out_grid(self) -> None:
        for values in product(*(axis.values for axis in self.axes)):
            pairs = zip(self.axes, values, strict=True)
            changes = [change for axis, value in pairs for change in axis.changes(value)]
            try:
                scenario = self._variant(changes)
            except ConflictError as conflict:
                self.skipped.append(Skipped(values, str(conflict)))
                continue
            self.points.append(Point(values, self._add(scenario)))
        if not self.points:
            raise InputError(f"vary: no point of the grid is valid: {self.skipped[0].reason}")
        if self.skipped:
            values, reason = self.skipped[0]
            self.notes.append(
                f"Skipped {len(self.skipped):,} of {len(self.skipped) + len(self.points):,} points "
                f"as invalid, such as {self.describe(values)}: {reason}."
            )

    def _add_swing(self, name: str, keys: tuple[str, ...], is_asked_for: bool) -> None:
        sides: list[int | None] = []
        for change in (-SENSITIVITY_STEP, SENSITIVITY_STEP):
            try:
                scenario = self._variant([(key, f"x{1 + change:g}") for key in keys])
            except InputError as error:
                if is_asked_for and not isinstance(error, ConflictError):
                    raise
                self.notes.append(f"{name} at {change:+.0%} is left out: {error}.")
                sides.append(None)
            else:
                sides.append(self._add(scenario))
        if is_asked_for or any(sides):
            self.swings.append(Swing(name, keys, *sides))

    def _variant(self, changes: list[tuple[str, Any]]) -> Scenario:
        scenario = variant(self.base, changes, self.weathers)
        pairs = zip(farms_of(self.base), farms_of(scenario), strict=False)
        for name in filter(None, starmap(self._changed_drawn_rate, pairs)):
            raise InputError(
                f"the rate of {name} comes from rate_draws; to vary it, --set rate_draws=null"
            )
        return scenario

    def _changed_drawn_rate(self, base: Scenario, scenario: Scenario) -> str | None:
        """Such a change would silently do nothing."""
        if scenario.rate_draws is None:
            return None
        before, after = base.failure_modes(), scenario.failure_modes()
        changed = [
            name
            for name in after
            if name in before and before[name].rate_per_year != after[name].rate_per_year
        ]
        drawn = read_rate_draws(scenario.rate_draws).components if changed else ()
        return next((name for name in changed if name in drawn), None)

    def _add(self, scenario: Scenario) -> int:
        if scenario.start or scenario.farm.months:
            scenario = as_ranked(self.weathers(resolve(scenario)), self._given, self._keeps_years)
        position = self._positions.setdefault(scenario.model_dump_json(), len(self.systems))
        if position == len(self.systems):
            self.systems.append(resolve(scenario))
        return position

    def describe(self, values: tuple[Any, ...]) -> str:
        pairs = zip(self.axes, values, strict=True)
        return ", ".join(f"{axis.name}={value_text(value)}" for axis, value in pairs)
