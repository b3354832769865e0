"""The decisions that a scenario offers, each a whole number between bounds."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from mcmcs_kernels.portfolio.columns import LISTS

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.model import Model
from mcmcs._scenario.logistics import Charter
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.optimise.warranty import parts_judged_on_the_farm
from mcmcs._system import System, Transport, rows

PERIODS = ("constant", "seasonal", "monthly")
WHOLE_FARM = -1
MAX_COUNT = 100_000
_HUNDREDTH, _THOUSANDTH = 0.01, 0.001
_LONGEST_CHARTER_DAYS = 1095
_LONGEST_INTERVAL_MONTHS = 1200


@dataclass(frozen=True)
class Decision:
    """Its `repr` names a stored search's checkpoints, so its fields stay as they are."""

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
    period: str = ""
    """One of `PERIODS`, if it has months."""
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
        """In the scenario, for all but stock."""
        return f"{self.name}.count" if self.field in ("craft", "crews") else self.name

    @property
    def charter(self) -> str:
        """The key of the vessel whose charter this is a term of, if any."""
        is_term = self.field in ("charter_days", "request_threshold", "downtime_threshold")
        return self.name.rpartition(".charter.")[0] if is_term else ""


def offered(model: Model, periods: Mapping[str, str]) -> list[Decision]:
    """`periods` holds one of `PERIODS` for the names whose default is not wanted."""
    if not model.farms:
        return _of_farm(model.system, periods)
    hub, found = model.system, dict[tuple[str, str, tuple[int, ...]], Decision]()
    accounts, parts = rows.account_numbers(hub), {}
    for farm in (model, *sorted(model.farms, key=lambda each: each.system.seat.name)):
        own = farm.system
        names = {name_in(own, each.name): each.name for each in _of_farm(own, {})}
        for each in _of_farm(
            own, {names[n]: period for n, period in periods.items() if n in names}
        ):
            is_stock = each.name.startswith("stock.")
            if own is hub and not is_stock:
                continue  # only the farms know what their jobs need of it
            placed = replace(each, name=name_in(own, each.name), index=_index_in(farm, each))
            if is_stock:
                part = parts[placed.name] = each.name.removeprefix("stock.")
                placed = replace(
                    placed, account=WHOLE_FARM if each.account == WHOLE_FARM else accounts[part]
                )
            if same := found.get(key := (placed.name, placed.field, placed.months)):
                most = max(same.bounds[1], placed.bounds[1])
                if placed.field in ("crews", "craft", "request_threshold"):
                    most = min(same.bounds[1] + placed.bounds[1], placed.limits[1])
                placed = replace(
                    placed,
                    bounds=(placed.bounds[0], most),
                    workable=max(same.workable, placed.workable),
                )
            found[key] = placed
    # A part's levels stand side by side, and if one store's bear on the whole then all of them do.
    widely = {parts[d.name] for d in found.values() if d.name in parts and d.account == WHOLE_FARM}
    stock = sorted(
        (d for d in found.values() if d.name in parts), key=lambda d: accounts[parts[d.name]]
    )
    stock = [replace(d, account=WHOLE_FARM) if parts[d.name] in widely else d for d in stock]
    return [*stock, *(each for each in found.values() if each.name not in parts)]


def name_in(farm: System, name: str) -> str:
    """A decision's name in the farm's portfolio."""
    if name.startswith("stock."):
        return f"stock.{rows.shelf_name(farm, name.removeprefix('stock.'))}"
    return farm.key_in_file(name)


def _index_in(farm: Model, decision: Decision) -> tuple[Any, ...]:
    """Its place in the portfolio's policy. The hub's columns are the first."""
    if farm.farms:
        return decision.index
    columns = getattr(farm.tables.columns, decision.field)
    if decision.field in LISTS:
        return *decision.index[:-1], int(columns[decision.index[-1]])
    return *decision.index, int(columns)


def _of_farm(system: System, periods: Mapping[str, str]) -> list[Decision]:
    return [
        *_stock(system, periods),
        *_crews(system, periods),
        *_craft(system, periods),
        *_maintenance(system),
        *_services(system),
    ]


def with_period(scenario: Scenario, levels: list[Decision], period: str) -> Iterator[Decision]:
    """A part's S and s, for each of these periods in turn."""
    for months in months_of_periods(scenario, period):
        for each in levels:
            yield replace(each, index=(months, each.index[1]), months=months, period=period)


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


def _stock(system: System, periods: Mapping[str, str]) -> Iterator[Decision]:
    fields, limits = ("max_stock", "reorder_at"), (0, MAX_COUNT)
    under_warranty = parts_judged_on_the_farm(system)
    # A lost race moves cost to another part, or calls a vessel that the repair would not.
    racing = {
        part.name
        for job in system.defect_jobs
        if not job.replaces or (job.work and job.work.may_charter)
        for part in filter(None, (job.part, job.repair.part))
    }
    for column, (part, terms) in enumerate(system.stocked.items()):
        name, levels = f"stock.{part}", system.stock_levels[column]
        usual = "monthly" if terms.has_top_up else coarsest_period(system.scenario, levels)
        # When such a part arrives decides which jobs share a charter, which the farm pays for.
        calls_vessel = any(user.work and user.work.asks_daily for user in system.users[part])
        is_own = not (calls_vessel or part in under_warranty or part in racing)
        account = system.account_of[part] if is_own else WHOLE_FARM
        pair = [Decision(name, f, ((), column), limits, limits, account=account) for f in fields]
        yield from with_period(system.scenario, pair, periods.get(name, usual))


def _crews(system: System, periods: Mapping[str, str]) -> Iterator[Decision]:
    scenario, counts = system.scenario, np.array(system.pool.crews)
    if scenario.crews is None:
        return
    largest = max((work.technicians for work in system.crew_work.values()), default=0)
    team = math.ceil(largest / scenario.crews.size)
    bounds = (0, min(max(system.turbines * max(team, 1), int(counts.max())), MAX_COUNT))
    period = periods.get("crews") or _seasonal_or_finer(scenario, counts)
    for months in months_of_periods(scenario, period):
        yield Decision(
            "crews", "crews", (months,), (0, MAX_COUNT), bounds, months, period, workable=team
        )


def _craft(system: System, periods: Mapping[str, str]) -> Iterator[Decision]:
    for craft in sorted(system.crafts, key=lambda each: each.index):
        if craft.charter:
            yield from _charter(system, craft, craft.charter)
            continue
        teams = [work.technicians for work in system.crew_work.values() if work.vessels == (craft,)]
        workable = math.ceil(max(teams) / (craft.seats or max(teams))) if teams else 0
        if system.towing and craft is system.towing.tug:
            workable = system.towing.given.tugs_per_tow
        limits, bounds = (0, MAX_COUNT), (0, max(system.turbines, *craft.counts))
        period = periods.get(craft.key) or _seasonal_or_finer(
            system.scenario, np.array(craft.counts)
        )
        for months in months_of_periods(system.scenario, period):
            if open_months := [month for month in months if craft.is_open[month]]:
                index = (open_months, craft.index)
                yield Decision(
                    craft.key, "craft", index, limits, bounds, months, period, workable=workable
                )


def _charter(system: System, vessel: Transport, charter: Charter) -> Iterator[Decision]:
    def term(name: str, field: str, limit: int, most: int, unit: float = 1) -> Decision:
        is_smooth = field != "request_threshold"
        name, index = f"{vessel.key}.charter.{name}", (vessel.index,)
        return Decision(name, field, index, (1, limit), (1, most), unit=unit, is_smooth=is_smooth)

    yield term("days", "charter_days", _LONGEST_CHARTER_DAYS, max(DAYS_PER_YEAR, charter.days))
    if charter.downtime_threshold is not None:
        yield term("downtime_threshold", "downtime_threshold", 1000, 1000, _THOUSANDTH)
    elif charter.on_request:
        most = max(system.turbines, charter.request_threshold)
        yield term("request_threshold", "request_threshold", MAX_COUNT, most)


def _services(system: System) -> Iterator[Decision]:
    """A service that finds nothing only costs, so a search would do away with it."""
    for kind, campaign in enumerate(system.campaigns, len(system.repairs)):
        if any(campaign.given.finds.values()):
            limit = campaign.given.longest_interval_months or _LONGEST_INTERVAL_MONTHS
            most = min(limit, max(12 * system.years, campaign.due_months.step))
            name = f"{campaign.key}.every_months"
            yield Decision(name, "period_months", (kind,), (1, limit), (1, most), is_smooth=True)


def _seasonal_or_finer(scenario: Scenario, by_month: np.ndarray) -> str:
    return "monthly" if coarsest_period(scenario, by_month) == "monthly" else "seasonal"


def _maintenance(system: System) -> Iterator[Decision]:
    farm, policy = system.scenario.farm, system.scenario.maintenance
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
        for section, (thresholds, of_turbines) in sections.items():
            is_imperfect |= thresholds.imperfect_at is not None
            for column, key in enumerate(("imperfect_at", "replace_at")):
                if share := getattr(thresholds, key):
                    most, index = max(300, math.ceil(share / _HUNDREDTH)), (of_turbines, column)
                    yield smooth(f"{section}.{key}", "thresholds", index, 10_000, most, _HUNDREDTH)
    if is_imperfect:
        yield smooth("age_reduction", "age_reduction", (), 100, 100, _HUNDREDTH)
