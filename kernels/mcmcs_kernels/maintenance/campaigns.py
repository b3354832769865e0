"""Services and planned outages, which open by the calendar."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs, queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, integer, when
from mcmcs_kernels.randomness import Source

_YEARS_OF_DRAWS = 128


def open_campaigns(context: Context, today: Today, farm: FarmState) -> FarmState:
    """On the 1st of a month, open the services and planned outages that are due.

    One whose predecessor is still open is skipped.
    """
    kinds, month = context.tables.kinds, today.month

    def open_campaign(kind: Array, farm: FarmState) -> FarmState:
        def open_one(unit: Array, farm: FarmState) -> FarmState:
            job = jobs.row_of(context, kind, unit)

            def open_it(farm: FarmState) -> FarmState:
                # Each month of the year has its own range of draws, and the first has the lowest.
                later = lax.rem(months_since_first, integer(12))
                index = (later * _YEARS_OF_DRAWS + month.year) * context.plan.job_places + job
                draws = context.draws.at(Source.SERVICES, index)
                opened = jobs.open_job(
                    context, today, farm.jobs, kind, job, today.first_slot, draws
                )
                farm = farm._replace(jobs=queues.append(opened, queues.PLANNED, job))
                farm = farm.booked(kind, planned_jobs=1, cost_planned=get(kinds.cost, kind))
                return farm.noted(Event.SERVICE, today.first_slot, kind, unit)

            skipped = jobs.is_open(farm.jobs, job)
            farm = farm.booked(
                kind,
                services_due=1,
                services_skipped=skipped,
                skipped_services_value=skipped * get(kinds.value_if_skipped, kind),
            )
            return when(~skipped, open_it, farm)

        months_since_first = 12 * month.year + month.of_year - get(kinds.first_month, kind)
        is_due = lax.rem(months_since_first, get(kinds.period_months, kind)) == 0
        is_due &= months_since_first >= 0
        return for_range(0, jnp.where(is_due, get(kinds.copies, kind), 0), open_one, farm)

    return for_range(*context.plan.campaign_kinds, open_campaign, farm)
