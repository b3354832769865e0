"""From the kernels' outcome to the catalogue's metrics: one value of each for each lifetime.

Each measure adds up the members of a portfolio, of which a single farm is the only one.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from mcmcs_kernels.accounting.entries import HEADLINES
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import SLOTS_PER_DAY
from mcmcs._engine import farm_sums
from mcmcs._engine.farm_sums import Columns, evaluate
from mcmcs._engine.members import Cells, Member, added, farm_sums_with_shares, members_of, spread
from mcmcs._engine.model import Model
from mcmcs._metrics import (
    COMPONENT_COLUMNS,
    COST_ITEMS,
    CRAFT_COLUMNS,
    METRICS,
    PART_COLUMNS,
    PERIOD_COLUMNS,
    SHARED_COST,
    YEAR_AND_COMPONENT_COLUMNS,
    Group,
    Metric,
    Sums,
)
from mcmcs._system import rows

__all__ = ["Columns"]

Members = Sequence[Member]
_OF_A_YEAR = (*HEADLINES, "potential_mwh", "damages")
_OF_VESSELS = [each for each in METRICS.values() if each.group is Group.VESSEL]
_OF_FARMS = [each for each in METRICS.values() if each.group is not Group.VESSEL]


def lifetime_metrics(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime]."""
    members = members_of(model, outcome)
    sums, columns = _lifetime_sums(members), Columns()
    for each in METRICS.values():
        if each.group is not Group.VESSEL:
            columns |= evaluate([each], sums)
        elif each is _OF_VESSELS[0]:
            for name, values in _by_vessel(members).items():
                metrics = [each.of_vessel(name) for each in _OF_VESSELS]
                columns |= evaluate(metrics, replace(sums, values=values))
    return columns


def _lifetime_sums(members: Members) -> Sums:
    if not members[1:]:
        return farm_sums.lifetime_sums(*members[0])
    parts = {id(each.model): farm_sums.lifetime_sums(*each) for each in members}
    sums = added(members, lambda model, _: parts[id(model)])
    values, systems = dict(sums.values), [each.model.system for each in members]
    # One farm that falls behind is not made up for by others that keep up.
    if undone := [each["undone_share"] for each in parts.values() if "undone_share" in each]:
        values["undone_share"] = np.max(undone, axis=0)
    if ports := [(s, s.towing.given) for s in systems if s.towing and not s.shares("port")]:
        berth_days = sum(port.berths * system.horizon.days for system, port in ports)
        values["berth_share"] = values["berth_slots"] / (berth_days * SLOTS_PER_DAY)
    if all(each.capital_cost for each in systems[1:]):
        values["discounted_cost"] += parts[id(members[0].model)]["present_value"]
    else:
        values.pop("discounted_cost", None)
    return replace(sums, values=values)


def account_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime, row of `rows.accounts`]."""
    members = members_of(model, outcome)
    names = rows.accounts(model.system)
    sums = added(members, farm_sums.account_sums, lambda m: (_accounts(m, names), 1), len(names))
    return replace(sums, turbines=model.system.mean_turbines)


def by_account(model: Model, outcome: Outcome) -> Columns:
    return evaluate(COMPONENT_COLUMNS, account_sums(model, outcome))


def by_part(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, row of `rows.shelves`]."""
    members = members_of(model, outcome)
    stores = [each for each in members if each.model.plan.has_spares]
    return _side_by_side(
        [evaluate(PART_COLUMNS, farm_sums.part_sums(*each)) for each in stores], PART_COLUMNS
    )


def by_farm(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, farm], for a portfolio. Amounts are for an average year of the farm's."""
    members = members_of(model, outcome)
    tables = []
    for sums in farm_sums_with_shares(members) if members[1:] else ():
        yearly = {name: sums[name] / sums.years for name in _OF_A_YEAR if name in sums}
        year = Sums(dict(sums.values) | yearly, sums.turbines, 1, sums.fixed_cost / sums.years)
        columns = evaluate(PERIOD_COLUMNS, year) | evaluate([SHARED_COST, *_OF_FARMS], sums)
        tables.append({name: values[:, None] for name, values in columns.items()})
    return _side_by_side(tables, [*PERIOD_COLUMNS, SHARED_COST, *_OF_FARMS])


def by_month(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, month], for an average year."""
    members = members_of(model, outcome)
    whole = np.maximum(model.system.horizon.times_in_month, 1e-300)

    def cells(model: Model) -> Cells:
        return np.arange(12), model.system.horizon.times_in_month / whole

    return evaluate(PERIOD_COLUMNS, added(members, farm_sums.month_sums, cells, 12))


def by_year(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, year]."""
    members = members_of(model, outcome)
    years = model.system.years
    return evaluate(
        PERIOD_COLUMNS, added(members, farm_sums.year_sums, lambda m: (_years(m), 1), years)
    )


def by_year_and_account(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, year × account], if the plan keeps them."""
    members = members_of(model, outcome)
    if not model.plan.years_by_account:
        return {}
    names, years = rows.accounts(model.system), model.system.years

    def cells(model: Model) -> Cells:
        return np.add.outer(_years(model) * len(names), _accounts(model, names)).ravel(), 1

    sums = added(members, farm_sums.year_and_account_sums, cells, years * len(names))
    if model.farms:
        turbine_years = sum(
            spread(
                np.multiply(m.system.horizon.year_shares, m.system.turbines), (_years(m), 1), years
            )
            for m in model.farms
        )
        sums = replace(
            sums, turbines=np.repeat(np.maximum(turbine_years, 1e-300), len(names)), years=1
        )
    return evaluate(YEAR_AND_COMPONENT_COLUMNS, sums)


def by_year_and_craft(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, year × craft], if there is a logbook."""
    members = members_of(model, outcome)
    system, values = model.system, Columns()
    names = rows.logged_crafts(system)
    for model, outcome in (each for each in members if each.model.plan.crews.keeps_logbook):
        crafts = [names.index(each.name) for each in model.system.crafts]
        cells = np.add.outer(_years(model) * len(names), crafts).ravel(), 1
        for name, each in farm_sums.logbook_sums(model, outcome).items():
            own = spread(each.reshape(len(each), -1), cells, system.years * len(names))
            values[name] = values.get(name, 0) + own
    return evaluate(CRAFT_COLUMNS, Sums(values, 1, 1, 0))


def budget(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, calendar month], if the plan keeps them. The items are the cash's."""
    members = members_of(model, outcome)
    if not (months := model.plan.budget_months):
        return {}
    items = Columns()
    for model, outcome in members:
        cells = np.minimum(np.arange(months) + 12 * model.system.seat.first_year, months), 1
        for name, own in farm_sums.cash_by_month(model, outcome).items():
            items[name] = items.get(name, 0) + spread(own, cells, months)
    cash, names = np.sum(list(items.values()), axis=0), (f"cost_{item}" for item in COST_ITEMS)
    totals = {"cash": cash, "running_cash": cash.cumsum(axis=1)}
    return totals | {name: items[name] for name in names if name in items}


def end_days(model: Model, outcome: Outcome) -> np.ndarray | None:
    """[lifetime, job], farm by farm. Days count from that farm's start."""
    members = members_of(model, outcome)
    found = [days for each in members if (days := farm_sums.end_days(*each)) is not None]
    return np.hstack(found) if found else None


def _by_vessel(members: Members) -> dict[str, Columns]:
    """Farms' own vessels of one name are added up."""
    found: dict[str, Columns] = {}
    for model, outcome in members:
        for vessel in (each for each in model.system.vessels if not model.system.shares(each.key)):
            sums = found.setdefault(vessel.name, {})
            for name, values in farm_sums.vessel_sums(outcome, vessel).items():
                sums[name] = sums[name] + values if name in sums else values
    return found


def _accounts(model: Model, names: list[str]) -> np.ndarray:
    """What a hub pays for its craft and port goes to the last, as its wages do."""
    position, system = {name: at for at, name in enumerate(names)}, model.system
    own = system.accounts[: system.first_craft_account] if model.farms else system.accounts
    places = [position.get(name, len(names) - 1) for name in own]
    return np.array(places + [len(names) - 1] * (len(system.accounts) - len(own)))


def _years(model: Model) -> np.ndarray:
    return model.system.seat.first_year + np.arange(model.system.years)


def _side_by_side(tables: list[Columns], metrics: Sequence[Metric]) -> Columns:
    """What one lacks is 0, unless it is a share or a levelised cost, which is then missing."""
    if len(tables) == 1:
        return tables[0]
    columns = Columns()
    for each in (each for each in metrics if any(each.name in table for table in tables)):
        filling = np.nan if each.is_share or each.name == "lcoe_per_mwh" else 0.0
        blanks = (np.full(next(iter(table.values())).shape, filling) for table in tables)
        columns[each.name] = np.hstack(
            [t.get(each.name, b) for t, b in zip(tables, blanks, strict=True)]
        )
    return columns
