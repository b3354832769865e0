"""A shared `spares` section as a depot, and each farm's as a site store below it."""

from collections.abc import Mapping
from typing import Any

from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.store import RIVAL_KEYS, Spares, StockRule
from mcmcs._scenario.top_level import TopLevel

Data = dict[str, Any]

_FROM_THE_DEPOT = (
    *("holding_cost_per_day", "holding_share_per_year", "end_stock_credit"),
    *("stockout_penalty", "stockout_downtime_hours", "borrow_days", "borrow_cost"),
)
_OF_A_SITE = {
    *_FROM_THE_DEPOT,
    *("max_stock", "reorder_at", "max_stock_beta", "reorder_beta", "opening_stock"),
    *("lead_time_days", "lead_time_std_days", "order_cost", "min_order_quantity"),
}
_LEVELS = ("max_stock", "max_stock_beta")
_NOT_OF_THE_HUB = ("stockout_downtime_hours", "borrow_days", "borrow_cost")


def site_store(farm: TopLevel, depot: Spares, own: Spares) -> Data:
    """The farm's `spares`, with each part written out. Raises `ValueError`."""
    _check_site("spares", own, {*_OF_A_SITE, "parts", "beta_basis"})
    for name, part in own.parts.items():
        _check_site(f"spares.parts.{name}", part, {*_OF_A_SITE, "price"})
    at_depot, at_site = (farm.model_copy(update={"spares": s}).stock_rules() for s in (depot, own))
    users, parts = farm.part_users(), {}
    for name in {**users, **own.parts}:
        listed, mine = depot.parts.get(name), own.parts.get(name)
        prices = [each.price for each in (mine, listed) if each and each.price is not None]
        if listed and not listed.stocked:
            if mine:
                raise ValueError(f"spares.parts.{name}: the depot has stocked: false; remove one")
            terms: Data = {"stocked": False}
        elif name in at_depot or name in at_site or mine:
            terms = _laid_over({"max_stock": 0}, _given(depot, _FROM_THE_DEPOT))
            for rule, keys in ((listed, _FROM_THE_DEPOT), (own, _OF_A_SITE), (mine, _OF_A_SITE)):
                terms = _laid_over(terms, _given(rule, keys))
        else:
            continue
        parts[name] = terms | ({"price": prices[0]} if prices else {})
    common = {"beta_basis": own.beta_basis, "waive_penalty_on_order": depot.waive_penalty_on_order}
    return {"parts": parts, **common} if parts else {}


def depot_of(depot: Spares, sites: Mapping[str, Scenario]) -> tuple[Data, Data]:
    """The hub's `spares` and `components`. Raises `ValueError`."""
    prices: dict[str, dict[str, float]] = {}
    for farm, site in sites.items():
        for part in site.stock_rules():
            prices.setdefault(part, {})[farm] = site.part_price(part)
    for part in depot.parts:
        if not any(part in site.part_users() for site in sites.values()):
            raise ValueError(f"spares.parts.{part}: no farm has a component that takes this part")
    data = depot.model_dump(mode="json", exclude_unset=True, exclude={"parts", *_NOT_OF_THE_HUB})
    data["parts"], components = {}, {}
    for part, by_farm in sorted(prices.items()):
        if len(set(by_farm.values())) > 1:
            found = ", ".join(f"{price:,.10g} at {farm}" for farm, price in by_farm.items())
            raise ValueError(
                f"spares: the part '{part}' costs {found}, but the depot has one of each name. "
                "Give it one price, or give the farms' components different names"
            )
        own = _given(depot.parts.get(part), StockRule.model_fields.keys() - _NOT_OF_THE_HUB)
        has_level = any(key in own or data.get(key) is not None for key in _LEVELS)
        data["parts"][part] = own | ({} if has_level else {"max_stock": 0})
        components[part] = {
            "rate_per_year": 0,
            "downtime_hours": 0,
            "part_cost": max(by_farm.values()),
        }
    return data, components


def _given(rule: StockRule | None, keys: Any) -> Data:
    if rule is None:
        return {}
    return rule.model_dump(mode="json", include=set(keys), exclude_unset=True, exclude_none=True)


def _laid_over(terms: Data, later: Data) -> Data:
    replaced = {key for keys in RIVAL_KEYS if later.keys() & keys for key in keys}
    if later.get("max_stock") == 0:
        replaced |= {"reorder_at", "reorder_beta"}
    return {key: value for key, value in terms.items() if key not in replaced} | later


def _check_site(key: str, rule: StockRule, allowed: set[str]) -> None:
    for name in sorted(rule.model_fields_set - allowed):
        if getattr(rule, name) != type(rule).model_fields[name].default:
            raise ValueError(
                f"{key}.{name}: a site store has all its parts from the depot, so this key belongs "
                "in the `spares` of the top level; move it there"
            )
