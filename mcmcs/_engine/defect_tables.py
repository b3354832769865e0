"""The defects that something looks for, and the room that a lifetime's list of them needs."""

import math

import numpy as np
from mcmcs_kernels.base.calendar import MOST_YEARS
from mcmcs_kernels.primitives import ABSENT, columns_of, table
from mcmcs_kernels.reliability.defects import DefectPlan, DefectTerms

from mcmcs._calendar import DAYS_PER_YEAR, SLOTS_PER_DAY
from mcmcs._errors import InputError
from mcmcs._scenario.defects import Monitoring
from mcmcs._system import Campaign, DefectJob, JobKind, System
from mcmcs._system.durations import chance_over_by

MOST_ROWS = 2**20
_LEAST_ROWS = 256
_MOST_YEARS_AHEAD = 30
_SHARE_OF_WARNINGS = 0.999
_NO_MONITOR = Monitoring(detects=0)


def years_with_weather(system: System) -> int:
    """The run's, and those after it whose failures can have their defects within it."""
    days = DAYS_PER_YEAR * np.arange(1.0, _MOST_YEARS_AHEAD)
    ahead = [
        1 + (chance_over_by(job.defect.warning_days, days) < _SHARE_OF_WARNINGS).sum()
        for job in system.defect_jobs
    ]
    return min(system.years + int(max(ahead, default=0)), MOST_YEARS)


def defect_plan(system: System) -> DefectPlan | None:
    if not (jobs := system.defect_jobs):
        return None
    lives = sum(job.repair in system.lives for job in jobs)
    per_year = sum(
        system.rates_per_year[job.repair] * job.defect.share
        for job in jobs
        if job.repair not in system.lives
    )
    mean = system.turbines * per_year * years_with_weather(system)
    rows = 1 + lives * system.turbines + math.ceil(mean + 6 * math.sqrt(mean))
    return DefectPlan(
        components=len(jobs),
        rows=room_for(rows),
        has_rates=lives < len(jobs),
        has_lives=lives > 0,
        has_inspections=any(each.given.finds for each in system.campaigns),
        has_false_alarms=bool(system.false_alarms),
        has_slowing=any(job.defect.growth < 1 for job in jobs),
        has_other_parts=takes_other_parts(system),
    )


def takes_other_parts(system: System) -> bool:
    return any(job.takes_stock and not job.replaces for job in system.defect_jobs)


def room_for(rows: int) -> int:
    if rows > MOST_ROWS:
        raise InputError(
            f"defect: a lifetime has about {rows:,} of them, and the limit is {MOST_ROWS:,}. Keep "
            "them for the components that fail seldom, or simulate fewer years"
        )
    return max(1 << (rows - 1).bit_length(), _LEAST_ROWS)


def defect_table(system: System) -> DefectTerms:
    if not (jobs := system.defect_jobs):
        return ABSENT
    kinds = {kind: number for number, kind in enumerate(system.kinds)}
    visits = {each.name: each for each in system.false_alarms}

    def fields(job: DefectJob) -> dict[str, float]:
        monitor, visit = job.defect.monitoring or _NO_MONITOR, visits.get(job.name)
        alarms_per_slot = (
            visit.given.per_turbine_year / DAYS_PER_YEAR / SLOTS_PER_DAY if visit else 0
        )
        return {
            "kind": kinds[job.repair],
            "job_kind": kinds[job],
            "false_alarm_kind": kinds[visit] if visit else -1,
            "share": float(job.defect.share),
            "detects": float(monitor.detects),
            "delay_slots": round(monitor.delay_days * SLOTS_PER_DAY),
            "growth": float(job.defect.growth),
            "false_alarm_gap_slots": 1 / alarms_per_slot if alarms_per_slot else 1e30,
            "cost_per_day": monitor.cost_per_turbine_year * system.turbines / DAYS_PER_YEAR,
            "replaces": job.replaces,
        }

    numbers: dict[JobKind, int] = {
        kind: n for n, job in enumerate(jobs) for kind in (job, job.repair)
    }
    finds = [kind.given.finds if isinstance(kind, Campaign) else {} for kind in system.kinds]
    return DefectTerms(
        of_kind=table([numbers.get(kind, -1) for kind in system.kinds]),
        finds=table([[own.get(job.name, 0) for job in jobs] for own in finds], float),
        inspects=table(list(map(bool, finds))),
        blur_slots=table(0 if system.scenario.crews else SLOTS_PER_DAY // 2),
        **columns_of(map(fields, jobs)),
    )
