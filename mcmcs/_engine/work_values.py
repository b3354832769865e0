"""What work would have cost, for the services that are skipped and the jobs left at the end.

A day's wages and hire are spread over the hours of work in an average day.
"""

from functools import cache
from statistics import fmean

import numpy as np
from mcmcs_kernels.maintenance.terms import UndoneWork
from mcmcs_kernels.primitives import columns_of

from mcmcs._calendar import DAYS_PER_YEAR, SLOTS_PER_DAY
from mcmcs._system import Campaign, CrewWork, JobKind, Repair, System, Towing, Transport
from mcmcs._system.durations import mean_hours_by_case
from mcmcs._system.jobs import ALL_MONTHS

_LEAST_SLOTS_PER_DAY = 2


def undone_work_table(system: System) -> UndoneWork:
    revenue_per_slot = _revenue_per_slot(system)

    @cache
    def slots_per_day(transport: Transport) -> float:
        window = system.simulated_windows.access(transport).window
        return max(np.bitwise_count(window).mean(), _LEAST_SLOTS_PER_DAY)

    def wages_and_hire_per_slot(work: CrewWork) -> tuple[float, float]:
        craft = work.ways[0]
        wages = work.technicians * system.pool.cost_per_technician_day * (not craft.has_own_crew)
        hire = _day_rate(craft, work.months) / max(craft.teams_of(work.technicians), 1)
        return wages / slots_per_day(craft), hire / slots_per_day(craft)

    def fields(kind: JobKind) -> dict[str, float]:
        if kind.work and kind.work.at_port and system.towing:
            value, hire = _value_per_slot_at_port(system.towing, revenue_per_slot), 0.0
        else:
            wages, hire = wages_and_hire_per_slot(kind.work) if kind.work else (0.0, 0.0)
            value = wages + _turbines_stopped(kind) * revenue_per_slot
        skipped = 0.0
        if isinstance(kind, Campaign):
            skipped = kind.cost + 2 * fmean(mean_hours_by_case(kind.hours)) * (value + hire)
        return {
            "value_per_slot": value,
            "hire_per_slot": hire,
            "value_if_skipped": skipped * kind.is_valued_if_undone,
            "is_valued": kind.is_valued_if_undone,
            "overdue_after_slots": _overdue_after_days(system, kind) * SLOTS_PER_DAY,
        }

    return UndoneWork(**columns_of(map(fields, system.kinds)))


def tow_value(system: System, towing: Towing, tow_slots: int) -> float:
    """The hire of its tugs, and the revenue that is lost meanwhile."""
    per_day = towing.given.tugs_per_tow * _day_rate(towing.tug)
    hire = per_day * (towing.sail_slots + tow_slots) / SLOTS_PER_DAY
    return hire + tow_slots * _revenue_per_slot(system)


def _value_per_slot_at_port(towing: Towing, revenue_per_slot: float) -> float:
    """The berth is paid for, and the turbine stopped, outside the shift as well."""
    port = towing.given
    per_day = port.fee_per_berth_day + port.fee_per_day_in_use + SLOTS_PER_DAY * revenue_per_slot
    return (port.cost_per_work_hour + per_day / towing.quay_shift.hours) / 2


def _turbines_stopped(kind: JobKind) -> float:
    if (asset := kind.asset) is None:
        return 1
    return asset.given.output_lost * fmean(len(group.turbines) for group in asset.groups)


def _overdue_after_days(system: System, kind: JobKind) -> int:
    never = (system.years + 1) * DAYS_PER_YEAR
    if not kind.is_valued_if_undone:
        return never
    if isinstance(kind, Campaign):
        # Months differ in length, and so many of them are never shorter than this.
        return DAYS_PER_YEAR * kind.months_allowed // 12 - 2
    if kind.work or (isinstance(kind, Repair) and kind.needs_visit):
        return min(DAYS_PER_YEAR, system.horizon.days // 2)
    return never


def _day_rate(craft: Transport, months: tuple[int, ...] = ALL_MONTHS) -> float:
    """Over those of the months in which it can be hired."""
    rates = [craft.day_rates[month - 1] for month in months if craft.is_open[month - 1]]
    return fmean(rates or craft.day_rates) + craft.crew_day_rate


def _revenue_per_slot(system: System) -> float:
    return system.simulated_mwh[: len(system.hourly_mwh)].mean() / 2 * system.mean_price_per_mwh
