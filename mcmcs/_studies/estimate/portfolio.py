"""A portfolio's estimate: each farm's by subsystem, added up, and the depot with its sites."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.ignored import ignored_by
from mcmcs._studies.estimate.result import SIMULATED, FormulaResult, Row
from mcmcs._studies.estimate.subsystems import subsystems_section
from mcmcs._system import System, rows

if TYPE_CHECKING:
    from mcmcs._results.result import Result

_OF_THE_WHOLE = ("failures_per_year", "direct_cost_per_year")
"""Amounts that are added up. The others are per turbine-year."""
_SHARING = (
    "farms: each has the shared crews and craft to itself, and calls its own charters. Standing "
    "costs are split by turbine-years"
)
_OF_THE_DEPOT = [
    "demand: it is steady, and every unit is asked for on its own",
    "a site's orders: they are taken to be one for one",
    "emergency orders, top-ups, borrowing and benches: left out",
    "waits for vessels and weather: a wait for a part is counted in full",
]


def shares_of(hub: System, farm: System) -> dict[str, float]:
    """Over the farm's own years."""
    return {
        key: farm.turbines
        * hub.horizon.days
        / sum(each.turbine_days for each in hub.farms if each.shares(key))
        for key in farm.seat.shared
    }


def portfolio_sections(hub: System, farms: Sequence[FarmAtSite]) -> list[FormulaResult]:
    own = list(map(subsystems_section, farms))
    time_shares = np.array([each.system.horizon.days / hub.horizon.days for each in farms])
    turbine_shares = time_shares * [each.turbines for each in farms] / hub.mean_turbines

    def weighted(at: int, figures: Row) -> Row:
        shares = (turbine_shares[at], time_shares[at])
        return {n: value * float(shares[n in _OF_THE_WHOLE]) for n, value in figures.items()}

    subsystems: dict[str, Row] = defaultdict(lambda: defaultdict(float))
    metrics: Row = defaultdict(float)
    for at, section in enumerate(own):
        for row in map(dict, section.rows):
            whole = subsystems[row.pop("subsystem")]
            for name, value in weighted(at, row).items():
                whole[name] += value
        for name, value in weighted(at, section.metrics).items():
            metrics[name] += value
    made, lost = (metrics[f"{each}_mwh_per_turbine_year"] for each in ("energy", "lost"))
    metrics["availability_energy"] = made / (made + lost) if made + lost else 1.0
    metrics.pop("lcoe_per_mwh", None)
    ignores = [*dict.fromkeys(line for each in farms for line in ignored_by("subsystems", each))]
    by_farm = [
        {"farm": farm.system.seat.name}
        | {name: section.metrics[name] for name in ("availability_time", "cost_per_turbine_year")}
        for farm, section in zip(farms, own, strict=True)
    ]
    whole_rows = [{"subsystem": name, **row} for name, row in subsystems.items()]
    warnings = [*dict.fromkeys(text for section in own for text in section.warnings)]
    sections = [
        FormulaResult("subsystems", whole_rows, dict(metrics), {}, [_SHARING, *ignores], warnings),
        FormulaResult("farms", by_farm, ignores=[_SHARING]),
    ]
    at_stores = [row for part in hub.stocked for row in _depot_rows(hub, part, farms)]
    return sections + [FormulaResult("depot", at_stores, ignores=_OF_THE_DEPOT)] * bool(at_stores)


def add_simulated(sections: Sequence[FormulaResult], result: "Result") -> None:
    tables = {"subsystems": result.by_component, "farms": result.by_farm, "depot": result.by_part}
    for section in sections:
        for name in section.metrics:
            mean, stderr = result.metrics.loc[name, ["mean", "stderr"]]
            section.simulated[name] = float(mean), float(stderr)
        table = tables[section.name]
        for at, row in enumerate(section.rows):
            label, beside = next(iter(row.values())), {}
            for name, value in row.items():
                beside[name] = value
                if name in table and label in table.index:
                    beside[SIMULATED + name] = float(table.loc[label, name])
            section.rows[at] = beside


def _depot_rows(hub: System, part: str, farms: Sequence[FarmAtSite]) -> list[Row]:
    """At the levels of January. They are left out if the formulas' tables would be too large."""
    # Imported here, since SciPy takes longer to load than a single farm does to estimate.
    from mcmcs._studies.inventory.echelons import MOST_UNITS, Site
    from mcmcs._studies.inventory.levels import Item, performance

    def levels(store: System) -> np.ndarray:
        return store.stock_levels[list(store.stocked).index(part), :, 0]

    farms, terms = [each for each in farms if part in each.system.stocked], hub.stocked[part]
    demands = [
        sum(u.exposure * each.rate_in(u) * u.parts_per_job for u in each.system.users[part])
        for each in farms
    ]
    depot = Item(
        sum(demands),
        terms.lead_time.mean_days,
        min_order_quantity=terms.min_order_quantity,
        turnaround_days=terms.turnaround.mean_days if terms.turnaround else 0,
        scrap_chance=terms.scrap_chance if terms.turnaround else 1,
    )
    sites = [
        Site(depot, demand, each.system.stocked[part].lead_time.mean_days)
        for each, demand in zip(farms, demands, strict=True)
    ]
    sizes = [depot.pipeline(np.ones(1)).most_units, *(each.most_units for each in sites)]
    if not depot.demand_per_year or max(sizes) > MOST_UNITS:
        return []
    found = [(hub, depot.demand_per_year, performance(depot, *levels(hub)))]
    for farm, site in zip(farms, sites, strict=True):
        found.append(
            (farm.system, site.demand_per_year, site.performance(levels(hub), levels(farm.system)))
        )
    return [
        {
            "part": rows.shelf_name(store, part),
            "fill_rate": max(float(1 - stock.stockouts_per_year / demand), 0.0) if demand else 1.0,
            "backorders": float(stock.backorders),
            "mean_stock": float(stock.on_hand),
            "holding_cost_per_year": float(stock.on_hand)
            * store.stocked[part].holding_cost_per_day
            * DAYS_PER_YEAR,
        }
        for store, demand, stock in found
    ]
