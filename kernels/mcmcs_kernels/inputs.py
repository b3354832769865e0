"""What a lifetime is given.

The `Plan` is static: sizes, and switches for the features in use. `Tables` and `Policy` are traced,
so changing a rate, a price or a stock level compiles nothing.

A *kind* is a kind of job. Kinds are in the order: turbine components, asset components, services,
planned outages, and then one preventive kind for each ageing component.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Journal
from mcmcs_kernels.accounting.ledger import Money, Prices
from mcmcs_kernels.accounting.warranty import Warranty, WarrantyPlan
from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.logistics.access import Transports
from mcmcs_kernels.logistics.charters import Charters
from mcmcs_kernels.logistics.port import Port, PortPlan
from mcmcs_kernels.primitives import get
from mcmcs_kernels.randomness import Draws
from mcmcs_kernels.reliability.ageing import Lives, Thresholds
from mcmcs_kernels.reliability.durations import Durations, Family
from mcmcs_kernels.reliability.failures import Block, Hazards, draw_block
from mcmcs_kernels.store.shelves import Stock
from mcmcs_kernels.store.terms import Store, StorePlan


class Plan(NamedTuple):
    turbines: int
    years: int
    accounts: int
    families: tuple[Family, ...]
    store: StorePlan | None
    """None without spares."""
    day_by_day: bool
    block: int = 0
    """Candidates drawn at a time, a power of two from 8. Results do not depend on it."""
    job_places: int = 0
    machines: int = 0
    """Turbines, and then the units of the assets."""
    asset_groups: int = 0
    redundant_groups: int = 0
    """Those that have a unit to spare."""
    port: PortPlan | None = None
    warranty: WarrantyPlan | None = None
    campaign_kinds: tuple[int, int] = (0, 0)
    """The range of kinds that are services or planned outages."""
    ageing_components: int = 0
    has_crews: bool = False
    has_planned_dispatch: bool = False
    vessel_choices: int = 1
    """The longest list of vessels that a job may use."""
    has_own_crews: bool = False
    has_out_of_hours_pay: bool = False
    has_halts: bool = False
    """Some derated turbine is stopped for work."""
    has_long_stops: bool = False
    """Some job keeps its turbine stopped from the start of work to its end."""
    chartered_transports: tuple[int, ...] = ()
    has_set_dates: bool = False
    has_downtime_thresholds: bool = False
    has_extensions: bool = False
    has_helicopter: bool = False
    has_unbroken_work: bool = False
    has_waits: bool = False
    has_derating: bool = False
    has_visits: bool = False
    has_preventive: bool = False
    has_preventive_jobs: bool = False
    """Some preventive work takes time or a stocked part, and so cannot be done on the spot."""
    journal_rows: int = 0

    @property
    def has_spares(self) -> bool:
        return self.store is not None

    @property
    def has_charters(self) -> bool:
        return bool(self.chartered_transports)

    @property
    def has_jobs_that_keep_teams(self) -> bool:
        has_such_jobs = self.has_long_stops or self.has_unbroken_work or self.port is not None
        return self.has_planned_dispatch and has_such_jobs

    @property
    def books_counted_losses(self) -> bool:
        return self.warranty is not None and self.warranty.books_counted_losses

    @property
    def has_campaigns(self) -> bool:
        return self.campaign_kinds[0] < self.campaign_kinds[1]


class Kinds(NamedTuple):
    """Each is by kind."""

    account: Array
    copies: Array
    """Turbines, units or groups that can have the job."""
    first_job: Array
    first_machine: Array
    on_asset: Array
    units_per_group: Array
    first_group: Array
    first_redundant_group: Array
    units_to_cut: Array
    """Failed units that cut an asset group's output."""
    loss_level: Array
    """The last of `loss_steps` that the job takes."""
    stops: Array
    """The failure keeps its turbine or unit from failing again."""
    runs_on: Array
    """Output is lost only to the work, and not to the wait for it."""
    halts: Array
    """The work stops a turbine that is only derated."""
    stays_stopped: Array
    at_port: Array
    needs_visit: Array
    clock: Array
    """Position among the ageing components, or -1."""
    transport: Array
    """The first choice."""
    transports: Array
    """[kind, choice]: its vessels and then the helicopter, filled up with `NO_TRANSPORT`."""
    rank: Array
    """Higher goes first in the day's plan."""
    keeps_team: Array
    """Once started, it goes before every job that does not."""
    calls_alone: Array
    """It calls a chartered vessel whatever the threshold."""
    technicians: Array
    places: Array
    may_fly: Array
    unbroken: Array
    work_months: Array
    """Bit m is set if work may go on in month m."""
    interchangeable: Array
    """If one such job gets no work today, none behind it does, and none asks for a vessel."""
    first_month: Array
    """Of the lifetime, in which a campaign opens."""
    period_months: Array
    cost: Array
    """Of a service, a planned outage or a replacement."""
    value_per_slot: Array
    """The wages and the lost revenue of a half hour's work."""
    hire_per_slot: Array
    value_if_skipped: Array


class Costs(NamedTuple):
    technician_day: Array
    out_of_hours_slot: Array
    """Of one technician."""
    visit: Array
    access: Array


class Tables(NamedTuple):
    month_starts: Array
    """[13]: days of the year."""
    month_of_day: Array
    """Tables by day have one more, for the candidates that fall past a year's end."""
    resample_weather: Array
    wind_class: Array
    """[weather day]"""
    cumulative_mwh: Array
    """[weather hour]"""
    cumulative_mwh_by_day: Array
    """Every 24th of those, which stay in the cache."""
    hazards: Hazards
    durations: Durations
    store: Store
    prices: Prices
    money: Money
    costs: Costs
    kinds: Kinds
    loss_steps: Array
    """Steps between the distinct shares of output that jobs can take. They sum to 1."""
    crew_size: Array
    transports: Transports | None
    """None without crews."""
    charters: Charters
    lives: Lives
    turbines_behind: Array
    """[asset group, first and end]"""
    rate_share: Array | None
    """[machine]: its rates, as a share of the highest among its asset's units."""
    port: Port | None
    warranty: Warranty | None


class Policy(NamedTuple):
    """The decisions. Lifetimes of one batch may each have their own."""

    max_stock: Array
    """[month, account]"""
    reorder_at: Array
    """[month, account]"""
    crews: Array
    """[month]"""
    craft: Array
    """[month, transport]: vessels of each type, and helicopters. Closed months ignore it."""
    charter_days: Array
    """[transport]"""
    request_threshold: Array
    """[transport]"""
    downtime_threshold: Array
    """[transport]: a share of the farm's output, for the charters that are called by it."""
    batch_size: Array
    interval_days: Array
    interval_is_imperfect: Array
    thresholds: Array
    """[running or failed turbine, imperfect or replace], as shares of the mean life."""
    age_reduction: Array


class Context(NamedTuple):
    """All that stays the same through one lifetime."""

    plan: Plan
    tables: Tables
    policy: Policy
    draws: Draws
    rate_draw: Array
    preventive_ages: Thresholds | None
    """None without preventive work."""

    def draw_block(self, stream: Array | int, month: Month, index: Array, position: Array) -> Block:
        rates = (self.tables.hazards, self.tables.wind_class, self.draws, get(self.rate_draw))
        return draw_block(*rates, stream, month, index + jnp.arange(self.plan.block), position)


class Records(NamedTuple):
    """The state that both time loops keep alike."""

    ledger: Sheet
    stock: Stock | None
    journal: Journal | None
