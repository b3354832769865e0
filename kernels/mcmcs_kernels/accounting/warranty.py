"""An availability warranty, settled at the end of each year.

Warranted availability is 1 - counted / (whole - excluded). A loss that is both counted and excluded
is treated as counted, so more downtime never raises the availability.
"""

from functools import reduce
from operator import or_
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import ledger
from mcmcs_kernels.accounting.ledger import Entries, Money, Sums
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MOST_YEARS, Month
from mcmcs_kernels.plan import WarrantyPlan
from mcmcs_kernels.primitives import get, put

BY_YEAR = ("warranted_availability", "breaches", "damages")
_AWAITING_A_TEAM = ("weather", "off_shift", "travel", "crew")
_ROUNDING = 1e-12


class Warranty(NamedTuple):
    """Each is a scalar, unless it says otherwise."""

    level: Array
    years: Array
    is_counted: Array
    """[account]"""
    excused: Array
    """[weather day]: the slots beyond the contract's limits of weather."""
    cumulative_unexcused: Array
    """[weather hour]: one turbine's hours or MWh within those limits, since the weather began."""
    hours_per_year: Array
    """Summed over the turbines."""
    potential_mwh: Array
    """[weather year, whole or the lifetime's last], for the farm."""
    damages_per_share: Array
    damages_per_mwh: Array
    cap: Array


class Record(NamedTuple):
    counted: Array
    """[account]: hours or MWh, up to the last year's end."""
    by_year: Entries
    """Each of `BY_YEAR`."""
    capped_years: Array
    excluded_share: Array
    """Summed over the years of the term."""


def initial_record(accounts: int) -> Record:
    zero = jnp.float64(0)
    by_year = {name: jnp.zeros(MOST_YEARS) for name in BY_YEAR}
    return Record(jnp.zeros(accounts), by_year, zero, zero)


def counted_slots(
    terms: Warranty, weather_day: Array, account: Array, at_port: Array, by_cause: dict[str, Array]
) -> Array:
    """The slots in which a job's outage counts against the warranty, given each slot's cause.

    Weather is judged by the contract's limits, so a less seaworthy vessel excuses nothing.
    Nor does a storm at sea excuse a night at the quay.
    """
    awaits_team = reduce(or_, (by_cause.get(cause, 0) for cause in _AWAITING_A_TEAM))
    excusable = jnp.where(at_port, by_cause.get("weather", 0), awaits_team)
    excused = get(terms.excused, weather_day) & excusable
    return jnp.where(get(terms.is_counted, account), ~excused, 0)


def settle_year(
    plan: WarrantyPlan, terms: Warranty, money: Money, month: Month, sums: Sums, record: Record
) -> tuple[Sums, Record]:
    """A contractor's damages are shared among the accounts in proportion to counted losses."""
    lost_entry = "lost_mwh" if plan.by_energy else "downtime_hours"
    entry = "counted_loss" if plan.books_counted_losses else lost_entry
    so_far = sums.totals.column(entry) * get(terms.is_counted)
    by_account = so_far - record.counted
    counted = by_account.sum()
    excluded = jnp.maximum(get(sums.by_year[lost_entry], month.year) - counted, 0)
    # A run may end within a year, which is then settled in proportion.
    of_year = month.days_of_year_gone / DAYS_PER_YEAR
    potential_mwh = get(terms.potential_mwh, month.weather_year, of_year < 1)
    hours, cap = get(terms.hours_per_year) * of_year, get(terms.cap) * of_year
    whole = jnp.maximum(potential_mwh if plan.by_energy else hours, _ROUNDING)
    covered = whole - excluded
    availability = jnp.where(counted > _ROUNDING * whole, 1 - counted / covered, 1).clip(0)

    is_in_term = month.year < get(terms.years)
    shortfall = get(terms.level) - availability
    is_breach = is_in_term & (shortfall > _ROUNDING)
    mwh_per_share = covered if plan.by_energy else potential_mwh
    owed = get(terms.damages_per_share) * of_year + get(terms.damages_per_mwh) * mwh_per_share
    owed *= is_breach * shortfall
    damages = jnp.minimum(owed, cap) * get(money.cost_factor, month.year)
    if plan.is_a_cost:

        def entries_of(account: Array) -> Entries:
            share = damages * get(by_account, account) / jnp.maximum(counted, _ROUNDING)
            return {"cost_warranty": share, "direct_cost": share}

        sums = ledger.add_entries(sums, entries_of, money, month)
    figures = zip(BY_YEAR, (availability, is_breach, damages), strict=True)
    return sums, Record(
        so_far,
        {name: put(record.by_year[name], figure, month.year) for name, figure in figures},
        record.capped_years + (owed > cap),
        record.excluded_share + is_in_term * excluded / whole,
    )


def at_end(terms: Warranty, record: Record) -> Entries:
    """The shares are means over the years of the term."""
    years, yearly = get(terms.years), record.by_year
    is_in_term = jnp.arange(MOST_YEARS) < years
    return {
        "warranted_availability": (yearly["warranted_availability"] * is_in_term).sum() / years,
        "breaches": yearly["breaches"].sum() / years,
        "damages": yearly["damages"].sum(),
        "capped_years": record.capped_years / years,
        "excluded_share": record.excluded_share / years,
    }
