"""The store's terms by part, and the room that its open orders need."""

import math

import numpy as np
from mcmcs_kernels.primitives import ABSENT, columns_of, table
from mcmcs_kernels.store import terms as kernel

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.defect_tables import takes_other_parts
from mcmcs._system import JobKind, System
from mcmcs._system.rates import rate_per_year
from mcmcs._system.store import Delay

_LEAST_ORDER_ROWS = 128
_WINDY_DAY_M_PER_S = np.array([12.0])
_DAYS_IN_LONGEST_MONTH = 31
_NO_DELAY = Delay(0)


def store_table(system: System) -> kernel.Store:
    if not system.stocked:
        return ABSENT
    stocked = list(system.stocked.values())
    shelves = {part: shelf for shelf, part in enumerate(system.stocked)}

    def needs(kind: JobKind) -> dict[str, int]:
        if not (kind.part and kind.part.stock):
            return {"part": 0, "parts": 0, "has_stockout_downtime": False}
        return {
            "part": shelves[kind.part.name],
            "parts": kind.parts_per_job,
            "has_stockout_downtime": kind.part.stock.stockout_downtime_hours is not None,
        }

    emergency_days = [each.emergency_days for each in stocked]
    borrow_days, borrows = [each.borrow_days for each in stocked], _borrows(system)
    return kernel.Store(
        needs=kernel.Needs(**columns_of(map(needs, system.kinds))),
        account=table(system.part_accounts),
        lead_time=_lognormal([each.lead_time for each in stocked]),
        scheduled_lead_time=_lognormal([each.top_up_lead_time for each in stocked]),
        min_order_quantity=table([each.min_order_quantity for each in stocked], np.int32),
        emergency_days=table([-1 if days is None else days for days in emergency_days], np.int32),
        turnaround=_lognormal([each.turnaround or _NO_DELAY for each in stocked]),
        scrap_chance=table([s.scrap_chance if s.turnaround else -1 for s in stocked], float),
        monthly_top_up=table(stocked[0].has_top_up),
        waives_penalty_on_order=table(stocked[0].waives_penalty_on_order),
        borrow_days=table([-1 if days is None else days for days in borrow_days])
        if borrows
        else ABSENT,
        borrow_cost=table([each.borrow_cost for each in stocked], float) if borrows else ABSENT,
    )


def store_plan(system: System) -> kernel.StorePlan | None:
    if not (stocked := system.stocked.values()):
        return None
    plan = kernel.StorePlan(
        parts=len(stocked),
        has_spread=any(
            s.lead_time.std_days or (s.turnaround or _NO_DELAY).std_days for s in stocked
        ),
        has_repairables=any(each.turnaround for each in stocked),
        has_emergency_orders=any(each.emergency_days is not None for each in stocked),
        takes_parts_back=takes_other_parts(system),
        is_running=system.scenario.start is not None,
        benches=system.benches,
        is_site=system.shares("spares"),
        borrows=_borrows(system),
    )
    if system.seat.turbine_room:  # the stores of a portfolio have one list of orders
        return plan
    lists_orders = plan != kernel.StorePlan(len(stocked)) or any(
        each.lead_time.mean_days > 1
        or (each.has_top_up and each.top_up_lead_time.mean_days)
        or each.min_order_quantity > 1
        or each.given.opening_stock is not None
        for each in stocked
    )
    return plan._replace(order_rows=_order_rows(system)) if lists_orders else plan


def _borrows(system: System) -> bool:
    return system.shares("spares") and any(
        s.borrow_days is not None for s in system.stocked.values()
    )


def _lognormal(delays: list[Delay]) -> kernel.Delay:
    log_stds = [math.sqrt(math.log1p((std / mean) ** 2)) if mean else 0 for mean, std in delays]
    mean_days = [each.mean_days for each in delays]
    return kernel.Delay(table(mean_days, np.int32), table(log_stds, float))


def _order_rows(system: System) -> int:
    """Ample room even if every job placed an order. An overflow only causes a second run."""
    return room_for_orders(open_orders(system))


def room_for_orders(mean: float) -> int:
    return max(1 << math.ceil(mean + 6 * math.sqrt(mean)).bit_length(), _LEAST_ORDER_ROWS)


def open_orders(system: System, supplier: System | None = None) -> float:
    """A rough mean. With a `supplier`, of those that its demand causes there."""
    mean = float(len(system.deliveries) + len(system.open_jobs))
    for part in system.stocked:
        users, terms = system.users[part], (supplier or system).stocked[part]
        per_year = sum(
            each.exposure * rate_per_year(each.given, _WINDY_DAY_M_PER_S)[0] for each in users
        )
        per_day = per_year / DAYS_PER_YEAR
        delays = (terms.lead_time, terms.turnaround or _NO_DELAY, terms.top_up_lead_time)
        mean += min(per_day, 1) * max(delay.mean_days for delay in delays)
        # An order keeps its row until the part is next used, or the month ends.
        has_opening_order = terms.given.opening_stock is not None
        mean += 1 if has_opening_order else min(per_day * _DAYS_IN_LONGEST_MONTH, 1)
    return mean
