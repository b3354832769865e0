"""What a running farm's `start` leaves to be assumed, and serial defects that cannot strike."""

import math

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._scenario.plant import SerialDefect
from mcmcs._studies.checks.findings import Code, Findings
from mcmcs._system import Campaign, Repair, System
from mcmcs._words import listed

_UNLIKELY_TO_LAST = 0.3


def notes_on_start(system: System) -> list[str]:
    if (start := system.scenario.start) is None:
        return []
    notes = []
    if parts := [part for part in system.stocked if part not in start.stock]:
        notes.append(
            f"start.stock leaves out {listed(parts)}, which are taken to be at their usual level "
            "and paid for."
        )
    if names := [each.name for each in system.campaigns if _may_be_under_way(system, each)]:
        notes.append(
            f"The start falls in the months of {listed(names)}, whose campaign is taken as done. "
            "List what is left of it in start.open_jobs."
        )
    if names := [each.name for each in system.campaigns if each.is_overdue]:
        notes.append(f"By start.last_done, {listed(names)} is due, and is open on the first day.")
    if start.forecast and start.forecast.wind_m_per_s and not start.forecast.wave_height_m:
        notes += ["The forecast has no waves, so they vary as usual."] * bool(system.vessels)
    return notes


def doubts_on_age(system: System) -> Findings:
    for repair, life in system.lives.items():
        ages = np.array(system.starting_ages_days[repair])
        of_farm = ages[ages == system.horizon.years_before * DAYS_PER_YEAR] * (
            not life.starting_age_days
        )
        failed = -math.expm1(-((of_farm.max(initial=0) / life.scale_days) ** life.shape))
        if failed > _UNLIKELY_TO_LAST and life.shape != 1:
            yield Code.MISSING_COST(
                f"{repair.key}.life.starting_age_days",
                "is left out, so each is as old as the farm, though {failed:.0%} would have been "
                "replaced by now. Give it, or each turbine's age in a layout.",
                failed=failed,
            )
    for repair in system.repairs:
        if defect := repair.given.serial_defect:
            yield from _on_defect(system, repair, defect)


def _on_defect(system: System, repair: Repair, defect: SerialDefect) -> Findings:
    key, horizon, retrofit = f"{repair.key}.serial_defect", system.horizon, defect.retrofit
    if defect.years[1] <= horizon.years_before:
        yield Code.NO_EFFECT(f"{key}.years", "no effect: they are over by start.year_of_life.")
    elif defect.years[0] > system.years and system.is_whole_life:
        yield Code.NO_EFFECT(f"{key}.years", "no effect: the farm's life ends first.")
    if retrofit is None:
        return
    if (retrofit.after_failures or 0) >= system.turbines:
        text = "no effect: by then every turbine has failed."
        yield Code.NO_EFFECT(f"{key}.retrofit.after_failures", text)
    is_past = retrofit.start_date and horizon.day_of(retrofit.start_date) < 0
    if is_past or (retrofit.start_year or math.inf) <= horizon.years_before:
        yield Code.NO_EFFECT(
            f"{key}.retrofit",
            "should have opened before the start, and is taken to open on the first day with "
            "nothing done. If it is done, remove the serial_defect.",
        )


def _may_be_under_way(system: System, campaign: Campaign) -> bool:
    horizon, start, due = system.horizon, system.scenario.start, campaign.due_months
    name = campaign.asset.name if campaign.asset else campaign.name
    if not (start and campaign.work) or name in start.last_done:
        return False
    is_listed = any(job.kind is campaign for job in system.open_jobs)
    months_open = due.step - due.start
    has_season = campaign.months_allowed < 12 and not campaign.given.every_months
    in_season = has_season and horizon.first_month_of_year + 1 in campaign.given.months
    return in_season and 0 <= months_open < campaign.months_allowed and not is_listed
