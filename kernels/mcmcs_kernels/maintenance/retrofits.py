"""The campaign that cures a serial defect, on the turbines that still have their first part."""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import for_range, get, when
from mcmcs_kernels.randomness import Topic
from mcmcs_kernels.reliability import serial
from mcmcs_kernels.reliability.durations import duration_bits_of


def open_campaign(
    context: Context, today: Today, farm: FarmState, defect: Array, slot: Array
) -> FarmState:
    """Nobody knows which of them have the defect."""
    kind = get(context.tables.serial.retrofit_kind, defect)

    def open_one(turbine: Array, farm: FarmState) -> FarmState:
        def open_it(farm: FarmState) -> FarmState:
            job = jobs.job_on(context, kind, turbine)
            draws = serial.draws_for(context.draws, Topic.RETROFITS, defect, turbine)
            farm = jobs.open_job(context, today, farm, job, slot, draws, duration_bits_of(draws))
            farm = farm.booked(context.account_of(kind), planned_jobs=1)
            farm = farm.noted(Event.RETROFIT, slot, kind, turbine)
            return jobs.line_up_for_today(context, today, farm, job)

        return when(serial.is_first_component(farm.serial, defect, turbine), open_it, farm)

    farm = farm._replace(serial=serial.end(farm.serial, defect, serial.CAMPAIGN, jnp.bool_(True)))
    return for_range(0, get(context.tables.turbines), open_one, farm)


def drop_for(context: Context, farm: FarmState, repair: Job, slot: Array) -> FarmState:
    """The new component needs no retrofit."""
    defect = get(context.tables.serial.of_kind, repair.kind)
    kind = get(context.tables.serial.retrofit_kind, jnp.maximum(defect, 0))

    def drop(farm: FarmState) -> FarmState:
        job = jobs.job_on(context, kind, repair.unit)
        return jobs.drop(farm, job, slot, jobs.is_open_at(farm.jobs, job))

    return when((defect >= 0) & (kind >= 0), drop, farm)
