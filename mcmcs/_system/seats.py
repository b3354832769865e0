"""Where a farm or a hub stands in its portfolio."""

from typing import NamedTuple


class Seat(NamedTuple):
    """The default is that of a farm on its own."""

    name: str = ""
    shared: tuple[str, ...] = ()
    """As `Member.shared`. The hub has all that any farm shares."""
    place: int = 0
    places: int = 1
    first_year: int = 0
    hub_vessels: tuple[str, ...] = ()
    turbine_room: int = 0
    """The most turbines that any of the farms has, so that like farms can share their code."""
