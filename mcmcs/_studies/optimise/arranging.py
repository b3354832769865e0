"""The first stage of a search: try each value of each arrangement in turn, with crews to match."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import load
from mcmcs._studies.optimise import fleets
from mcmcs._studies.optimise.arrangements import Arrangement, overlaps, value_of
from mcmcs._studies.optimise.goal import Goal, mean_and_stderr
from mcmcs._studies.optimise.hold_out import split_weather
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Trials
from mcmcs._system import resolve

_FLEET_SHARE, _CLIMB_SHARE = 0.25, 0.6
_FEWEST_LIFETIMES = 4
_LEAST_GAIN = 0.001


class Arranger:
    """`start` has the scenario as it was given."""

    def __init__(
        self, start: Trials, goal: Goal, arrangements: list[Arrangement], device: str
    ) -> None:
        self.start, self.arrangements, self._goal, self._device = start, arrangements, goal, device
        self.changes: dict[str, Any] = {}
        """The best values so far that differ from the scenario's own, by key."""

    @property
    def allows_start(self) -> bool:
        system = self.start.space.model.system
        hours = (each.options.items() for each in self.arrangements if not each.is_calendar)
        return all(value_of(system, key) in values for each in hours for key, values in each)

    def trials(self, changes: Mapping[str, Any]) -> Trials:
        """Of the scenario with these changes. They count on from the lifetimes used so far."""
        shared, space = self.start.shared, self.start.space
        if not changes:
            return Trials(replace(shared), space)
        system = space.model.system
        model = prepare(resolve(load(system.scenario, overrides=changes)).in_weather_like(system))
        whole = Runner(model, device=self._device, policy_per_lifetime=True)
        space = Space(model, space.decisions)
        split = split_weather(space, whole, self._device)
        shared = replace(shared, runner=split.tuning if split else whole, split=split)
        shared.objective, shared.variant = shared.objective.of(model), repr(sorted(changes.items()))
        return Trials(shared, space)

    def run(self, budget: int) -> None:
        start, system = self.start, self.start.space.model.system
        if not self.arrangements:
            return
        end, point = start.used + budget, start.space.start()
        start.note_undone_work(start.new_lifetimes(max(budget // 50, _FEWEST_LIFETIMES)))
        # Working hours are worth most to the fleet that will be chosen.
        fleet = fleets.best_fleet(start, self._goal, point, int(_FLEET_SHARE * budget))
        point = point if fleet is None else fleet
        keys = [(each, *pair) for each in self.arrangements for pair in each.options.items()]
        for_each = (end - start.used) // sum(len(values) + 1 for *_, values in keys)
        for arrangement, key, values in keys:
            counts = start.space.positions_by_name.get(key.removesuffix(".round_the_clock"))
            if counts and not point[counts].any():
                continue
            own = value_of(system, key)
            tried = dict.fromkeys(
                [own, *values] if arrangement.is_calendar or own in values else values
            )
            point = self._choose(key, list(tried), point, for_each, not arrangement.is_calendar)

    def _choose(
        self, key: str, values: list[Any], point: np.ndarray, budget: int, resizes: bool
    ) -> np.ndarray:
        """The first value stays unless another is usefully better, by a standard error."""
        shared, given = self.start.shared, value_of(self.start.space.model.system, key)
        for_climb = int(_CLIMB_SHARE * budget) * resizes
        lifetimes = self.start.new_lifetimes(max(budget - for_climb, _FEWEST_LIFETIMES))
        found = []
        for value in values:
            changes = self.changes | ({key: value} if value != given else {})
            with suppress(InputError):  # such as a day that the month lacks
                trials = self.trials(changes)
                # One charter inside another would be cancelled, which is no change of date.
                if overlaps(trials.space.model.system) > overlaps(self.start.space.model.system):
                    continue
                sized = fleets.climb(trials, self._goal, point, for_climb)
                scores = fleets.scores(trials, self._goal, sized[None], lifetimes)[0]
                found.append((changes, sized, scores))
                shared.used = trials.used
        shared.next_lifetime += for_climb
        if not found:
            raise InputError(f"bounds: {key} has no value within them that this scenario can take")
        gaps, stderrs = mean_and_stderr(np.array([scores - found[0][2] for *_, scores in found]))
        is_better = gaps + stderrs < -_LEAST_GAIN * abs(found[0][2].mean())
        self.changes, point, _ = found[int(np.where(is_better, gaps, 0).argmin())]
        return point
