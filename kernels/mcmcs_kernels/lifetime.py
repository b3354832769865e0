"""One lifetime, month by month: weather, top-up, the month's jobs, and the sums."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import journal, ledger
from mcmcs_kernels.accounting.entries import HEADLINES, entry
from mcmcs_kernels.accounting.ledger import Entries, priced
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY, Month, month_at
from mcmcs_kernels.inputs import Context, Plan, Policy, Records, Tables
from mcmcs_kernels.loops import day_by_day, event_to_event
from mcmcs_kernels.loops.protocol import State, TimeLoop
from mcmcs_kernels.primitives import for_range, get, put
from mcmcs_kernels.randomness import Draws, Source, Word, choose, lifetime_draws
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.store import spares


class Outcome(NamedTuple):
    totals: Entries
    """Each entry by account."""
    by_month: Entries
    """The headline entries by [month, account]."""
    by_year: Entries
    """The headline entries by year, for the farm."""
    weather_years: Array
    at_end: dict[str, Array]
    journal: journal.Journal | None


def simulate_lifetime(
    plan: Plan, tables: Tables, policy: Policy, key: Array, lifetime: Array
) -> Outcome:
    draws = lifetime_draws(key, lifetime)
    rate_draws = tables.hazards.mean_gap.shape[0]
    rules = spares.pack_rules(tables.store, policy.max_stock, policy.reorder_at)
    ages = None
    if plan.has_preventive:
        terms = (policy.thresholds, policy.interval_is_imperfect)
        ages = ageing.thresholds(tables.lives, plan.turbines, *terms)
    weather_years = _weather_years(plan, tables, draws)
    context = Context(plan, tables, policy, draws, lifetime % rate_draws, rules, ages)
    if plan.day_by_day:
        return _run_years(day_by_day, context, weather_years)
    return _run_years(event_to_event, context, weather_years)


def _run_years(loop: TimeLoop[State], context: Context, weather_years: Array) -> Outcome:
    plan, tables = context.plan, context.tables

    def run_month(number: Array, farm: State) -> State:
        month = month_at(tables.month_starts, weather_years, number)
        farm = farm.with_records(_top_up(context, month, farm.records))
        farm = loop.run_month(context, month, farm)
        return farm.with_records(_count_holding(context, month, farm.records))

    def run_year(year: Array, state: tuple[State, Array]) -> tuple[State, Array]:
        farm = for_range(year * 12, year * 12 + 12, run_month, state[0])
        entries = priced(plan, farm.records.ledger, tables.prices)
        so_far = jnp.stack([entries[name].sum(axis=0).sum() for name in HEADLINES])
        return farm, put(state[1], so_far, year + 1)

    records = Records(
        ledger=ledger.blank(plan),
        stock=spares.start(plan.accounts, plan.stock_days) if plan.stock_days else None,
        journal=journal.blank(plan.journal_rows),
    )
    state = (loop.start(context, records), jnp.zeros((plan.years + 1, len(HEADLINES))))
    farm, cumulative = for_range(0, plan.years, run_year, state)
    records = farm.records
    entries, at_end = priced(plan, records.ledger, tables.prices), loop.at_end(plan, farm)
    if records.stock is not None:
        at_end["stock_position"] = spares.positions(records.stock)
    return Outcome(
        totals={name: values.sum(axis=0) for name, values in entries.items()},
        by_month={name: entries[name] for name in HEADLINES},
        by_year=dict(zip(HEADLINES, jnp.diff(cumulative, axis=0).T, strict=True)),
        weather_years=get(weather_years),
        at_end={entry(name).name: value for name, value in at_end.items()},
        journal=records.journal,
    )


def _weather_years(plan: Plan, tables: Tables, draws: Draws) -> Array:
    available, years = tables.hazards.mean_gap.shape[2], jnp.arange(plan.years)
    bits, _ = draws.at(Source.WEATHER, years).pair(Word.GAP_AND_KIND)
    return jnp.where(get(tables.resample_weather), choose(bits, available), years % available)


def _top_up(context: Context, month: Month, records: Records) -> Records:
    if records.stock is None:
        return records
    stock, parts = spares.top_up(records.stock, context.tables.store, context.stock_rules, month)

    def note(part: Array, notes: journal.Journal | None) -> journal.Journal | None:
        row = (journal.Event.TOP_UP, month.first_day * MINUTES_PER_DAY, part, get(parts, part))
        return journal.note(notes, get(parts, part) > 0, *row)

    notes = records.journal
    if notes is not None:
        notes = for_range(0, len(parts), note, records.journal)
    return Records(records.ledger.add(context.row(month, 0), parts_topped_up=parts), stock, notes)


def _count_holding(context: Context, month: Month, records: Records) -> Records:
    if records.stock is None:
        return records
    stock, part_days = spares.close_month(records.stock, month)
    return Records(
        records.ledger.add(context.row(month, 0), part_days=part_days), stock, records.journal
    )
