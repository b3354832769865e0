"""One lifetime, month by month: weather, top-up, the month's jobs, and the sums."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import journal, ledger, warranty
from mcmcs_kernels.accounting.entries import HEADLINES, entry
from mcmcs_kernels.accounting.ledger import Entries, Sums
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MOST_YEARS, Month, month_at
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Policy, Records, Tables
from mcmcs_kernels.loops import day_by_day, event_to_event
from mcmcs_kernels.loops.protocol import State, TimeLoop
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, for_range, get, integer, put, when
from mcmcs_kernels.randomness import Draws, Source, Word, choose, lifetime_draws
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.store import ordering, shelves


class Outcome(NamedTuple):
    totals: Entries
    """Each entry by account."""
    by_month: Entries
    """The headline entries by month, for the farm."""
    by_year: Entries
    """The headline entries and those of a warranty by year, for the farm."""
    weather_years: Array
    """This and `by_year` have room for `MOST_YEARS`."""
    at_end: dict[str, Array]
    journal: journal.Journal | None
    by_year_and_account: Array | None
    """[year, account, headline], if the plan asks for it."""
    cash: Entries
    """Each item of cash by calendar month, for as many months as the plan asks."""


_Accounts = tuple[Sums, warranty.Record | None]


def simulate_lifetime(
    plan: Plan, tables: Tables, policy: Policy, key: Array, lifetime: Array
) -> Outcome:
    draws = lifetime_draws(key, lifetime)
    rate_draws = tables.hazards.mean_gap.shape[0]
    ages = ABSENT
    if plan.visits.has_preventive:
        terms = (policy.thresholds, policy.interval_is_imperfect)
        ages = ageing.thresholds(tables.lives, plan.turbine_room, *terms)
    weather_years = _weather_years(tables, draws)
    context = Context(plan, tables, policy, draws, lifetime % rate_draws, ages, weather_years)
    if plan.day_by_day:
        return _run_years(day_by_day, context)
    return _run_years(event_to_event, context)


def _run_years(loop: TimeLoop[State], context: Context) -> Outcome:
    plan, tables = context.plan, context.tables
    months, weather_years = get(tables.calendar.month_count), context.weather_years

    def run_month(number: Array, state: tuple[State, _Accounts]) -> tuple[State, _Accounts]:
        farm, month = state[0], month_at(tables.calendar, weather_years, number)
        if plan.has_spares:
            farm = farm.with_records(ordering.start_month(context, month, farm.records))
        farm = loop.run_month(context, month, farm)
        if plan.has_spares:
            farm = farm.with_records(ordering.end_month(context, month, farm.records))
        accounts = _close_month(context, month, farm.records.ledger, state[1])
        return farm.with_records(farm.records._replace(ledger=ledger.blank(plan))), accounts

    records = Records(
        ledger=ledger.blank(plan),
        stock=shelves.empty(plan.store) if plan.store else ABSENT,
        journal=journal.blank(plan.journal_rows),
    )
    record = warranty.initial_record(plan.accounts) if plan.warranty else None
    first, last = (month_at(tables.calendar, weather_years, at) for at in (integer(0), months - 1))
    if plan.store and plan.store.is_running:
        records = ordering.take_over(context, first, records)
    state = (loop.start(context, first, records), (ledger.initial_sums(plan), record))
    farm, (sums, record) = for_range(0, months, run_month, state)
    stock, at_end = farm.records.stock, loop.at_end(plan, farm)
    if plan.has_spares:
        gained = stock.shelves.position - tables.first_state.stock_owned
        gained = jnp.zeros(plan.accounts, int).at[tables.store.account].set(gained)
        sums = ledger.credit_closing_stock(sums, gained, tables.prices, tables.money, last)
        at_end["stock_position"] = stock.shelves.position
        if stock.orders is not None:
            at_end["lost_orders"] = stock.orders.lost
    if record is not None:
        at_end |= warranty.at_end(tables.warranty, record)
    return Outcome(
        totals={name: sums.totals.column(name).astype(float) for name in sums.totals.names},
        by_month=dict(zip(HEADLINES, sums.by_month.T, strict=True)),
        by_year=sums.by_year | (record.by_year if record else {}),
        weather_years=weather_years,
        at_end={entry(name).name: value for name, value in at_end.items()},
        journal=farm.records.journal,
        by_year_and_account=sums.by_year_and_account,
        cash=sums.cash,
    )


def _close_month(context: Context, month: Month, booked: Sheet, accounts: _Accounts) -> _Accounts:
    plan, tables, (sums, record) = context.plan, context.tables, accounts
    sums = ledger.add_month(plan, sums, booked, tables.prices, tables.money, month)
    if plan.warranty is None or record is None:
        return sums, None
    settle = partial(warranty.settle_year, plan.warranty, tables.warranty, tables.money, month)
    ends_year = (month.days_of_year_gone == DAYS_PER_YEAR) | (
        month.end_day == get(tables.calendar.days)
    )
    return when(ends_year, lambda state: settle(*state), (sums, record))


def _weather_years(tables: Tables, draws: Draws) -> Array:
    calendar = tables.calendar
    count, resamples = get(calendar.weather_year_count), get(calendar.resamples_weather)

    def pick(year: Array, chosen: Array) -> Array:
        bits, _ = draws.at(Source.WEATHER, year).pair(Word.GAP_AND_KIND)
        position = jnp.where(resamples, choose(bits, count), year % count)
        to_forecast = (year == 0) * get(calendar.to_forecast_years)
        return put(chosen, get(calendar.weather_years, position) + to_forecast, year)

    return for_range(0, get(calendar.years), pick, jnp.zeros(MOST_YEARS, jnp.int16))
