"""An availability warranty: what a service contractor promises the owner for each year."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from mcmcs._scenario.plant import MAX_COMPONENTS, MAX_YEARS
from mcmcs._scenario.section import Section, check_known
from mcmcs._scenario.values import NUMERIC, Amount, Positive

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario


class Warranty(Section):
    """The contractor pays the owner damages for each year in which the farm misses a level."""

    level: Annotated[float, Field(gt=0, le=1), NUMERIC]
    """The warranted availability of the whole farm in each year, such as 0.95."""
    side: Literal["contractor", "owner"]
    """Whose plan this is. Damages add to the contractor's cost, and never lower the owner's."""
    basis: Literal["time", "energy"] = "time"
    """How availability is measured. By time, a derated turbine counts as available."""
    years: Annotated[int, Field(ge=1, le=MAX_YEARS), NUMERIC] | None = None
    """Its term, from the first day. The farm's whole life if left out."""
    excluded: list[str] = Field(default=[], max_length=MAX_COMPONENTS)
    """Components, services and assets whose outages do not count."""
    excluded_above_wave_height_m: Amount | None = None
    """Hours in which a job is ready but the waves are higher than this do not count."""
    excluded_above_wind_m_per_s: Amount | None = None
    """The same for the wind at hub height."""
    damages_per_point: Amount = 0
    """For each percentage point by which a year falls short, and in proportion for less."""
    damages_per_mwh: Amount = 0
    """For the energy that the shortfall stands for."""
    cap_per_year: Positive | None = None
    """The most that is paid for one year."""

    @property
    def excludes_weather(self) -> bool:
        limits = (self.excluded_above_wave_height_m, self.excluded_above_wind_m_per_s)
        return limits != (None, None)


def pays_damages(scenario: "Scenario") -> bool:
    terms = scenario.warranty
    if terms is None or terms.side != "contractor":
        return False
    return bool(terms.damages_per_point or terms.damages_per_mwh)


def check_warranty(scenario: "Scenario") -> None:
    if (warranty := scenario.warranty) is None:
        return
    known = {**scenario.failure_modes(), **scenario.services, **scenario.assets}
    for name in warranty.excluded:
        check_known("warranty.excluded", name, known, "component, service or asset")
    if warranty.excludes_weather and scenario.crews is None:
        raise ValueError(
            "warranty: weather is excluded only while a job waits for a team, so it needs a crews "
            "section; add one, or remove the limits of wave height and wind"
        )
