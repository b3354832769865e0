"""A portfolio made ready for the kernels: its hub, and its farms in groups of like ones."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import jax
import numpy as np
from mcmcs_kernels.base.sharing import Member, Network
from mcmcs_kernels.inputs import Policy, Tables
from mcmcs_kernels.logistics.access import Transports
from mcmcs_kernels.logistics.port import Port
from mcmcs_kernels.maintenance.terms import JobPlan
from mcmcs_kernels.plan import Plan, PortfolioPlan
from mcmcs_kernels.portfolio.columns import LISTS
from mcmcs_kernels.primitives import ABSENT, NEVER, table

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine import job_tables
from mcmcs._engine.calendar_tables import calendar_table
from mcmcs._engine.crew_tables import crew_plan, crew_table
from mcmcs._engine.farm_model import Model, policy_of, prepare_farm, sharing_of
from mcmcs._engine.first_state import first_state
from mcmcs._engine.hire_tables import charter_plan, charter_table
from mcmcs._engine.log_tables import log_table
from mcmcs._engine.loss_tables import asset_plan
from mcmcs._engine.money_tables import money_table, price_table
from mcmcs._engine.serial_tables import serial_plan
from mcmcs._engine.spares_tables import open_orders, room_for_orders, store_plan, store_table
from mcmcs._scenario.portfolio_consistency import at_quay
from mcmcs._system import System, Transport
from mcmcs._system.windows import as_bits

_MOST_JOBS_PER_CRAFT = 1000


def prepare_portfolio(system: System) -> Model:
    models = [prepare_farm(farm, system.farms) for farm in system.farms]
    policy, columns = _side_by_side(system, [each.policy for each in models])
    first_shelves = np.cumsum([len(each.stocked) for each in system.members])
    groups: dict[Hashable, list[Model]] = {}
    for model, own, shelf in zip(models, columns, first_shelves, strict=False):
        tables = model.tables._replace(member=_member(system, model.system, shelf), columns=own)
        leaves, tree = jax.tree.flatten(tables)
        form = (model.plan, tree, *((np.shape(each), np.asarray(each).dtype) for each in leaves))
        groups.setdefault(form, []).append(replace(model, tables=tables))
    farms = tuple(farm for group in groups.values() for farm in group)

    owed = sum(open_orders(each, system) for each in system.farms if each.shares("spares"))
    sizes = PortfolioPlan(
        groups=tuple(group[0].plan for group in groups.values()),
        places=system.seat.places,
        shelves=int(first_shelves[-1]),
        order_rows=room_for_orders(2 * owed + sum(map(open_orders, system.farms))),
        promise_rows=room_for_orders(owed),
    )
    stacked = tuple(
        jax.tree.map(lambda *leaves: table(leaves), *(each.tables for each in group))
        for group in groups.values()
    )
    plan = _hub_plan(system, farms)._replace(portfolio=sizes)
    tables = _hub_tables(system, plan)._replace(network=_network(system, farms), groups=stacked)
    nothing = np.zeros((len(system.weather.wind_m_per_s), 12))
    return Model(system, plan, tables, policy, nothing, nothing, farms)


def _hub_plan(system: System, farms: Sequence[Model]) -> Plan:
    visits = job_tables.visit_plan(system)
    return Plan(
        turbine_room=1,
        accounts=len(system.accounts),
        families=(),
        day_by_day=True,
        block=1,
        jobs=JobPlan(1, 0, 1, 1, False, False, False, False, False),
        crews=crew_plan(system),
        charters=charter_plan(system),
        assets=asset_plan([]),
        campaigns=job_tables.campaign_plan(system),
        visits=visits,
        ageing_components=0,
        serial=serial_plan(system),
        defects=None,
        store=store_plan(system),
        port=next((each.plan.port for each in farms if each.plan.sharing.port), None),
        warranty=None,
        sharing=sharing_of(system),
    )


def _hub_tables(system: System, plan: Plan) -> Tables:
    first = first_state(system, plan)
    if plan.port:
        taken = sum(at_quay(each.scenario) for each in system.farms if each.shares("port"))
        berths = np.where(np.arange(plan.port.berths) < taken, NEVER, 0)
        first = first._replace(harbour=first.harbour._replace(berth_free_slots=table(berths)))
    shifts = [
        as_bits(each.shift.slots(system.day_start_hour))[0] for each in system.transports.values()
    ]
    fee_per_year = system.towing.given.fee_per_year if system.towing else 0
    return _only(
        Tables,
        first_state=first._replace(age_slots=ABSENT),
        calendar=calendar_table(system),
        store=store_table(system),
        crews=crew_table(system),
        transports=_only(Transports, shift=table(shifts)),
        charters=charter_table(system),
        log=log_table(system),
        port=_only(Port, fee_per_day=table(fee_per_year / DAYS_PER_YEAR)),
        prices=price_table(system),
        money=money_table(system),
    )


def _only(kind: Any, **fields: Any) -> Any:
    return kind(**dict.fromkeys(kind._fields, ABSENT) | fields)


def _member(hub: System, farm: System, first_shelf: int) -> Member:
    """A farm's luck goes by its name, so that it keeps it in any portfolio."""
    digest = hashlib.sha256(farm.seat.name.encode()).digest()
    first_day, parts = (
        DAYS_PER_YEAR * farm.seat.first_year,
        {p: n for n, p in enumerate(hub.stocked)},
    )
    return Member(
        stream=table(int.from_bytes(digest[:8]) if hub.farms[1:] else 0, np.uint64),
        first_day=table(first_day),
        first_month=table([each.first_day for each in hub.horizon.periods].index(first_day)),
        place=table(farm.seat.place),
        first_shelf=table(first_shelf),
        depot_part=table([parts[part] for part in farm.stocked])
        if farm.shares("spares")
        else ABSENT,
    )


def _network(hub: System, farms: Sequence[Model]) -> Network:
    shelves, days = np.full((2, len(farms), max(len(hub.stocked), 1)), -1)
    for number, farm in enumerate(farms):
        if (member := farm.tables.member).depot_part is not None:
            shelves[number, member.depot_part] = member.first_shelf + np.arange(
                len(member.depot_part)
            )
            days[number, member.depot_part] = farm.tables.store.lead_time.mean_days

    def jobs_per_craft(craft: Transport) -> float:
        return min(max(craft.teams_of(hub.pool.given.size), 1), _MOST_JOBS_PER_CRAFT)

    crafts = hub.transports.values()
    return Network(
        first_day=table([each.tables.member.first_day for each in farms]),
        end_day=table([each.tables.member.first_day + each.system.horizon.days for each in farms]),
        turbines=table([each.system.turbines for each in farms]),
        site_shelf=table(shelves),
        shipping_days=table(days),
        transit_days=table([each.transit_days for each in crafts]),
        transit_cost=table([getattr(each.given, "transit_cost", 0) or 0 for each in crafts], float),
        jobs_per_craft=table(list(map(jobs_per_craft, crafts)), int),
    )


def _side_by_side(hub: System, policies: Sequence[Policy]) -> tuple[Policy, list[Policy]]:
    """The portfolio's policy, and each farm's columns in it. What it shares is in the hub's."""
    fields, columns = {}, [dict[str, Any]() for _ in policies]
    for name, *values in zip(Policy._fields, policy_of(hub), *policies, strict=True):
        values = [each if name in LISTS else each[..., None] for each in values]
        fields[name] = table(np.concatenate(values, axis=-1))
        ends = np.cumsum([each.shape[-1] for each in values])
        for farm, own, first, end in zip(hub.farms, columns, ends, ends[1:], strict=False):
            at = np.arange(first, end)
            if name == "crews" and farm.shares("crews"):
                at[:] = 0
            elif name in LISTS - {"max_stock", "reorder_at", "period_months"}:
                shared = [each.index for each in farm.transports.values() if each.is_shared]
                at[shared] = shared
            own[name] = table(at if name in LISTS else at[0])
    return Policy(**fields), [Policy(**each) for each in columns]
