"""The sections of a scenario, and what follows from them at a glance."""

import math
from collections.abc import Iterator
from functools import lru_cache
from statistics import fmean
from typing import Any, Literal

from pydantic import Field

from mcmcs._calendar import DAYS_IN_MONTH, DAYS_PER_YEAR, HOURS_PER_DAY, Horizon
from mcmcs._scenario.economics import Economics
from mcmcs._scenario.layout import Layout
from mcmcs._scenario.logistics import Craft, Crews, Helicopter, Job, Service, Vessel
from mcmcs._scenario.maintenance import Maintenance
from mcmcs._scenario.plant import MAX_COMPONENTS, Asset, Component, Farm, Turbine
from mcmcs._scenario.port import Port
from mcmcs._scenario.section import Section
from mcmcs._scenario.start import Start
from mcmcs._scenario.store import RIVAL_KEYS, Spares, StockRule
from mcmcs._scenario.table_files import PartsList
from mcmcs._scenario.values import Month
from mcmcs._scenario.warranty import Warranty
from mcmcs._scenario.weather import Weather


class TopLevel(Section):
    """A scenario before the checks that span its sections."""

    version: Literal[1, 2] = 1
    """Chooses the defaults. Write 2; a file without this key is version 1."""
    name: str = Field(default="scenario", coerce_numbers_to_str=True)
    """A title for the output. A file's own name if left out."""
    description: str = ""
    """One line about it."""
    assumptions: list[str] = []
    """Notes on fitted or assumed inputs, shown in the report."""
    farm: Farm
    turbine: Turbine
    weather: Weather = Weather()
    seasons: dict[str, list[Month]] = {
        "winter": [10, 11, 12, 1, 2, 3],
        "summer": [4, 5, 6, 7, 8, 9],
    }
    """Named seasons that cover each month once."""
    components: dict[str, Component] = Field(default={}, max_length=MAX_COMPONENTS)
    """A turbine's failure modes, by name."""
    rate_draws: str | None = None
    """A file of posterior rates from `mcmcs fit`. Lifetimes take its draws in turn."""
    assets: dict[str, Asset] = Field(default={}, max_length=50)
    """Shared assets, by name."""
    layout: Layout | None = None
    services: dict[str, Service] = Field(default={}, max_length=50)
    """Scheduled work on every turbine, by name."""
    spares: Spares | None = None
    parts_list: PartsList | None = None
    crews: Crews | None = None
    vessels: dict[str, Vessel] = Field(default={}, max_length=20)
    """Types of vessel, by name."""
    helicopter: Helicopter | None = None
    port: Port | None = None
    maintenance: Maintenance | None = None
    warranty: Warranty | None = None
    economics: Economics = Economics()
    start: Start | None = None

    def by_month(self, value: Any) -> list[Any]:
        """Twelve values from January, from one value, one per season, or twelve."""
        if isinstance(value, list):
            return value
        if isinstance(value, dict):
            season = {month: name for name, months in self.seasons.items() for month in months}
            return [value[season[month]] for month in range(1, 13)]
        return [value] * 12

    def failure_modes(self) -> dict[str, Component]:
        """The turbine's components and then the assets', by name."""
        modes = dict(self.components)
        for asset in self.assets.values():
            modes |= asset.components
        return modes

    def table_notes(self) -> list[str]:
        """What was read and assumed from the parts list, the layout and the files of `start`."""
        return [text for _, text in self._remarks("notes")]

    def table_warnings(self) -> list[tuple[str, str]]:
        """Doubts about the same files, each after the key that it concerns."""
        return self._remarks("warnings")

    def _remarks(self, kind: str) -> list[tuple[str, str]]:
        by_key = {key: getattr(getattr(self, key), kind, None) for key in ("parts_list", "layout")}
        by_key |= {
            f"start.{k}": each for k, each in (getattr(self.start, kind, None) or {}).items()
        }
        return [(key, text) for key, texts in by_key.items() for text in texts or ()]

    def part_users(self) -> dict[str, list[str]]:
        """The failure modes that take each part, stocked or not, for a repair or for a defect."""
        users: dict[str, list[str]] = {}
        for name, mode in self.failure_modes().items():
            users.setdefault(mode.part or name, []).append(name)
        for name, mode in self.components.items():
            if (part := mode.preventive and mode.preventive.part) and name not in users.get(
                part, ()
            ):
                users.setdefault(part, []).append(name)
        return users

    def part_price(self, part: str) -> float:
        listed = self.spares.parts.get(part) if self.spares else None
        if listed and listed.price is not None:
            return listed.price
        return (self.components.get(part) or self.failure_modes()[part]).part_cost

    def parts_cost_per_repair(self, name: str) -> float:
        """Of a failure mode, with new parts at their ordinary price."""
        mode = self.components.get(name) or self.failure_modes()[name]
        return mode.parts_per_repair * self.part_price(mode.part or name)

    def stock_rules(self) -> dict[str, StockRule]:
        """The rule of each stocked part, completed from the `spares` section."""
        if self.spares is None:
            return {}
        shared = {key: getattr(self.spares, key) for key in StockRule.model_fields}
        stock_all = shared["max_stock"] is not None or shared["max_stock_beta"] is not None
        common, rules = StockRule.model_construct(**shared), {}
        for name in self.part_users():
            part = self.spares.parts.get(name)
            if part is None:
                if stock_all and name in self.components and not self.components[name].remote:
                    rules[name] = common
            elif part.stocked:
                own = {k: v for k, v in vars(part).items() if v is not None and k in shared}
                replaced = {key for keys in RIVAL_KEYS if own.keys() & keys for key in keys}
                if own.get("max_stock") == 0:  # ordered on demand, whatever the others' s
                    replaced |= {"reorder_at", "reorder_beta"}
                rules[name] = common.model_copy(update=dict.fromkeys(replaced) | own)
        return rules

    def holding_cost_per_day(self, part: str, rule: StockRule) -> float:
        """Of one part in stock."""
        if rule.holding_share_per_year is None:
            return rule.holding_cost_per_day or 0
        return rule.holding_share_per_year * self.part_price(part) / DAYS_PER_YEAR

    def prices_per_mwh(self) -> list[list[float]]:
        """[year, month], with their escalation."""
        economics, horizon, prices = self.economics, horizon_of(self), []
        price = economics.price_per_mwh
        for year in range(-horizon.years_before, horizon.years):
            price = economics.price_per_mwh_from_year.get(horizon.years_before + year + 1, price)
            factor = (1 + economics.price_escalation_per_year) ** year
            prices.append([factor * each for each in self.by_month(price)])
        return prices[horizon.years_before :]

    def mean_price_per_mwh(self) -> float:
        """Over the days of the farm's life."""
        prices = self.prices_per_mwh()
        if not self.economics.price_varies:
            return prices[0][0]
        return fmean(fmean(year, DAYS_IN_MONTH) for year in prices)

    def jobs(self) -> Iterator[tuple[str, Job]]:
        """Every kind of job, with its dotted key."""
        for name, component in self.components.items():
            yield f"components.{name}", component
            if component.preventive:
                yield f"components.{name}.preventive", component.preventive
            monitoring = component.defect.monitoring if component.defect else None
            if monitoring and monitoring.false_alarms:
                yield f"components.{name}.defect.monitoring.false_alarms", monitoring.false_alarms
            if (defect := component.serial_defect) and defect.retrofit:
                yield f"components.{name}.serial_defect.retrofit", defect.retrofit
        for name, service in self.services.items():
            yield f"services.{name}", service
        for asset_name, asset in self.assets.items():
            for name, component in asset.components.items():
                yield f"assets.{asset_name}.components.{name}", component
            if asset.planned_outage:
                yield f"assets.{asset_name}.planned_outage", asset.planned_outage


def horizon_of(scenario: TopLevel) -> Horizon:
    months, start = scenario.farm.months or 12 * scenario.farm.years, scenario.start
    return _horizon(months, start.date, start.year_of_life - 1) if start else _horizon(months)


_horizon = lru_cache(maxsize=32)(Horizon)
"""The points of a sweep share one, and with it its list of periods."""


def crafts_of(scenario: TopLevel) -> dict[str, Craft]:
    """The vessels and the helicopter, by dotted key."""
    crafts: dict[str, Craft] = {f"vessels.{name}": each for name, each in scenario.vessels.items()}
    return crafts | ({"helicopter": scenario.helicopter} if scenario.helicopter else {})


def day_start_hour(scenario: TopLevel) -> int:
    """The hour at which a simulated day begins: one at which no daily trip is under way.

    The crews' own start is tried first, and then the hours before it.
    """
    crews = scenario.crews
    if crews is None or crews.dispatch != "planned":
        return 0
    daily = {k: c.shift(crews) for k, c in crafts_of(scenario).items() if c.returns_daily(crews)}
    for earlier in range(HOURS_PER_DAY):
        hour = (math.floor(crews.shift_start_hour) - earlier) % HOURS_PER_DAY
        if not any(0 < (hour - start) % HOURS_PER_DAY < hours for start, hours in daily.values()):
            return hour
    raise ValueError(
        f"{', '.join(daily)}: the day is planned on the hour, while every craft is in port, and "
        "their shifts leave no such hour. Move a shift_start_hour, or set stays_at_farm"
    )
