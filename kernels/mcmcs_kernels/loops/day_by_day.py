"""The general path: each day, go through the open jobs in order of priority.

A new failure is the youngest job of its queue, so it is admitted once the older ones have had their
day, and served at once. Its turbine's earlier repair is thus settled before it can fail again. A
day costs in proportion to its open jobs, whatever the size of the farm.
"""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base import slot_counts
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Plan, Records
from mcmcs_kernels.logistics import charters, crews, port, stints
from mcmcs_kernels.maintenance import arrivals, half_hourly, hiring, jobs, planned, queues, towing
from mcmcs_kernels.maintenance.backlog import value_backlog
from mcmcs_kernels.maintenance.campaigns import open_campaigns
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.maintenance.serving import serve
from mcmcs_kernels.primitives import NEVER, get, integer, when
from mcmcs_kernels.reliability import ageing


def start(context: Context, records: Records) -> FarmState:
    plan, tables, policy = context.plan, context.tables, context.policy
    first_interval = get(policy.interval_days) * SLOTS_PER_DAY
    visits = Sheet.of(number=0, interval_slot=first_interval, held_jobs=0, last_slot=0)
    has_clocks = plan.ageing_components > 0
    is_planned, transports = plan.has_planned_dispatch, len(tables.charters.position)
    no_places = jnp.zeros(1 if is_planned else transports, int)
    lost = jnp.zeros((plan.turbines, tables.loss_steps.shape[0]), int)
    return FarmState(
        jobs=jobs.blank(plan),
        machines=Sheet.of(up_slot=jnp.zeros(plan.machines, int), visit=-2),
        streams=Sheet.of(index=0, slot=jnp.full(2, NEVER), position=0),
        candidates=jnp.zeros((2, plan.block), int),
        lost=lost,
        counted=lost if plan.books_counted_losses else None,
        failed_units=slot_counts.blank(plan.redundant_groups) if plan.redundant_groups else None,
        harbour=port.start(plan.port, plan.turbines) if plan.port else None,
        free=crews.start_day(integer(0), no_places) if plan.has_crews else None,
        in_use=stints.none_in_use(transports) if is_planned else None,
        callers=hiring.no_callers(plan),
        fleet=charters.start(tables.charters) if plan.has_crews else None,
        clocks=ageing.start(tables.lives, plan.turbines, context.draws) if has_clocks else None,
        visits=visits if plan.has_visits else None,
        records=records,
    )


def at_end(plan: Plan, farm: FarmState) -> dict[str, Array]:
    sums = {"open_jobs": (farm.jobs.column("closed_slot") == NEVER).sum()}
    if farm.fleet is not None:
        names = ("hired_days", "vessel_days", "worked_days", "calls")
        sums |= {name: farm.fleet.column(name) for name in names}
    return sums


def run_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    plan = context.plan
    farm = arrivals.start_year(context, month, farm)
    if plan.has_crews:
        farm = hiring.start_month(context, month, farm)
    if plan.has_campaigns:
        farm = open_campaigns(context, Today(month, month.first_day), farm)

    def next_busy_day(day: Array, farm: FarmState) -> Array:
        if plan.has_set_dates:
            return day
        slot = jnp.minimum(*(arrivals.next_slot(farm, queue) for queue in range(2)))
        next_day = jnp.maximum(day, lax.div(slot, integer(SLOTS_PER_DAY)))
        return jnp.where(queues.all_empty(farm.jobs), next_day, day)

    def step(state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
        farm = _run_day(context, Today(month, state[0]), state[1])
        return next_busy_day(state[0] + 1, farm), farm

    state = (next_busy_day(month.first_day, farm), farm)
    farm = lax.while_loop(lambda state: state[0] < month.end_day, step, state)[1]
    if not plan.has_crews:
        return farm
    farm = hiring.end_month(context, month, farm)
    if plan.port:
        farm = towing.pay_rent(context, month, farm)
    is_last = month.end_day == plan.years * DAYS_PER_YEAR
    return when(is_last, lambda farm: value_backlog(context, month, farm), farm)


def _run_day(context: Context, today: Today, farm: FarmState) -> FarmState:
    plan, tables, policy = context.plan, context.tables, context.policy
    if plan.has_set_dates:
        farm = hiring.start_set_charters(context, today, farm)
    if plan.has_crews:
        technicians = get(policy.crews, today.month.of_year) * get(tables.crew_size)
        start_day = planned.start_day if plan.has_planned_dispatch else half_hourly.start_day
        farm = start_day(context, technicians, farm)
    if farm.failed_units is not None:
        farm = farm._replace(failed_units=jnp.zeros_like(farm.failed_units))

    def serve_then_admit(state: tuple[Array, Array, FarmState]) -> tuple[Array, Array, FarmState]:
        queue, previous, farm = state
        previous, farm = _serve_queue(context, today, farm, queue, previous)
        stream, due_slot = _next_arrival(plan, farm, queue)
        more = due_slot < today.first_slot + SLOTS_PER_DAY
        farm = when(more, lambda f: arrivals.admit_next(context, today, f, stream, due_slot), farm)
        skipped = (queue + 1 == queues.HELD_FOR_BATCH) & (
            farm.jobs.read(queues.HELD_FOR_BATCH, "following") == queues.END
        )
        following = queue + 1 + skipped
        return jnp.where(more, queue, following), jnp.where(more, previous, following), farm

    def goes_on(state: tuple[Array, Array, FarmState]) -> Array:
        if plan.has_planned_dispatch:
            return state[0] < queues.TO_BE_RANKED
        has_planned = state[2].jobs.read(queues.PLANNED, "following") != queues.END
        return state[0] < queues.PLANNED + has_planned

    uses_first_queue = plan.asset_groups or plan.has_planned_dispatch
    first = integer(queues.ASSET_REPAIRS if uses_first_queue else queues.TURBINE_REPAIRS)
    farm = lax.while_loop(goes_on, serve_then_admit, (first, first, farm))[2]
    if plan.port and plan.port.tug in plan.chartered_transports:
        farm = towing.end_day(context, today, farm)
    return hiring.end_day(context, today, farm) if plan.has_charters else farm


def _next_arrival(plan: Plan, farm: FarmState, queue: Array) -> tuple[Array, Array]:
    """The stream from which the next job may join a queue, and when."""
    if not plan.has_planned_dispatch:
        return queue, arrivals.next_slot(farm, queue)
    on_asset, on_turbine = (arrivals.next_slot(farm, stream) for stream in range(2))
    slot = jnp.where(queue == queues.OPENED_TODAY, jnp.minimum(on_asset, on_turbine), NEVER)
    return integer(on_turbine < on_asset), slot


def _serve_queue(
    context: Context, today: Today, farm: FarmState, queue: Array, previous: Array
) -> tuple[Array, FarmState]:
    """Serve the jobs behind `previous`. Also the last job that is left in the queue."""
    plan, kinds = context.plan, context.tables.kinds

    def skip_interchangeable(job: Array, sheet: Sheet, was_idle: Array) -> Array:
        """Once one turbine's service gets no work, nor will the same service behind it."""
        kind = sheet.read(job, "kind")
        idle_kind = jnp.where(was_idle & get(kinds.interchangeable, kind), kind, -1)

        def next_is_same_kind(job: Array) -> Array:
            following = sheet.read(job, "following")
            is_alike = (following != queues.END) & (sheet.read(following, "kind") == idle_kind)
            if plan.has_planned_dispatch:
                assert context.tables.transports is not None
                shortest = get(context.tables.transports.shortest_stint_slots)
                is_alike &= sheet.read(following, "remaining_slots") >= shortest
            return is_alike & (jobs.worked_until(sheet, following) == 0)

        return lax.while_loop(next_is_same_kind, lambda job: sheet.read(job, "following"), job)

    def serve_next(state: tuple[Array, Array, FarmState]) -> tuple[Array, Array, FarmState]:
        previous, job, farm = state
        farm, leaves, was_idle, rises = serve(context, today, farm, queue, job)
        leaves |= rises
        sheet = queues.remove(farm.jobs, queue, previous, job, leaves)
        if plan.has_jobs_that_keep_teams:
            sheet = when(rises, lambda s: queues.append(s, queues.TO_BE_RANKED, job), sheet)
        if plan.has_campaigns and plan.has_crews:
            job = skip_interchangeable(job, sheet, was_idle)
        previous = jnp.where(leaves, previous, job)
        return previous, sheet.read(previous, "following"), farm._replace(jobs=sheet)

    state = (previous, farm.jobs.read(previous, "following"), farm)
    previous, _, farm = lax.while_loop(lambda state: state[1] != queues.END, serve_next, state)
    return previous, farm
