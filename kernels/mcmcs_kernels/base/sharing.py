"""What a farm of a portfolio shares with the others, and where it stands among them.

The *hub* owns all that is shared, and pays for it. It keeps its books as a farm without turbines.
A shared craft has the same number among the transports of the hub and of every farm.
"""

from typing import NamedTuple

from jax import Array

from mcmcs_kernels.primitives import integer


class Sharing(NamedTuple):
    """Static. A farm that stands alone shares nothing."""

    crews: bool = False
    craft: tuple[int, ...] = ()
    roaming: tuple[tuple[int, int], ...] = ()
    """Each craft that takes days to move, and the one that it moves with: itself or its mother."""
    port: bool = False

    @property
    def is_in_turn(self) -> bool:
        """Whether its jobs take turns with those of other farms."""
        return bool(self.crews or self.craft or self.port)

    def has_craft(self, transport: Array) -> Array:
        return _is_among(self.craft, transport)

    def roams(self, transport: Array) -> Array:
        return _is_among(tuple(craft for craft, _ in self.roaming), transport)


class Member(NamedTuple):
    """Scalars, unless they say otherwise."""

    stream: Array
    """Added to the counter of its random numbers."""
    first_day: Array
    """On the portfolio's calendar, in whole years. Its own days count from it."""
    first_month: Array
    """The position of its first month in that calendar."""
    place: Array
    first_shelf: Array
    """All the stores keep their parts in one `Stock`."""
    depot_part: Array
    """[part]: the depot's number for it, if the farm has a site store."""


class Network(NamedTuple):
    """The hub's view of its farms."""

    first_day: Array
    """[farm]"""
    end_day: Array
    """[farm]"""
    turbines: Array
    """[farm]"""
    site_shelf: Array
    """[farm, depot part]: its shelf at that farm's site store, or -1."""
    shipping_days: Array
    """[farm, depot part]: on average."""
    transit_days: Array
    """[transport]"""
    transit_cost: Array
    """[transport]"""
    jobs_per_craft: Array
    """[transport]: how many waiting jobs keep one craft busy."""


def _is_among(transports: tuple[int, ...], transport: Array) -> Array:
    return (integer(sum(1 << each for each in transports)) >> transport) & 1 == 1
