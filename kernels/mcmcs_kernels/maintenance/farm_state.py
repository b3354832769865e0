"""The state of a farm that is stepped day by day. A mechanism that it lacks is `ABSENT`."""

from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event, Journal, note
from mcmcs_kernels.accounting.losses import Losses
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Records
from mcmcs_kernels.logistics.port import Harbour
from mcmcs_kernels.logistics.technicians import Technicians
from mcmcs_kernels.maintenance.candidates import Candidates
from mcmcs_kernels.maintenance.lines import Lines
from mcmcs_kernels.reliability.ageing import Clocks
from mcmcs_kernels.reliability.defects import Defects
from mcmcs_kernels.reliability.serial import Serial
from mcmcs_kernels.version_1.workforce import Workforce


class Today(NamedTuple):
    month: Month
    day: Array

    @property
    def weather_day(self) -> Array:
        return self.day + self.month.days_to_weather

    @property
    def first_slot(self) -> Array:
        return self.day * SLOTS_PER_DAY

    @property
    def end_slot(self) -> Array:
        return self.first_slot + SLOTS_PER_DAY


class Job(NamedTuple):
    row: Array
    kind: Array
    unit: Array
    """Its turbine, or its unit or group within its asset."""


class FarmState(NamedTuple):
    jobs: Sheet
    """See `jobs.initial_jobs`."""
    lines: Lines
    machines: Sheet
    """By machine: `up_slot`, from which it can fail again, and `visit`, the number of the visit
    that its latest failure belongs to."""
    candidates: Candidates
    clocks: Clocks
    serial: Serial
    defects: Defects
    end_slots: Array
    """When each of the jobs that were open on the first day ended, or `NEVER`."""
    visits: Sheet
    """See `visits.initial_visits`."""
    losses: Losses
    failed_units: Array
    """See `assets.Cut`."""
    technicians: Technicians
    workforce: Workforce
    """Under half-hourly dispatch, in place of `technicians`."""
    craft_in_use: Array
    """See `stints.initial_use`."""
    fleet: Sheet
    """See `charters.initial_fleet`."""
    callers: Array
    """See `hiring.initial_callers`."""
    logbook: Array
    """See `logbook.blank`."""
    harbour: Harbour
    records: Records

    def with_records(self, records: Records) -> "FarmState":
        return self._replace(records=records)

    def with_journal(self, journal: Journal | None) -> "FarmState":
        return self.with_records(self.records._replace(journal=journal))

    def with_losses(self, **fields: Array) -> "FarmState":
        return self._replace(losses=self.losses._replace(**fields))

    def with_harbour(self, **fields: Any) -> "FarmState":
        return self._replace(harbour=self.harbour._replace(**fields))

    def noted(self, event: Array | Event, slot: Array, kind: Array, unit: Array) -> "FarmState":
        row = (event, slot * MINUTES_PER_SLOT, kind, unit)
        return self.with_journal(note(self.records.journal, jnp.bool_(True), *row))

    def booked(self, account: Array | int, **amounts: ArrayLike) -> "FarmState":
        ledger = self.records.ledger.add(account, **amounts)
        return self.with_records(self.records._replace(ledger=ledger))
