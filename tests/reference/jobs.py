"""An open job, and what it waits for."""

from dataclasses import dataclass

from tests.reference.clock import NEVER

ASSET_REPAIR, TURBINE_REPAIR, PLANNED = range(3)


@dataclass(eq=False, slots=True)
class Job:
    priority: int
    """Its class, from those above."""
    spec: object
    """Its section of the scenario."""
    minutes_left: int
    opened: int
    unit: object = None
    group: object = None
    component: str | None = None
    imperfect: bool = False
    months: list | None = None
    """The campaign of a service or planned outage."""

    defect: object = None
    """The terms of the defect that it is to cure."""
    replaces: bool = False
    is_false_alarm: bool = False
    is_retrofit: bool = False
    bill: float = 0
    refund: float = 0
    """What a retrofit or work on a defect costs when it is done, and the maker's part of that."""
    ended: int | None = None
    in_batch: bool = False
    store: object = None
    claim: object = None
    on_stockout_downtime: bool = False
    part_wait_ends: int = 0
    vessel_wait_ends: int = 0
    weather_wait_ends: int = 0

    cause: str | None = None
    """What it is doing in this step, as a cause of downtime."""
    progressing: bool = False
    flown_until: int | None = None
    worked_until: int | None = None
    is_dropped: bool = False
    call: object = None
    """The trip to port that it leads."""
    ends_with_call: bool = False
    is_unmoored: bool = False
    wants_vessel_to: tuple = ("stay", "come")

    @property
    def has_started(self):
        return self.worked_until is not None

    @property
    def has_left_turbine_stopped(self):
        if self.call:
            return self.is_unmoored
        return self.has_started and self.spec.work is not None and self.spec.work.stays_stopped

    def is_in_season(self, month):
        return self.months is None or month in self.months or self.has_left_turbine_stopped

    def held_by(self, now, vessel_on_hire=True):
        """Why it cannot start, whatever the crews and the sea; None if it can."""
        if self.in_batch:
            return "batch"
        if now < self.part_wait_ends:
            return "part"
        if self.claim and not self.claim.filled and not self.on_stockout_downtime:
            return "part"
        if now < self.vessel_wait_ends or not vessel_on_hire:
            return "mobilisation"
        if now < self.weather_wait_ends:
            return "weather"
        if self.spec.work and self.unit and now < self.unit.back_at:
            return "tow"
        return None

    def next_change(self, now):
        """For a job with `downtime_hours`: when it ends, or else when a drawn wait does."""
        if self.progressing:
            return now + self.minutes_left
        ends = (self.part_wait_ends, self.vessel_wait_ends, self.weather_wait_ends)
        return min((end for end in ends if end > now), default=NEVER)
