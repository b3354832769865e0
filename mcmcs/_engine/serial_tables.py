"""Serial defects, their retrofits and what their maker refunds."""

from mcmcs_kernels.primitives import ABSENT, NEVER, columns_of, table
from mcmcs_kernels.reliability.serial import SerialDefects, SerialPlan

from mcmcs._calendar import DAYS_PER_YEAR, SLOTS_PER_DAY, Horizon
from mcmcs._scenario.plant import Retrofit, SerialDefect
from mcmcs._system import PreventiveJob, Repair, RetrofitJob, System

_CURING = (Repair, RetrofitJob, PreventiveJob)


def serial_plan(system: System) -> SerialPlan:
    defects, first = _defects(system).values(), len(system.repairs) + len(system.campaigns)
    has_refunds = any(each.maker_warranty_years for each in defects)
    return SerialPlan(len(defects), first, first + len(system.retrofits), has_refunds)


def serial_table(system: System) -> SerialDefects:
    if not (defects := _defects(system)):
        return ABSENT
    horizon, numbers = system.horizon, {repair.name: n for n, repair in enumerate(defects)}
    retrofit_kinds = {each.name: system.kinds.index(each) for each in system.retrofits}

    def fields(repair: Repair, defect: SerialDefect) -> dict[str, float]:
        first, end = (
            _slot_after(horizon, defect.years[0] - 1),
            _slot_after(horizon, defect.years[1]),
        )
        retrofit = defect.retrofit
        return {
            "kind": system.account_of[repair.name],
            "chance": float(defect.chance),
            "share": float(defect.share),
            "first_slot": first,
            "span_slots": end - first,
            "retrofit_kind": retrofit_kinds.get(repair.name, -1),
            "retrofit_slot": max(_opening_slot(retrofit, horizon), 0),
            "retrofit_after_failures": (retrofit.after_failures if retrofit else None) or NEVER,
            "retrofit_lead_slots": retrofit.lead_time_days * SLOTS_PER_DAY if retrofit else 0,
            "refund_end_slot": _slot_after(horizon, defect.maker_warranty_years or 0),
            "repair_refund": float(repair.cost + repair.parts_cost),
        }

    of_kind = [numbers.get(k.name, -1) if isinstance(k, _CURING) else -1 for k in system.kinds]
    return SerialDefects(table(of_kind), **columns_of(fields(*each) for each in defects.items()))


def _defects(system: System) -> dict[Repair, SerialDefect]:
    return {each: each.given.serial_defect for each in system.repairs if each.given.serial_defect}


def _slot_after(horizon: Horizon, years_of_life: int) -> int:
    return (years_of_life - horizon.years_before) * DAYS_PER_YEAR * SLOTS_PER_DAY


def _opening_slot(retrofit: Retrofit | None, horizon: Horizon) -> int:
    if retrofit and retrofit.start_date:
        return horizon.day_of(retrofit.start_date) * SLOTS_PER_DAY
    if retrofit and retrofit.start_year:
        return _slot_after(horizon, retrofit.start_year - 1)
    return NEVER
