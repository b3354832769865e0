"""One lifetime, month by month: weather, top-up, the month's jobs, and the sums."""

from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import journal
from mcmcs_kernels.accounting.ledger import HEADLINES, Entries, priced
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY, Month, month_at
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Plan, Policy, Records, Tables
from mcmcs_kernels.loops import day_by_day, event_to_event
from mcmcs_kernels.native import once
from mcmcs_kernels.primitives import for_range, get, put, share_buffers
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
    draws = once(lifetime_draws(key, lifetime))
    rate_draws = tables.hazards.mean_gap.shape[0]
    rules = spares.pack_rules(tables.store, policy.max_stock, policy.reorder_at)
    ages: Any = None
    if plan.has_preventive:
        terms = (policy.thresholds, policy.interval_is_imperfect)
        ages = ageing.thresholds(tables.lives, plan.turbines, *terms)
    own = (policy, lifetime % rate_draws, rules, ages, _weather_years(plan, tables, draws))
    policy, rate_draw, rules, ages, weather_years = share_buffers(own)
    context = Context(plan, tables, policy, draws, rate_draw, rules, ages)
    engine: Any = day_by_day if plan.day_by_day else event_to_event

    def run_month(number: Array, state: tuple[Any, Records]) -> tuple[Any, Records]:
        month = month_at(tables.month_starts, weather_years, number)
        farm, records = engine.run_month(
            context, month, state[0], _top_up(context, month, state[1])
        )
        return farm, _count_holding(context, month, records)

    def run_year(year: Array, state: tuple[Any, Records, Array]) -> tuple[Any, Records, Array]:
        farm, records = for_range(year * 12, year * 12 + 12, run_month, state[:2])
        entries = priced(records.ledger, tables.prices)
        so_far = jnp.stack([once(entries[name].sum(axis=0)).sum() for name in HEADLINES])
        return farm, records, put(state[2], so_far, year + 1)

    records = Records(
        Sheet.blank(12 * plan.accounts, engine.ledger_entries(plan), float),
        spares.start(plan.accounts, plan.stock_days) if plan.stock_days else None,
        journal.blank(plan.journal_rows),
    )
    state = (engine.start(context), records, jnp.zeros((plan.years + 1, len(HEADLINES))))
    farm, records, cumulative = for_range(0, plan.years, run_year, state)
    entries, at_end = priced(records.ledger, tables.prices), engine.at_end(plan, farm)
    if records.stock is not None:
        at_end["stock_position"] = spares.positions(records.stock)
    return Outcome(
        totals={name: values.sum(axis=0) for name, values in entries.items()},
        by_month={name: entries[name] for name in HEADLINES},
        by_year=dict(zip(HEADLINES, jnp.diff(cumulative, axis=0).T, strict=True)),
        weather_years=get(weather_years),
        at_end=at_end,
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
