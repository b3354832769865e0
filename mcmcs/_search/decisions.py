"""The decisions that a scenario offers, each a whole number between bounds."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.access_tables import crafts
from mcmcs._engine.model import Model
from mcmcs._scenario.schema import Scenario

PERIODS = ("constant", "seasonal", "monthly")
WHOLE_FARM = -1
MAX_COUNT = 100_000
_HUNDREDTH = 0.01


@dataclass(frozen=True)
class Decision:
    name: str
    """What users call it. A part's S and s share a name, as all its periods do."""
    field: str
    """Of `Policy`."""
    index: tuple[Any, ...]
    """Its place in that field."""
    limits: tuple[int, int]
    """What a scenario may hold."""
    bounds: tuple[int, int]
    """What the search may try."""
    months: tuple[int, ...] = ()
    account: int = WHOLE_FARM
    """The account that bears the effect of a change."""
    unit: float = 1
    """The value of one step."""
    is_smooth: bool = False
    """One step is too fine for its effect to be measured."""
    workable: int = 0
    """Below this, some job can never be done, and one more may seem to buy nothing."""

    @property
    def key(self) -> str:
        """In the scenario, for a decision that holds all year."""
        return f"{self.name}.count" if self.field == "craft" else self.name


def offered(model: Model, periods: Mapping[str, str]) -> list[Decision]:
    """`periods` holds one of `PERIODS` for the names whose default is not wanted."""
    return [*_stock(model, periods), *_crews(model, periods), *_craft(model), *_maintenance(model)]


def months_of_periods(scenario: Scenario, period: str) -> list[tuple[int, ...]]:
    if period == "seasonal":
        return [tuple(m - 1 for m in months) for months in scenario.seasons.values() if months]
    return [tuple(range(12))] if period == "constant" else [(month,) for month in range(12)]


def coarsest_period(scenario: Scenario, by_month: np.ndarray) -> str:
    """The fewest periods that can hold these values, whose last axis is the month."""
    return next(
        period
        for period in PERIODS
        if not any(
            np.ptp(by_month[..., months], axis=-1).any()
            for months in months_of_periods(scenario, period)
        )
    )


def _stock(model: Model, periods: Mapping[str, str]) -> Iterator[Decision]:
    scenario, fields, limits = model.scenario, ("max_stock", "reorder_at"), (0, MAX_COUNT)
    for part in scenario.stock_rules():
        assert scenario.spares is not None
        name, column = f"stock.{part}", model.accounts.index(part)
        levels = np.array([getattr(model.policy, field)[:, column] for field in fields])
        usual = "monthly" if scenario.spares.monthly_top_up else coarsest_period(scenario, levels)
        work = scenario.failure_modes()[part].work
        # When such a part arrives decides which jobs share a charter, which the farm pays for.
        calls_vessel = work and work.vessel and scenario.vessels[work.vessel].charter
        account = WHOLE_FARM if calls_vessel else column
        for months in months_of_periods(scenario, periods.get(name, usual)):
            for field in fields:
                yield Decision(name, field, (months, column), limits, limits, months, account)


def _crews(model: Model, periods: Mapping[str, str]) -> Iterator[Decision]:
    scenario, counts = model.scenario, np.asarray(model.policy.crews)
    if scenario.crews is None:
        return
    usual = "monthly" if coarsest_period(scenario, counts) == "monthly" else "seasonal"
    team = math.ceil(np.max(model.tables.kinds.technicians) / scenario.crews.size)
    most = min(max(scenario.farm.turbines * max(team, 1), int(counts.max())), MAX_COUNT)
    for months in months_of_periods(scenario, periods.get("crews", usual)):
        yield Decision(
            "crews", "crews", (months,), (0, MAX_COUNT), (0, most), months, workable=team
        )


def _craft(model: Model) -> Iterator[Decision]:
    scenario = model.scenario
    for transport, (key, craft) in enumerate(crafts(scenario).items()):
        is_vessel = key.startswith("vessels.") and not getattr(craft, "charter", None)
        if is_vessel or craft is scenario.helicopter:
            bounds = (0, max(scenario.farm.turbines, craft.count))
            team = np.max(
                model.tables.kinds.places,
                where=model.tables.kinds.transport == transport,
                initial=0,
            )
            workable = math.ceil(team / (craft.seats or 1))
            yield Decision(key, "craft", (transport,), (0, MAX_COUNT), bounds, workable=workable)


def _maintenance(model: Model) -> Iterator[Decision]:
    farm, policy = model.scenario.farm, model.scenario.maintenance
    if policy is None:
        return

    def smooth(key: str, field: str, index: Any, limit: int, most: int, unit: float) -> Decision:
        name = f"maintenance.{key}"
        return Decision(name, field, index, (1, limit), (1, most), unit=unit, is_smooth=True)

    turbines = (1, farm.turbines)
    yield Decision("maintenance.batch_size", "batch_size", (), turbines, turbines)
    if policy.interval:
        most = max(farm.years * DAYS_PER_YEAR, policy.interval.days)
        yield smooth("interval.days", "interval_days", (), 36_500, most, 1)
    is_imperfect = policy.interval is not None and policy.interval.action == "imperfect"
    if running := policy.opportunistic:
        sections = {"opportunistic": (running, (0,) if running.failed_turbine else (0, 1))}
        if running.failed_turbine:
            sections["opportunistic.failed_turbine"] = (running.failed_turbine, (1,))  # type: ignore[assignment]
        for section, (thresholds, rows) in sections.items():
            is_imperfect |= thresholds.imperfect_at is not None
            for column, key in enumerate(("imperfect_at", "replace_at")):
                if share := getattr(thresholds, key):
                    most, index = max(300, math.ceil(share / _HUNDREDTH)), (rows, column)
                    yield smooth(f"{section}.{key}", "thresholds", index, 10_000, most, _HUNDREDTH)
    if is_imperfect:
        yield smooth("age_reduction", "age_reduction", (), 100, 100, _HUNDREDTH)
