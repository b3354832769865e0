"""The kinds of job in a scenario, in the kernels' order, and their accounts."""

from dataclasses import dataclass
from typing import Literal

from mcmcs._scenario.logistics import Job
from mcmcs._scenario.plant import Component, Preventive
from mcmcs._scenario.schema import Scenario

FARM_ACCOUNT = "(farm)"
_LEAST_TURBINE_ROOM = 16


@dataclass(frozen=True)
class JobKind:
    name: str
    """Of its account. Preventive work shares its component's."""
    role: Literal["repair", "campaign", "preventive"]
    job: Job
    copies: int
    asset_name: str | None = None

    @property
    def component(self) -> Component | None:
        return self.job if isinstance(self.job, Component) else None

    @property
    def stops_machine(self) -> bool:
        return self.component is not None and self.component.output_lost == 1


def job_kinds(scenario: Scenario) -> list[JobKind]:
    turbines, assets = scenario.farm.turbines, scenario.assets.items()
    components = scenario.components.items()
    return [
        *(JobKind(name, "repair", job, turbines) for name, job in components),
        *(
            JobKind(name, "repair", job, asset.groups * asset.units, asset_name)
            for asset_name, asset in assets
            for name, job in asset.components.items()
        ),
        *(JobKind(name, "campaign", job, turbines) for name, job in scenario.services.items()),
        *(
            JobKind(f"{name} planned outage", "campaign", asset.planned_outage, asset.groups, name)
            for name, asset in assets
            if asset.planned_outage
        ),
        *(
            JobKind(name, "preventive", job.preventive or Preventive(downtime_hours=0), turbines)
            for name, job in components
            if job.life
        ),
    ]


def account_names(scenario: Scenario, kinds: list[JobKind]) -> list[str]:
    """Those of the kinds, those of the stocked parts that are no component's own, and the farm."""
    of_kinds = dict.fromkeys(kind.name for kind in kinds)
    shared_parts = [part for part in scenario.stock_rules() if part not in of_kinds]
    own = [kind.name for kind in kinds if kind.role != "preventive"]
    return [*own, *shared_parts, FARM_ACCOUNT]


def turbine_room(scenario: Scenario) -> int:
    """16, 24, 32, 48, 64, 96 and so on."""
    turbines = max(scenario.farm.turbines, _LEAST_TURBINE_ROOM)
    power_of_two = 1 << (turbines - 1).bit_length()
    return power_of_two * 3 // 4 if turbines <= power_of_two * 3 // 4 else power_of_two
