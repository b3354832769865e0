"""Several farms, and what they share."""

from copy import deepcopy
from json import dumps
from typing import Annotated, Any

from pydantic import Field

from mcmcs._scenario.economics import Economics
from mcmcs._scenario.layout import Layout
from mcmcs._scenario.logistics import Crews, Helicopter, Service, Vessel
from mcmcs._scenario.maintenance import Maintenance
from mcmcs._scenario.plant import Asset, Component, Farm, Turbine
from mcmcs._scenario.port import Port
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.section import Section
from mcmcs._scenario.start import Start
from mcmcs._scenario.store import Spares
from mcmcs._scenario.table_files import PartsList
from mcmcs._scenario.top_level import TopLevel, horizon_of
from mcmcs._scenario.values import NUMERIC
from mcmcs._scenario.warranty import Warranty
from mcmcs._scenario.weather import Weather

MAX_FARMS = 50
SHARED_START_KEYS = ("stock", "on_order", "in_workshop", "charters")
"""Keys of the top level's `start` that no farm takes, since they are of what is shared."""
RESOURCES = ("crews", "vessels", "helicopter", "port", "spares")
DEPOT = "depot"


class FarmEntry(Farm):
    """One farm of a portfolio. It has the keys of `farm`, and any of these sections.

    A section that describes a farm is laid over that of the top level, as by `extends`. Crews, a
    type of vessel, a helicopter or a port is the farm's own, with the top level's keys as defaults.
    """

    place: str | None = Field(default=None, coerce_numbers_to_str=True)
    """Farms with the same place have a shared vessel together. The farm's own name if left out."""
    tow_hours: Annotated[float, Field(ge=0.5, le=720), NUMERIC] | None = None
    """To a shared port, in place of `port.tow_hours`."""
    farm: Farm | None = None
    """Its keys may also stand directly under the farm's name."""
    turbine: Turbine | None = None
    weather: Weather | None = None
    components: dict[str, Component] = {}
    """Failure modes to add or change. Null removes one."""
    rate_draws: str | None = None
    """A file of posterior rates."""
    assets: dict[str, Asset] = {}
    """The same for shared assets."""
    layout: Layout | None = None
    services: dict[str, Service] = {}
    """The same for services."""
    spares: Spares | None = None
    """Below a shared `spares`, a site store, whose `lead_time_days` is the time from the depot."""
    parts_list: PartsList | None = None
    crews: Crews | None = None
    vessels: dict[str, Vessel] = {}
    """Its own types of vessel."""
    helicopter: Helicopter | None = None
    port: Port | None = None
    maintenance: Maintenance | None = None
    warranty: Warranty | None = None
    economics: Economics | None = None
    start: Start | None = None


class PortfolioFile(TopLevel):
    """The keys of a file that has `farms`."""

    farms: dict[str, FarmEntry] = Field(default={}, max_length=MAX_FARMS)
    """The farms of a [portfolio](portfolios.md), by name."""


class Member(Section):
    """A farm of a portfolio."""

    scenario: Scenario
    """Whole, with what it shares written in as if it were its own."""
    shared: tuple[str, ...]
    """Dotted keys, such as `crews` and `vessels.jack_up`. With `spares`, it has a site store."""
    place: str
    first_year: int
    """Years from the portfolio's first day to its own."""


class Portfolio(Scenario):
    """Its own sections are those of the *hub*: a farm that owns all that is shared, lasts as long
    as the farms do, and has one idle component for each part in the depot."""

    farms: dict[str, Member]
    """In the order of their names, so that the order in the file changes nothing."""
    given: dict[str, Any]
    """The file's plain data, from which all the rest follows."""

    def model_dump(self, **_: Any) -> dict[str, Any]:
        return deepcopy(self.given) | {"name": self.name}

    def model_dump_json(self, **_: Any) -> str:
        return dumps(self.model_dump(), default=str)


def farms_of(scenario: Scenario) -> list[Scenario]:
    """A single farm is a portfolio of one."""
    if isinstance(scenario, Portfolio):
        return [each.scenario for each in scenario.farms.values()]
    return [scenario]


def mean_turbines(scenario: Scenario) -> float:
    """Over the whole run, in which some farms may open late or close early."""
    days = sum(each.farm.turbines * horizon_of(each).days for each in farms_of(scenario))
    return (
        days / horizon_of(scenario).days
        if isinstance(scenario, Portfolio)
        else scenario.farm.turbines
    )


def listed_order(scenario: Scenario) -> list[str]:
    """The farms' names as the file has them, which is how they are shown."""
    return list(scenario.given["farms"]) if isinstance(scenario, Portfolio) else []


def places_of(scenario: Scenario) -> list[str]:
    members = scenario.farms.values() if isinstance(scenario, Portfolio) else ()
    return sorted({each.place for each in members})
