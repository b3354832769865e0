"""Figures and names in sentences, which take fewer digits than tables do."""

import math
from collections.abc import Iterable

from mcmcs._results.figures import figure, signed

# For a normal spread, the 10th and 90th percentiles' standard error over the mean's.
PERCENTILE_ERROR = 1.71
_SCALES = ((1e9, " billion"), (1e6, " million"))


def brief(value: float, stderr: float | None = None, digits: int = 3) -> str:
    """At most this many digits, and none past the standard error."""
    if not value or not math.isfinite(value):
        return figure(value)
    last_digit = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    return figure(value, stderr if stderr and stderr > last_digit else 2 * last_digit)


def percent(share: float, stderr: float | None = None, digits: int = 3) -> str:
    # Near 100%, what matters is the little that is missing.
    digits += 0.99 < share < 1
    return f"{brief(100 * share, 100 * (stderr or 0), digits)}%"


def share_of(part: float, whole: float) -> str:
    if not whole:
        return ""
    return "<1%" if 0 < part / whole < 0.005 else f"{part / whole:.0%}"


def chance(share: float, is_estimate: bool = False) -> str:
    """Never rounded to none or all. An estimate is never shown as certain."""
    if not math.isfinite(share):
        return "–"
    if share > 0.99 and (share < 1 or is_estimate):
        return "over 99%"
    return "under 1%" if share < 0.01 and (share > 0 or is_estimate) else f"{share:.0%}"


def large(value: float, stderr: float | None = None) -> str:
    size, word = next((scale for scale in _SCALES if abs(value) >= scale[0]), (1, ""))
    return brief(value / size, (stderr or 0) / size) + word.replace(" ", "\N{NO-BREAK SPACE}")


def money(currency: str, value: float, stderr: float | None = None) -> str:
    return f"{currency}\N{NO-BREAK SPACE}{large(value, stderr)}"


def change(value: float, stderr: float | None, digits: int = 3) -> str:
    return signed(brief(value, stderr, digits))


def money_scale(currency: str, values: Iterable[float]) -> tuple[float, str]:
    """What to divide by to keep figures short, and the unit that they are then in."""
    largest = max((abs(value) for value in values), default=0)
    size, word = next((s for s in (*_SCALES, (1e3, " thousand")) if largest >= 2 * s[0]), (1, ""))
    return size, currency + word


def given(value: float) -> str:
    """An input, as it was given."""
    return f"{value:,.10g}"
