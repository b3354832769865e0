"""The scenario as a whole, and the checks that span its sections."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from mcmcs._calendar import DAYS_IN_MONTH, DAYS_PER_YEAR
from mcmcs._scenario.dispatch import check_work, crafts_of
from mcmcs._scenario.economics import Economics
from mcmcs._scenario.layout import Layout, check_layout, with_counts
from mcmcs._scenario.logistics import Crews, Helicopter, Job, Service, Vessel
from mcmcs._scenario.maintenance import Maintenance, check_maintenance
from mcmcs._scenario.plant import (
    MAX_COMPONENTS,
    MAX_TURBINE_COMPONENTS,
    Asset,
    Component,
    Farm,
    Turbine,
)
from mcmcs._scenario.port import Port, check_port
from mcmcs._scenario.section import Section
from mcmcs._scenario.store import RIVAL_KEYS, Spares, StockRule, check_spares
from mcmcs._scenario.table_files import PartsList
from mcmcs._scenario.values import Month
from mcmcs._scenario.versions import migrate
from mcmcs._scenario.warranty import Warranty, check_warranty
from mcmcs._scenario.weather import Weather


class Scenario(Section):
    """One farm and the way that it is run."""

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
        """What was read and assumed from the parts list and the layout."""
        tables = (self.parts_list, self.layout)
        return [note for table in tables if table for note in table.notes or ()]

    def part_users(self) -> dict[str, list[str]]:
        """The failure modes that take each part, stocked or not. A mode takes only one part."""
        users: dict[str, list[str]] = {}
        for name, mode in self.failure_modes().items():
            users.setdefault(mode.part or name, []).append(name)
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
                rules[name] = common.model_copy(update=dict.fromkeys(replaced) | own)
        return rules

    def holding_cost_per_day(self, part: str, rule: StockRule) -> float:
        """Of one part in stock."""
        if rule.holding_share_per_year is None:
            return rule.holding_cost_per_day or 0
        return rule.holding_share_per_year * self.part_price(part) / DAYS_PER_YEAR

    def prices_per_mwh(self) -> list[list[float]]:
        """[year, month], with their escalation."""
        economics, prices = self.economics, []
        price = economics.price_per_mwh
        for year in range(self.farm.years):
            price = economics.price_per_mwh_from_year.get(year + 1, price)
            factor = (1 + economics.price_escalation_per_year) ** year
            prices.append([factor * each for each in self.by_month(price)])
        return prices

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
        for name, service in self.services.items():
            yield f"services.{name}", service
        for asset_name, asset in self.assets.items():
            for name, component in asset.components.items():
                yield f"assets.{asset_name}.components.{name}", component
            if asset.planned_outage:
                yield f"assets.{asset_name}.planned_outage", asset.planned_outage

    @model_validator(mode="before")
    @classmethod
    def _migrate(cls, data: Any) -> Any:
        return with_counts(migrate(data))

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_seasons(self)
        _check_names(self)
        check_layout(self)
        check_work(self)
        check_port(self)
        check_warranty(self)
        check_spares(self)
        check_maintenance(self)
        return self


def _check_seasons(scenario: Scenario) -> None:
    if sorted(month for months in scenario.seasons.values() for month in months) != [*range(1, 13)]:
        raise ValueError("seasons: each month from 1 to 12 should be in exactly one season")
    seasonal: dict[str, Any] = {
        f"{key}.downtime_hours": job.downtime_hours for key, job in scenario.jobs()
    }
    seasonal["economics.price_per_mwh"] = scenario.economics.price_per_mwh
    for year, price in scenario.economics.price_per_mwh_from_year.items():
        seasonal[f"economics.price_per_mwh_from_year.{year}"] = price
    if scenario.crews:
        seasonal["crews.count"] = scenario.crews.count
    for key, craft in crafts_of(scenario).items():
        seasonal |= {f"{key}.count": craft.count, f"{key}.day_rate": craft.day_rate}
    if scenario.spares:
        rules: dict[str, StockRule] = {"spares": scenario.spares}
        rules |= {f"spares.parts.{name}": part for name, part in scenario.spares.parts.items()}
        for prefix, rule in rules.items():
            seasonal |= {f"{prefix}.{key}": getattr(rule, key) for key in StockRule.model_fields}
    for key, value in seasonal.items():
        if isinstance(value, dict) and value.keys() != scenario.seasons.keys():
            hint = " (or a `distribution`)" if key.endswith("hours") else ""
            raise ValueError(
                f"{key}: give a value for each season, {', '.join(scenario.seasons)}{hint}; "
                f"it has {', '.join(value) or 'none'}"
            )


def _check_names(scenario: Scenario) -> None:
    taken = set(scenario.components)
    others = {"services": list(scenario.services)}
    for name, asset in scenario.assets.items():
        others[f"assets.{name}.components"] = list(asset.components)
    for key, names in others.items():
        for name in names:
            if name in taken:
                raise ValueError(f"{key}.{name}: a component has this name too; rename one")
            taken.add(name)
    if not any(scenario.jobs()):
        raise ValueError("components: give at least one component")
    if len(scenario.failure_modes()) > MAX_COMPONENTS:
        raise ValueError(f"components: the limit is {MAX_COMPONENTS:,}, those of assets included")
    if scenario.farm.turbines * len(scenario.components) > MAX_TURBINE_COMPONENTS:
        raise ValueError(
            f"components: turbines × components is over the limit of {MAX_TURBINE_COMPONENTS:,}"
        )
