"""Services and planned outages, which open by the calendar."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs, queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, when
from mcmcs_kernels.randomness import Source


def open_campaigns(context: Context, today: Today, farm: FarmState) -> FarmState:
    """On the 1st of a month, open the services and planned outages that are due."""
    kinds, month = context.tables.kinds, today.month

    def open_campaign(kind: Array, farm: FarmState) -> FarmState:
        def open_one(unit: Array, farm: FarmState) -> FarmState:
            job = jobs.row_of(context, kind, unit)

            def open_it(farm: FarmState) -> FarmState:
                index = month.year * context.plan.job_places + job
                draws = context.draws.at(Source.SERVICES, index)
                opened = jobs.open_job(
                    context, today, farm.jobs, kind, job, today.first_slot, draws
                )
                farm = farm._replace(jobs=queues.append(opened, queues.PLANNED, job))
                farm = farm.booked(
                    context.row(month, kind), planned_jobs=1, cost_planned=get(kinds.cost, kind)
                )
                return farm.noted(Event.SERVICE, today.first_slot, kind, unit)

            return when(~jobs.is_open(farm.jobs, job), open_it, farm)

        is_due = get(kinds.opening_month, kind) == month.of_year
        is_due &= lax.rem(month.year, get(kinds.every_years, kind)) == 0
        return for_range(0, jnp.where(is_due, get(kinds.copies, kind), 0), open_one, farm)

    return for_range(*context.plan.campaign_kinds, open_campaign, farm)
