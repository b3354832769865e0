"""The books of a farm or of a hub: its store and ledger month by month, and their sums."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import journal, ledger, warranty
from mcmcs_kernels.accounting.entries import HEADLINES, entry
from mcmcs_kernels.accounting.ledger import Entries, Sums
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MOST_YEARS, Month, month_at
from mcmcs_kernels.inputs import Context, Policy, Records, Tables
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, block, for_range, get, integer, put, when
from mcmcs_kernels.randomness import Draws, Source, Word, choose
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.store import depot, ordering
from mcmcs_kernels.store.shelves import Stock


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
    groups: tuple["Outcome", ...] = ()
    """A hub's also has those of its farms, with a leading axis of farms."""


class Books(NamedTuple):
    sums: Sums
    warranty: warranty.Record | None


def context_of(
    plan: Plan, tables: Tables, policy: Policy, draws: Draws, lifetime: Array
) -> Context:
    """Farms of a portfolio meet the same weather years, and have their own luck in all else."""
    ages, first_year, weather_draws = ABSENT, integer(0), draws
    if plan.visits.has_preventive:
        terms = (policy.thresholds, policy.interval_is_imperfect)
        ages = ageing.thresholds(tables.lives, plan.turbine_room, *terms)
    if tables.member is not None:
        first_year = get(tables.member.first_day) // DAYS_PER_YEAR
        draws = draws._replace(counter=draws.counter + get(tables.member.stream))
    rate_draw = ABSENT if plan.portfolio else lifetime % tables.hazards.mean_gap.shape[0]
    weather_years = _weather_years(tables, weather_draws, first_year)
    return Context(plan, tables, policy, draws, rate_draw, ages, weather_years)


def month_of(context: Context, position: Array) -> Month:
    return month_at(context.tables.calendar, context.weather_years, position)


def blank(plan: Plan) -> Books:
    record = warranty.initial_record(plan.accounts) if plan.warranty else None
    return Books(ledger.initial_sums(plan), record)


def first_records(context: Context, stock: Stock) -> Records:
    plan = context.plan
    benches = jnp.zeros(plan.store.benches, int) if plan.store and plan.store.benches else ABSENT
    records = Records(ledger.blank(plan), stock, journal.blank(plan.journal_rows), benches)
    if plan.store and plan.store.is_running:
        return ordering.take_over(context, month_of(context, integer(0)), records)
    return records


def open_month(context: Context, month: Month, records: Records) -> Records:
    if not context.plan.has_spares:
        return records
    review = depot.start_month if context.plan.store_is_site else ordering.start_month
    return review(context, month, records)


def close_month(
    context: Context, month: Month, records: Records, books: Books
) -> tuple[Records, Books]:
    plan, tables = context.plan, context.tables
    if plan.has_spares:
        records = ordering.end_month(context, month, records)
    sums = ledger.add_month(plan, books.sums, records.ledger, tables.prices, tables.money, month)
    records = records._replace(ledger=ledger.blank(plan))
    if plan.warranty is None or books.warranty is None:
        return records, Books(sums, None)
    settle = partial(warranty.settle_year, plan.warranty, tables.warranty, tables.money, month)
    ends_year = (month.days_of_year_gone == DAYS_PER_YEAR) | (
        month.end_day == get(tables.calendar.days)
    )
    return records, Books(*when(ends_year, lambda state: settle(*state), (sums, books.warranty)))


def outcome(context: Context, records: Records, books: Books, at_end: dict[str, Array]) -> Outcome:
    plan, tables, (sums, record) = context.plan, context.tables, books
    if plan.store:
        stock, last = records.stock, month_of(context, get(tables.calendar.month_count) - 1)
        position = block(stock.shelves.position, (plan.store.parts,), context.shelf_of(integer(0)))
        gained = position - tables.first_state.stock_owned
        gained = jnp.zeros(plan.accounts, int).at[tables.store.account].set(gained)
        sums = ledger.credit_closing_stock(sums, gained, tables.prices, tables.money, last)
        at_end = at_end | {"stock_position": position}
    if records.stock is not None and records.stock.orders is not None:
        at_end = at_end | {"lost_orders": records.stock.orders.lost}
    if record is not None:
        at_end = at_end | warranty.at_end(tables.warranty, record)
    return Outcome(
        totals={name: sums.totals.column(name).astype(float) for name in sums.totals.names},
        by_month=dict(zip(HEADLINES, sums.by_month.T, strict=True)),
        by_year=sums.by_year | (record.by_year if record else {}),
        weather_years=context.weather_years,
        at_end={entry(name).name: value for name, value in at_end.items()},
        journal=records.journal,
        by_year_and_account=sums.by_year_and_account,
        cash=sums.cash,
    )


def _weather_years(tables: Tables, draws: Draws, first_year: Array) -> Array:
    calendar = tables.calendar
    count, resamples = get(calendar.weather_year_count), get(calendar.resamples_weather)

    def pick(year: Array, chosen: Array) -> Array:
        bits, _ = draws.at(Source.WEATHER, first_year + year).pair(Word.GAP_AND_KIND)
        position = jnp.where(resamples, choose(bits, count), (first_year + year) % count)
        to_forecast = (year == 0) * get(calendar.to_forecast_years)
        return put(chosen, get(calendar.weather_years, position) + to_forecast, year)

    return for_range(0, get(calendar.years), pick, jnp.zeros(MOST_YEARS, jnp.int16))
