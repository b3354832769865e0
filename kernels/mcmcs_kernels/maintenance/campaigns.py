"""Services and planned outages, which open by the calendar."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.dispatch import parking
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, integer, when
from mcmcs_kernels.randomness import Source
from mcmcs_kernels.reliability.durations import duration_bits_of

_YEARS_OF_DRAWS = 128


def open_campaigns(context: Context, today: Today, farm: FarmState) -> FarmState:
    """On the 1st of a month, open the services and planned outages that are due.

    One whose predecessor is still open is skipped.
    """
    tables, terms, month = context.tables, context.tables.campaigns, today.month

    def open_campaign(kind: Array, farm: FarmState) -> FarmState:
        account = context.account_of(kind)
        months_since_first = month.number - get(terms.first_month, kind)
        # Each calendar month has its own range of draws, counted from the campaign's first month.
        round_number = lax.rem(months_since_first, integer(12)) * _YEARS_OF_DRAWS + month.year
        first_draw = round_number * get(terms.draws_per_round) + get(terms.first_draw, kind)

        def open_one(unit: Array, farm: FarmState) -> FarmState:
            job = jobs.job_on(context, kind, unit)

            def open_it(farm: FarmState) -> FarmState:
                draws = context.draws.at(Source.SERVICES, first_draw + unit)
                slot, bits = today.first_slot, duration_bits_of(draws)
                farm = jobs.open_job(context, today, farm, job, slot, draws, bits)
                farm = parking.schedule_service(context, today, farm, job)
                cost = get(tables.kinds.cost, kind)
                farm = farm.booked(account, planned_jobs=1, cost_planned=cost)
                return farm.noted(Event.SERVICE, slot, kind, unit)

            skipped = jobs.is_open_at(farm.jobs, job)
            farm = farm.booked(
                account,
                services_due=1,
                services_skipped=skipped,
                skipped_services_value=skipped * get(tables.undone_work.value_if_skipped, kind),
            )
            return when(~skipped, open_it, farm)

        is_due = lax.rem(months_since_first, get(context.policy.period_months, kind)) == 0
        is_due &= (months_since_first >= 0) & month.begins_on_the_first
        return for_range(0, jnp.where(is_due, get(tables.kinds.copies, kind), 0), open_one, farm)

    return for_range(*context.plan.campaigns, open_campaign, farm)
