"""Each part in all the stores that bear on each other: one alone, or a depot with its sites."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcmcs._engine.model import Model
from mcmcs._studies.inventory import echelons
from mcmcs._studies.inventory.echelons import Site
from mcmcs._studies.inventory.levels import STEADY, Performance, performance
from mcmcs._studies.optimise.items import NO_GUIDE, ROUGH, PartTerms, Terms
from mcmcs._system import rows


class Store(NamedTuple):
    name: str
    """Of its decisions."""
    terms: Terms
    farm: int
    """Among `System.farms`, or -1 for a depot."""
    site: Site | None = None
    """How it fares below the depot, without and with its hidden days."""
    waiting: Site | None = None


class Stores(NamedTuple):
    """Any depot comes first."""

    each: tuple[Store, ...]
    doubt: float

    @property
    def first(self) -> Terms:
        return self.each[0].terms

    @property
    def has_formula(self) -> bool:
        """It must cost something to keep, or more is always better."""
        sizes = [self.first.item.pipeline(STEADY.factors).most_units * bool(self.each[1:])]
        sizes += [store.site.most_units for store in self.each if store.site]
        is_priced = all(keeping_cost(store.terms) > 0 for store in self.each)
        return is_priced and max(sizes) <= echelons.MOST_UNITS

    def at_prices(self, downtime_prices: np.ndarray) -> "Stores":
        """With more to pay for a turbine-year of downtime at each farm."""

        def priced(store: Store) -> Store:
            terms, item, price = store.terms, store.terms.item, downtime_prices[store.farm]
            item = replace(
                item,
                backorder_cost_per_year=item.backorder_cost_per_year
                + price * terms.turbines_stopped,
                stockout_cost=item.stockout_cost + price * terms.stockout_years,
            )
            return store._replace(terms=terms._replace(item=item))

        return self._replace(each=tuple(map(priced, self.each)))


def keeping_cost(terms: Terms) -> float:
    return terms.item.holding_cost_per_year + terms.capital_cost_per_year


def yearly(store: Store, own: np.ndarray, at_depot: np.ndarray) -> np.ndarray:
    """[keeping, ordering, shortage or turbine-years down, ...]. Levels are [..., S or s]."""
    terms, item = store.terms, store.terms.item
    stock: Performance
    if store.site and store.waiting:
        stock = store.site.performance(at_depot, own)
        waits = stock if store.waiting is store.site else store.waiting.performance(at_depot, own)
    else:
        stock = performance(item, *own.T)
        waits = stock if terms.waiting is item else performance(terms.waiting, *own.T)
    amounts = (
        item.holding_cost_per_year * stock.on_hand + terms.capital_cost_per_year * stock.position,
        item.order_cost * stock.orders_per_year,
        item.backorder_cost_per_year * waits.backorders_by_revenue
        + item.stockout_cost * stock.stockouts_per_year,
        terms.turbines_stopped * waits.backorders + terms.stockout_years * stock.stockouts_per_year,
    )
    return np.array(np.broadcast_arrays(*amounts))


def stores_of(
    model: Model, names: Collection[str], discount: np.ndarray, running_share: float = 1
) -> dict[str, Stores]:
    """Those that have one of these decisions, by the name of their first."""
    found, hub = {}, model.system
    farms = [(each, part_terms(each, discount, running_share)) for each in by_name(model)]
    for number, (farm, parts) in enumerate(farms):
        for part in () if farm.system.shares("spares") else farm.system.stocked:
            if (name := _name(farm, part)) in names:
                terms = parts.of(part)
                is_whole_run = farm.system.horizon.days == hub.horizon.days
                found[name] = Stores(
                    (Store(name, terms, number),), terms.doubt if is_whole_run else NO_GUIDE
                )
    if model.farms and hub.stocked:
        of_depot = part_terms(model, discount)
        for part in hub.stocked:
            users = [(n, *each) for n, each in enumerate(farms) if part in each[0].system.stocked]
            if any(_name(each, part) in names for each in (model, *(u[1] for u in users))):
                found[_name(model, part)] = _below_depot(model, part, of_depot.of(part), users)
    return found


def by_name(model: Model) -> list[Model]:
    """In the order of `System.farms`."""
    return sorted(model.farms, key=lambda each: each.system.seat.name) or [model]


def part_terms(model: Model, discount: np.ndarray, running_share: float = 1) -> PartTerms:
    first = model.system.seat.first_year
    return PartTerms(model, discount[first : first + model.system.years], running_share)


def _name(model: Model, part: str) -> str:
    return f"stock.{rows.shelf_name(model.system, part)}"


def _below_depot(
    hub: Model, part: str, own: Terms, users: list[tuple[int, Model, PartTerms]]
) -> Stores:
    at_sites = [parts.of(part, own.item.days_away) for *_, parts in users]
    busiest = max(at_sites, key=lambda each: each.item.demand_per_year).item
    units = [
        t.item.demand_per_year * float(t.item.sizes @ np.arange(1, len(t.item.sizes) + 1))
        for t in at_sites
    ]
    item = replace(
        own.item,
        demand_per_year=sum(units),
        backorder_cost_per_year=0,
        stockout_cost=0,
        swings=busiest.swings,
    )
    depot = own._replace(item=item, waiting=item, turbines_stopped=0, stockout_years=0)
    stores, doubts = [Store(_name(hub, part), depot, -1)], [own.doubt]
    if hub.system.stocked[part].emergency_days is not None:
        doubts.append(NO_GUIDE)
    for (number, farm, _), terms, demand in zip(users, at_sites, units, strict=True):
        site = Site(item, demand, terms.item.lead_time_days)
        waiting = replace(site, hidden_days=terms.hidden_days) if terms.hidden_days else site
        stores.append(Store(_name(farm, part), terms, number, site, waiting))
        batch = math.sqrt(2 * terms.item.order_cost * demand / max(keeping_cost(terms), 1e-9))
        is_lumpy = batch > 1.4 or terms.item.min_order_quantity > 1 or len(terms.item.sizes) > 1
        is_whole_run = farm.system.horizon.days == hub.system.horizon.days
        doubts.append(terms.doubt if is_whole_run and not is_lumpy else NO_GUIDE)
        if farm.system.stocked[part].lead_time.std_days and terms.doubt < ROUGH:
            doubts.append(ROUGH)
    return Stores(tuple(stores), max(doubts))
