"""What a lifetime is given.

The `Plan` is static: sizes, and switches for the features in use. `Tables` and `Policy` are traced,
so changing a rate, a price, a stock level or the number of years compiles nothing. Each mechanism
declares its own part of the plan and of the tables, and has `ABSENT` for a table that it lacks.

These indices are kept apart, and tables lead from one to another:

- a *kind* of job: turbine components, asset components, services, planned outages, retrofits,
  work on defects, false alarms, and then one preventive kind for each ageing component;
- a *machine*: a turbine, or from `Plan.turbine_room` on a unit of an asset;
- a *job*: its row in the sheet of jobs;
- a *part* that is stocked;
- an *account* of the ledger;
- a *transport*, by which a team reaches its work, and a *way*: a transport within a task's limits.
"""

from typing import NamedTuple

from jax import Array

from mcmcs_kernels.accounting.assets import Assets
from mcmcs_kernels.accounting.journal import Journal
from mcmcs_kernels.accounting.ledger import Money, Prices
from mcmcs_kernels.accounting.losses import LossRules
from mcmcs_kernels.accounting.power import Power
from mcmcs_kernels.accounting.warranty import Warranty
from mcmcs_kernels.base.calendar import Calendar, Month
from mcmcs_kernels.base.sharing import Member, Network
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.logistics.access import Transports
from mcmcs_kernels.logistics.charters import Charters
from mcmcs_kernels.logistics.crews import Crews
from mcmcs_kernels.logistics.idling import Idling
from mcmcs_kernels.logistics.logbook import LogTerms
from mcmcs_kernels.logistics.port import Harbour, Port
from mcmcs_kernels.maintenance.lines import Lines, LineTerms
from mcmcs_kernels.maintenance.terms import Campaigns, Kinds, OpenJobs, UndoneWork, Visits
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, get
from mcmcs_kernels.randomness import Draws
from mcmcs_kernels.reliability.ageing import Lives, Thresholds
from mcmcs_kernels.reliability.defects import DefectTerms
from mcmcs_kernels.reliability.durations import Durations
from mcmcs_kernels.reliability.failures import Block, Hazards, draw_block
from mcmcs_kernels.reliability.serial import SerialDefects
from mcmcs_kernels.store.shelves import Stock
from mcmcs_kernels.store.terms import Deliveries, Store
from mcmcs_kernels.version_1.workforce import Seating


class FirstState(NamedTuple):
    """The farm as its first day begins."""

    jobs: Sheet
    lines: Lines
    machines: Sheet
    fleet: Sheet
    harbour: Harbour
    opening_stock: Array
    """[part]: the parts on hand, or -1 to fill up to `max_stock`. A new farm buys them."""
    stock_owned: Array
    """[part]: those on hand or on their way that are paid for, and that no open job needs."""
    deliveries: Deliveries
    open_jobs: OpenJobs
    mobilisation_day: Array
    """[transport]: on which a charter that is already called pays its mobilisation, or -1."""
    age_days: Array
    """The farm's."""
    age_slots: Array
    """[turbine, ageing component]"""


class Tables(NamedTuple):
    turbines: Array
    first_state: FirstState
    calendar: Calendar
    wind_class: Array
    """[weather day]"""
    power: Power
    hazards: Hazards
    durations: Durations
    lives: Lives
    serial: SerialDefects
    defects: DefectTerms
    kinds: Kinds
    lines: LineTerms
    losses: LossRules
    assets: Assets
    campaigns: Campaigns
    visits: Visits
    undone_work: UndoneWork
    store: Store
    crews: Crews
    transports: Transports
    idling: Idling
    seating: Seating
    charters: Charters
    log: LogTerms
    port: Port
    warranty: Warranty
    prices: Prices
    money: Money
    member: Member = ABSENT
    network: Network = ABSENT
    """This and `groups` are the hub's."""
    groups: tuple["Tables", ...] = ()
    """Those of like farms, with a leading axis of farms."""
    columns: "Policy" = ABSENT
    """Where a member's decisions stand on the last axis of each field of the portfolio's policy."""


class Policy(NamedTuple):
    """The decisions. Lifetimes of one batch may each have their own."""

    max_stock: Array
    """[month, part]"""
    reorder_at: Array
    """[month, part]"""
    crews: Array
    """[month]"""
    craft: Array
    """[month, transport]: vessels of each type, and helicopters. Closed months ignore it."""
    charter_days: Array
    """[transport]"""
    request_threshold: Array
    """[transport]"""
    downtime_threshold: Array
    """[transport]: the share of the farm's output whose loss calls a charter."""
    period_months: Array
    """[kind]: from one campaign to the next."""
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
    preventive_ages: Thresholds
    weather_years: Array
    """[year of the lifetime]"""
    hub: "Context" = ABSENT

    @property
    def farm_account(self) -> int:
        return self.plan.accounts - 1

    @property
    def port_account(self) -> int:
        return self.farm_account - bool(self.plan.portfolio)

    def craft_account(self, transport: Array | int) -> Array | int:
        """A hub has an account for each, before the port's, so that each can be split by use."""
        if not self.plan.portfolio:
            return self.farm_account
        return self.port_account - len(self.tables.charters.charter_index) + transport

    def shelf_of(self, part: Array) -> Array:
        member = self.tables.member
        return part if member is None else part + get(member.first_shelf)

    def account_of(self, kind: Array) -> Array:
        return get(self.tables.kinds.account, kind)

    def draw_block(self, stream: Array | int, month: Month, index: Array, position: Array) -> Block:
        rates = (self.tables.hazards, self.tables.wind_class, self.draws, get(self.rate_draw))
        return draw_block(*rates, stream, month, index, self.plan.block, position)


class Records(NamedTuple):
    """The part of the state that both time loops have."""

    ledger: Sheet
    stock: Stock
    journal: Journal | None
    benches: Array = ABSENT
    """[bench of the workshop]: the day on which it is next free."""
    depot: "Records" = ABSENT
    """While a site has its turn: the hub's, apart from the stock."""
