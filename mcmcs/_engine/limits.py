"""What a run may ask for."""

from numbers import Integral, Real

from mcmcs._engine.runner import squares_key
from mcmcs._errors import InputError

DEFAULT_LIFETIMES = 1000
MAX_LIFETIMES = 10_000_000


def whole_number(value: float | None, name: str) -> int | None:
    """A count that may be written as 1e3."""
    if value is None:
        return None
    if isinstance(value, bool) or not (isinstance(value, Real) and value % 1 == 0):
        raise InputError(f"{name}: should be a whole number; found {value!r}")
    return int(value)


def check_run(lifetimes: float | None, seed: int, precision: float | None = None) -> int | None:
    """Gives `lifetimes` back as an integer."""
    count = whole_number(lifetimes, "lifetimes")
    if count is not None and not 1 <= count <= MAX_LIFETIMES:
        raise InputError(f"lifetimes: should be from 1 to {MAX_LIFETIMES:,}; found {lifetimes!r}")
    if precision is not None and not 0 < precision < 1:
        raise InputError(f"precision: should be between 0 and 1, as 0.001 is; found {precision!r}")
    squares_key(seed)
    return count


def check_trace(lifetime: int) -> None:
    if not (isinstance(lifetime, Integral) and 0 <= lifetime < MAX_LIFETIMES):
        raise InputError(f"trace: should be a lifetime from 0 to {MAX_LIFETIMES - 1:,}")
