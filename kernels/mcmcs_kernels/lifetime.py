"""One lifetime, month by month: the store's orders, the month's jobs, and the sums."""

from jax import Array

from mcmcs_kernels import books
from mcmcs_kernels.books import Books, Outcome
from mcmcs_kernels.inputs import Context, Policy, Tables
from mcmcs_kernels.loops import day_by_day, event_to_event
from mcmcs_kernels.loops.protocol import State, TimeLoop
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.portfolio.together import run_farms
from mcmcs_kernels.primitives import ABSENT, for_range, get, integer
from mcmcs_kernels.randomness import lifetime_draws
from mcmcs_kernels.store import shelves

__all__ = ["Outcome", "simulate_lifetime"]


def simulate_lifetime(
    plan: Plan, tables: Tables, policy: Policy, key: Array, lifetime: Array
) -> Outcome:
    draws = lifetime_draws(key, lifetime)
    if plan.portfolio:
        return run_farms(plan, tables, policy, draws, lifetime)
    context = books.context_of(plan, tables, policy, draws, lifetime)
    if plan.day_by_day:
        return _run_years(day_by_day, context)
    return _run_years(event_to_event, context)


def _run_years(loop: TimeLoop[State], context: Context) -> Outcome:
    """A farm on its own waits for no other, so its loop runs a whole month at a time."""
    plan = context.plan

    def run_month(number: Array, state: tuple[State, Books]) -> tuple[State, Books]:
        farm, month = state[0], books.month_of(context, number)
        farm = farm.with_records(books.open_month(context, month, farm.records))
        farm = loop.run_month(context, month, farm)
        records, kept = books.close_month(context, month, farm.records, state[1])
        return farm.with_records(records), kept

    stock = shelves.empty(plan.store.parts, plan.store.order_rows) if plan.store else ABSENT
    farm = loop.start(
        context, books.month_of(context, integer(0)), books.first_records(context, stock)
    )
    months = get(context.tables.calendar.month_count)
    farm, kept = for_range(0, months, run_month, (farm, books.blank(plan)))
    return books.outcome(context, farm.records, kept, loop.at_end(plan, farm))
