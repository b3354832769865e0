"""The kinds of job: repairs, campaigns of scheduled work, and the work that prevents failures."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from mcmcs._calendar import Horizon
from mcmcs._scenario.defects import Defect, FalseAlarm
from mcmcs._scenario.logistics import Job, Service
from mcmcs._scenario.plant import Component, Preventive, Retrofit, Waits
from mcmcs._scenario.values import Downtime, Duration
from mcmcs._system.plant import SharedAsset
from mcmcs._system.store import Part
from mcmcs._system.transport import HELICOPTER, Transport

ALL_MONTHS = tuple(range(1, 13))


@dataclass(frozen=True, eq=False)
class CrewWork:
    """What a job needs of the technicians."""

    hours: Duration
    technicians: int
    vessels: tuple[Transport, ...]
    """Those that can serve it, in order of preference."""
    transports: tuple[Transport, ...]
    """Those vessels or else the road, with the helicopter before or after them if it may fly."""
    ways: tuple[Transport, ...]
    """The same within the task's own limits, if it has any. Its windows are those of these."""
    months: tuple[int, ...]
    """Those in which it may be worked on, from 1."""
    priority: int = 0
    unbroken: bool = False
    stays_stopped: bool = False
    at_port: bool = False
    calls_vessel: bool = True
    flies_freely: bool = False
    """The helicopter is a choice like any vessel, and does not wait for weather that stops them."""

    @property
    def may_fly(self) -> bool:
        return any(each.key == HELICOPTER for each in self.transports)

    @property
    def may_charter(self) -> bool:
        return any(vessel.hire for vessel in self.vessels)

    @property
    def asks_daily(self) -> bool:
        """Whether it may have to say that it wants a vessel."""
        return self.may_charter or any(vessel.transit_days for vessel in self.vessels)

    @property
    def keeps_team(self) -> bool:
        """Whether, once it has started, it goes before all work that has not."""
        return self.stays_stopped or self.unbroken or self.at_port

    @property
    def takes_any_team(self) -> bool:
        """Whether it gets a team on just the same days as another job of its kind would."""
        return not (self.unbroken or self.asks_daily)


@dataclass(frozen=True, eq=False)
class JobKind:
    key: str
    """Such as `components.gearbox.preventive`."""
    name: str
    """Of its account. All work on a component shares that component's."""
    given: Job
    asset: SharedAsset | None
    """None for work on a turbine."""
    copies: int
    """The turbines, or the asset's units or groups, that can have it open."""
    work: CrewWork | None
    part: Part | None
    parts_per_job: int
    cost: float
    """Of each job, besides its parts."""

    @property
    def hours(self) -> Downtime:
        """Hands-on hours, or the downtime of a job that needs nobody."""
        return self.work.hours if self.work else self.given.downtime_hours or 0

    @property
    def parts_cost(self) -> float:
        """Of each job, with new parts at their ordinary price."""
        return self.parts_per_job * self.part.price if self.part else 0

    @property
    def takes_stock(self) -> bool:
        return self.part is not None and self.part.stock is not None

    @property
    def output_lost(self) -> float:
        """The share of its turbine's or unit's output that is lost while the job waits."""
        return 0

    @property
    def stops_machine(self) -> bool:
        return self.output_lost == 1

    @property
    def waits(self) -> Waits | None:
        return None

    @property
    def is_valued_if_undone(self) -> bool:
        """False where the model itself shows what it costs to leave it."""
        return True

    @property
    def calls_vessel_alone(self) -> bool:
        """Whether one such job calls a chartered vessel, whatever the threshold."""
        return False


@dataclass(frozen=True, eq=False)
class Repair(JobKind):
    given: Component
    part: Part
    needs_visit: bool
    """It waits for a visit under the `maintenance` policy."""
    rate_factors: np.ndarray
    """[year]: what its hazard is multiplied by, the farm's own factor included."""
    serial_rate_per_year: float
    """What its serial defect adds to a turbine's failures, on average over the run."""

    @cached_property
    def mean_rate_factor(self) -> float:
        return float(self.rate_factors.mean())

    @property
    def changes_with_age(self) -> bool:
        return bool(self.given.life or self.serial_rate_per_year or np.ptp(self.rate_factors))

    @cached_property
    def waits(self) -> Waits | None:
        return _beside_store(self.given.waits, self.takes_stock)

    @property
    def output_lost(self) -> float:
        return self.given.output_lost

    @property
    def calls_vessel_alone(self) -> bool:
        return self.asset is not None

    @property
    def exposure(self) -> float:
        """What its rate is multiplied by for the farm: its copies, or kilometres of cable."""
        return self.asset.exposure * self.asset.given.units if self.asset else self.copies


@dataclass(frozen=True, eq=False)
class Campaign(JobKind):
    """A service of every turbine, or a planned outage of every group of an asset."""

    given: Service
    due_months: range
    """Those in which it opens, from 0 for that of the first day."""
    is_overdue: bool
    """By `start.last_done` it should have opened already, and so it opens on the first day."""

    @property
    def is_valued_if_undone(self) -> bool:
        return not self.given.finds or self.given.longest_interval_months is not None

    @property
    def months_allowed(self) -> int:
        """From its opening to the end of its last month, or until it is due again."""
        first, *_ = months = self.given.months
        span = 12 if self.given.every_months else 1 + max((month - first) % 12 for month in months)
        return min(span, self.due_months.step)


def due_months(service: Service, horizon: Horizon, last_done: date | None) -> tuple[range, bool]:
    """Also gives whether it is overdue on the first day."""
    period, months = service.period_months, horizon.whole_months
    opening = service.months[0] - 1 - horizon.first_month_of_year
    if last_done:
        done = horizon.month_of(last_done)
        has_season = not service.every_months and len(set(service.months)) < 12
        first = done - has_season * ((done - opening) % 12) + period
    elif period < 12 and service.first_year == 1:  # it goes on from before the first day
        first = opening - 12 * horizon.years_before
    else:
        years_to_go = service.first_year - 1 - horizon.years_before
        first = 12 * years_to_go + months.start + (opening - months.start) % 12
    is_late = first < months.start
    first = months.start + (first - months.start) % period if is_late else first
    return range(first, months.stop, period), is_late and last_done is not None


@dataclass(frozen=True, eq=False)
class RetrofitJob(JobKind):
    given: Retrofit


@dataclass(frozen=True, eq=False)
class PreventiveJob(JobKind):
    """What a `maintenance` policy does to an ageing component."""

    given: Preventive


@dataclass(frozen=True, eq=False)
class DefectJob(JobKind):
    """The preventive work that a defect brings once it is found."""

    given: Preventive
    repair: Repair
    defect: Defect

    @property
    def replaces(self) -> bool:
        """It takes the repair's parts, and so leaves the component as new."""
        return self.part is self.repair.part

    @cached_property
    def waits(self) -> Waits | None:
        if self.given.waits is None and self.replaces and self.repair.waits:
            return Waits(part_hours=self.repair.waits.part_hours)
        return _beside_store(self.given.waits, self.takes_stock)

    @property
    def output_lost(self) -> float:
        return self.defect.output_lost

    @property
    def stops_machine(self) -> bool:
        """Its turbine can still fail in other ways, so that stopping it prevents nothing else."""
        return False

    @property
    def is_valued_if_undone(self) -> bool:
        return False


@dataclass(frozen=True, eq=False)
class FalseAlarmJob(JobKind):
    given: FalseAlarm


def _beside_store(waits: Waits | None, takes_stock: bool) -> Waits | None:
    """A stocked part comes from the store, and so has no wait of its own."""
    return waits.model_copy(update={"part_hours": 0}) if waits and takes_stock else waits
