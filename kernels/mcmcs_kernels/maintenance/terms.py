"""The parts of the plan and of the tables that describe jobs, services and visits."""

from typing import NamedTuple

from jax import Array


class JobPlan(NamedTuple):
    rows: int
    """The heads of the lines, and then a row for each job that could be open at once."""
    opening_kinds: int
    """The kinds below this number can open a job. Any others are done on the spot."""
    lines: int
    machines: int
    has_waits: bool
    has_derating: bool
    has_interchangeable: bool
    has_plain_repairs: bool
    """Some repair of a turbine needs neither a team nor a visit."""
    has_open_at_start: bool


class Kinds(NamedTuple):
    """Each is by kind."""

    account: Array
    copies: Array
    """Turbines, units or groups that can have the job."""
    first_job: Array
    """A stopped machine cannot fail again, so the repairs that stop it share one row."""
    first_machine: Array
    stops_machine: Array
    """The failure keeps its turbine or unit from failing again."""
    line: Array
    line_once_started: Array
    """It differs for a job that keeps its team, which then goes before every job that does not."""
    interchangeable: Array
    """If one job of this kind gets no work today, nor will those behind it, so they are skipped."""
    cost: Array
    """The cost of a service, a planned outage, a retrofit or a replacement."""


class OpenJobs(NamedTuple):
    """The jobs that are open on the first day, oldest first. Each is by job, with room to spare."""

    in_use: Array
    """A scalar."""
    kind: Array
    unit: Array
    slots_left: Array
    """-1 to draw the whole job's."""
    has_started: Array
    needs_parts: Array
    has_old_units: Array
    """Its failed units are still to go to the workshop."""


class CampaignPlan(NamedTuple):
    """The range of kinds that are services or planned outages."""

    first_kind: int
    end_kind: int


class Campaigns(NamedTuple):
    """Each is by kind, unless it says otherwise."""

    first_month: Array
    """As `Month.number` counts."""
    first_draw: Array
    """Where its first turbine's random numbers start, within those of one round of campaigns."""
    draws_per_round: Array
    """A scalar."""


class UndoneWork(NamedTuple):
    """What work is worth if it is skipped, or still open at the end. Each is by kind."""

    value_per_slot: Array
    """The wages and the lost revenue of a half hour's work."""
    hire_per_slot: Array
    value_if_skipped: Array
    overdue_after_slots: Array
    is_valued: Array
    """False if leaving it undone costs failures instead."""


class VisitPlan(NamedTuple):
    in_use: bool
    has_preventive: bool
    has_preventive_jobs: bool
    """Some preventive work takes time or a stocked part, and so cannot be done on the spot."""


class Visits(NamedTuple):
    is_needed: Array
    """[kind]: its failures are held until there are enough for a visit."""
    cost: Array
    access_cost: Array
    """For each turbine that gets preventive work."""
