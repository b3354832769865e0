"""A portfolio's metrics, from those of its farms and of each thing that they share."""

from collections import Counter

from tests.reference.hub import key_of
from tests.reference.ledger import share_of

_SUMS = ("backlog_jobs", "present_value", "net_present_value")
_SUMS += ("present_value_with_undone_work", "net_present_value_with_undone_work")
_WITH_UNDONE = {
    "cost_with_undone_work_per_turbine_year": "cost_per_turbine_year",
    "present_value_with_undone_work": "present_value",
    "net_present_value_with_undone_work": "net_present_value",
}
_OF_MONEY = ("cost_", "direct_cost_", "cash_", "present_value", "net_present_value")


def metrics(hub, farms, by_farm):
    of_hub = {key: ledger.metrics(backlog_jobs=0) for key, ledger in hub.ledgers.items()}
    amounts = {key: _amounts(of_hub[key], ledger) for key, ledger in hub.ledgers.items()}
    for each in amounts.values():
        each["stockouts_per_year"] = 0  # they are those of sites' orders, and not of jobs
    own = {name: _amounts(by_farm[name], farm.ledger) for name, farm in farms.items()}
    whole = Counter()
    for each in (*amounts.values(), *own.values()):
        whole.update(each)
    turbine_years = sum(_turbine_years(farm.ledger) for farm in farms.values())
    found = _rates(whole, hub.site.calendar.days / 365, turbine_years)
    found |= _ratios(hub, farms, by_farm, amounts)
    found["availability_time"] = 1 - sum(v for k, v in found.items() if "downtime_" in k) / 8760

    shares = {key: _shares(key, farms) for key in amounts}
    for name, farm in farms.items():
        part, years = Counter(), farm.calendar.days / 365
        for key, each in amounts.items():
            part.update({m: shares[key][name] * each[m] for m in each if m.startswith(_OF_MONEY)})
        own[name].update(part)
        mine = by_farm[name] | _rates(own[name], years, _turbine_years(farm.ledger))
        mine["shared_cost"] = part["direct_cost_per_year"] / years
        if "lcoe_per_mwh" in mine:
            cost, mwh = farm.ledger.discounted_cost_and_mwh()
            mine["lcoe_per_mwh"] = (cost + part["present_value"]) / mwh
        for metric in (each for each in mine if not each.startswith("vessel_")):
            found[f"{name}: {metric}" if ": " in metric else f"{name}/{metric}"] = mine[metric]
    for each in of_hub.values():
        found |= {f"depot: {name}": value for name, value in each.items() if ": " in name}
    if not any(each.keys() & _WITH_UNDONE.keys() for each in by_farm.values()):
        return {name: value for name, value in found.items() if "with_undone" not in name}
    return found


def _turbine_years(ledger):
    return ledger.scenario.farm.turbines * ledger.calendar.days / 365


def _span(name, years, turbine_years):
    """What the metric is divided by, or None if it cannot be added up."""
    if name.endswith("_per_turbine_year"):
        return turbine_years
    if ": " not in name and (name.endswith("_per_year") or name == "stock_value"):
        return years
    return 1 if name in _SUMS else None


def _amounts(metrics, ledger):
    metrics = {name: metrics[plain] for name, plain in _WITH_UNDONE.items()} | metrics
    spans = {n: _span(n, ledger.calendar.days / 365, _turbine_years(ledger)) for n in metrics}
    return Counter({name: metrics[name] * span for name, span in spans.items() if span})


def _rates(amounts, years, turbine_years):
    return {name: each / _span(name, years, turbine_years) for name, each in amounts.items()}


def _ratios(hub, farms, by_farm, of_hub):
    ledgers = [farm.ledger for farm in farms.values()]
    count = sum((each.count for each in (*ledgers, *hub.ledgers.values())), Counter())
    lost = sum(sum(each.lost_mwh_by_year) for each in ledgers)
    found = {
        "availability_energy": 1 - lost / sum(sum(e.potential_mwh_by_year) for e in ledgers),
        "crew_utilisation": share_of(
            count["technician_half_hours_worked"], count["technician_half_hours_on_shift"]
        ),
        "work_undone_share": max(each.undone_share for each in ledgers),
    }
    for name in {name for farm in farms.values() for name in farm.scenario.vessels}:
        days = count[name, "days_used"], count[name, "days_on_hire"]
        found[f"vessel_{name}_utilisation"] = share_of(*days)
    ports = [farm.site for farm in farms.values() if farm.scenario.port and not farm.shares("port")]
    if ports := ports + [hub.site] * ("port" in hub.shared):
        berth_days = sum(each.scenario.port.berths * each.calendar.days for each in ports)
        found["berth_utilisation"] = count["berth_half_hours"] / (48 * berth_days)
    if all("lcoe_per_mwh" in each for each in by_farm.values()):
        cost, mwh = map(sum, zip(*(e.discounted_cost_and_mwh() for e in ledgers), strict=True))
        found["lcoe_per_mwh"] = (cost + sum(e["present_value"] for e in of_hub.values())) / mwh
    return found


def _shares(key, farms):
    """By farm, of what the hub pays for this."""
    used = {name: _use(key, farm) for name, farm in farms.items()}
    if not any(used.values()):
        used = {n: _turbine_years(f.ledger) * (used[n] is not None) for n, f in farms.items()}
    return {name: (use or 0) / sum(filter(None, used.values())) for name, use in used.items()}


def _use(key, farm):
    """None if the farm does not share it."""
    count, (kind, _, part) = farm.ledger.count, key.partition(".")
    if kind == "spares":
        return farm.stores[part].count["parts_used"] if part in farm.stores else None
    if not farm.shares(key):
        return None
    if key in ("crews", "port"):
        return count["technician_half_hours_worked" if key == "crews" else "berth_half_hours"]
    logistics = farm.logistics
    if key == key_of(getattr(logistics, "tug", None)):
        return count["port_calls"]
    return sum(
        half_hours
        for craft, half_hours in logistics.half_hours_used.items()
        if key in (key_of(craft), key_of(logistics.fleet.mother_of(craft)))
    )
