"""What `lifetime.py` asks of a time loop. Each loop is a module with these functions."""

from typing import Protocol, Self, TypeVar

from jax import Array

from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.plan import Plan


class LoopState(Protocol):
    """A tree of arrays, of which the caller sees only the ledger, the stock and the journal."""

    @property
    def records(self) -> Records: ...

    def with_records(self, records: Records) -> Self: ...


State = TypeVar("State", bound=LoopState)


class TimeLoop(Protocol[State]):
    def start(self, context: Context, month: Month, records: Records) -> State:
        """The farm as its first month begins."""

    def run_month(self, context: Context, month: Month, farm: State) -> State:
        """The farm at the month's end, with all that fell in the month booked."""

    def at_end(self, plan: Plan, farm: State) -> dict[str, Array]:
        """This loop's closing entries, by their declared names."""
