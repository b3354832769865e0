"""The same farms with nothing shared. Each keeps its name, and so its luck."""

import math
from typing import Any

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._scenario.portfolio import SHARED_START_KEYS
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.store import RIVAL_KEYS
from mcmcs._system import System

Data = dict[str, Any]

_DELAYS = (
    "lead_time_days",
    "turnaround_days",
    "emergency_lead_time_days",
    "scheduled_lead_time_days",
)
_OF_THE_SITE = (*RIVAL_KEYS[2], "end_stock_credit", "stockout_penalty", "stockout_downtime_hours")


def on_their_own(hub: System) -> Scenario:
    """Each has its share of what was shared, rounded up, as a start for the search."""
    start, data = hub.scenario.start, scenario_data(hub.scenario)
    for key in (key for key in SHARED_START_KEYS if getattr(start, key, None)):
        raise InputError(
            f"start.{key}: belongs to no one farm, so the farms cannot begin on their own; leave "
            "it out, since it is the same under either plan"
        )
    has_depot = data.pop("spares", None) is not None
    data.pop("parts_list", None)
    for farm in hub.farms:
        entry = data["farms"][farm.seat.name]
        for key in farm.seat.shared:
            share = farm.turbines / sum(each.turbines for each in hub.farms if each.shares(key))
            if key.startswith("vessels."):
                craft = farm.transports[key]
                counts = _scaled(craft.given.count, share, _least_craft(farm, key))
                entry["vessels"] = (entry.get("vessels") or {}) | {craft.name: {"count": counts}}
            elif key == "port":
                entry[key] = {"tow_hours": entry.pop("tow_hours")} if "tow_hours" in entry else {}
            elif key == "crews":
                team = max((work.technicians for work in farm.crew_work.values()), default=1)
                entry[key] = {
                    "count": _scaled(farm.pool.given.count, share, team / farm.pool.given.size)
                }
            elif key == "helicopter":
                entry[key] = {"count": _scaled(farm.transports[key].given.count, share)}
        if has_depot:
            entry["spares"] = _own_store(hub, farm) if farm.scenario.spares else None
    return load(data)


def _least_craft(farm: System, key: str) -> int:
    return farm.towing.given.tugs_per_tow if farm.towing and farm.towing.tug.key == key else 1


def _scaled(count: Any, share: float, least: float = 1) -> Any:
    """A count by month, by season or for the whole year."""
    if isinstance(count, dict):
        return {season: _scaled(each, share, least) for season, each in count.items()}
    if isinstance(count, list):
        return [_scaled(each, share, least) for each in count]
    return min(math.ceil(max(count * share, least)), count)


def _own_store(hub: System, farm: System) -> Data:
    """It buys and repairs on the depot's terms, and every part is shipped to it as well."""
    depot, site = hub.scenario.spares, farm.scenario.spares
    assert site is not None
    parts = {
        name: part.model_dump(mode="json", exclude_unset=True) for name, part in site.parts.items()
    }
    if depot is None:
        return {"parts": parts}
    for number, (name, terms) in enumerate(farm.stocked.items()):
        rule, own = hub.stocked[name].given, parts[name]
        keys = rule.model_dump(
            mode="json", exclude_none=True, exclude={k for keys in RIVAL_KEYS for k in keys}
        )
        keys.pop("opening_stock", None)
        keys.setdefault("lead_time_days", 0)
        keys |= {key: keys[key] + terms.lead_time.mean_days for key in _DELAYS if key in keys}
        if any(terms.order_cost):
            keys["order_cost"] = [
                a + b for a, b in zip(terms.order_cost, hub.stocked[name].order_cost, strict=True)
            ]
        share = farm.turbines / sum(each.turbines for each in hub.farms if name in each.stocked)
        at_depot = hub.stock_levels[list(hub.stocked).index(name)].max(axis=1)
        most, reorder_at = farm.stock_levels[number].max(axis=1) + _scaled(at_depot.tolist(), share)
        levels = {"max_stock": int(most), "reorder_at": int(min(reorder_at, max(most - 1, 0)))}
        parts[name] = (
            keys | {key: own[key] for key in (*_OF_THE_SITE, "price") if key in own} | levels
        )
    share = farm.turbines / sum(each.turbines for each in hub.farms if each.shares("spares"))
    benches = depot.workshop_benches and _scaled(depot.workshop_benches, share)
    common = depot.model_dump(include={"monthly_top_up", "waive_penalty_on_order"})
    return {"parts": parts, **common, **({"workshop_benches": benches} if benches else {})}
