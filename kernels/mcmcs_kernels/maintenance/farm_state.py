"""The state of a farm that is stepped day by day."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event, Journal, note
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Records
from mcmcs_kernels.logistics.crews import Workforce
from mcmcs_kernels.logistics.port import Harbour
from mcmcs_kernels.reliability.ageing import Clocks


class Today(NamedTuple):
    month: Month
    day: Array

    @property
    def weather_day(self) -> Array:
        return self.day + self.month.days_to_weather

    @property
    def first_slot(self) -> Array:
        return self.day * SLOTS_PER_DAY


class FarmState(NamedTuple):
    jobs: Sheet
    """See `jobs.blank`."""
    machines: Sheet
    """By turbine, and then by unit of the assets: `up_slot`, from which it can fail again, and
    `visit`, the number of the visit that its latest failure belongs to."""
    streams: Sheet
    """By stream: the `index` and `slot` of the next candidate, and the `position` after the
    drawn ones."""
    candidates: Array
    """[stream, block]: the drawn ones, packed."""
    lost: Array
    """[turbine, loss level]: today's slots that are already booked, stamped with the day."""
    counted: Array | None
    """The same, of the losses that count against a warranty."""
    failed_units: Array | None
    """By redundant asset group, today. See `slot_counts`."""
    free: Workforce | None
    """Under planned dispatch, only the technicians."""
    in_use: Array | None
    """See `stints.none_in_use`."""
    fleet: Sheet | None
    """See `charters.start`."""
    callers: Array | None
    """See `hiring.no_callers`."""
    harbour: Harbour | None
    clocks: Clocks | None
    visits: Sheet | None
    """One row: the `number` of visits for failures, the `held_jobs`, the `last_slot` of such a
    visit, and the `interval_slot` of the next scheduled one."""
    records: Records

    def with_records(self, records: Records) -> "FarmState":
        return self._replace(records=records)

    def with_ledger(self, ledger: Sheet) -> "FarmState":
        return self.with_records(self.records._replace(ledger=ledger))

    def with_journal(self, journal: Journal | None) -> "FarmState":
        return self.with_records(self.records._replace(journal=journal))

    def noted(self, event: Array | Event, slot: Array, kind: Array, unit: Array) -> "FarmState":
        row = (event, slot * MINUTES_PER_SLOT, kind, unit)
        return self.with_journal(note(self.records.journal, jnp.bool_(True), *row))

    def booked(self, row: Array | int, **amounts: ArrayLike) -> "FarmState":
        return self.with_ledger(self.records.ledger.add(row, **amounts))
