"""The assets that turbines share, and the ages at which components start."""

from dataclasses import dataclass
from typing import NamedTuple

from mcmcs._scenario.layout import JUNCTION, TURBINE, Node, turbines_behind
from mcmcs._scenario.plant import Asset
from mcmcs._scenario.schema import Scenario


class Group(NamedTuple):
    """One copy of a shared asset."""

    turbines: range
    """The numbers of the turbines behind it."""
    rate_factor: float = 1
    """Multiplies the rates of its components. It is the length, if they are per km."""
    node: str | None = None


@dataclass(frozen=True, eq=False)
class SharedAsset:
    name: str
    given: Asset
    groups: list[Group]

    @property
    def machines(self) -> int:
        """The units of all its groups."""
        return len(self.groups) * self.given.units

    @property
    def units_needed(self) -> int:
        return self.given.units - self.given.spare_units

    @property
    def exposure(self) -> float:
        """Its groups, or its kilometres if its rates are per km."""
        return sum(group.rate_factor for group in self.groups)


def resolve_assets(scenario: Scenario) -> list[SharedAsset]:
    """An asset that the layout does not name has its groups behind equal blocks of turbines."""
    nodes = scenario.layout.nodes if scenario.layout else []
    behind = turbines_behind(nodes)
    groups: dict[str, list[Group]] = {name: [] for name in scenario.assets}
    for node in nodes:
        if node.kind not in (TURBINE, JUNCTION):
            groups[node.kind].append(Group(behind[node.id], 1, node.id))
        if node.cable is not None:
            factor = node.length_km if scenario.assets[node.cable].rates_per_km else None
            groups[node.cable].append(Group(behind[node.id], factor or 1, node.id))

    def equal_blocks(count: int) -> list[Group]:
        edges = [block * scenario.farm.turbines // count for block in range(count + 1)]
        return [Group(each) for each in map(range, edges, edges[1:])]

    return [
        SharedAsset(name, asset, groups[name] or equal_blocks(asset.groups))
        for name, asset in scenario.assets.items()
    ]


def starting_ages_days(turbines: list[Node], component: str, age_days: float) -> list[float]:
    """One age for each of the layout's turbines, or one for all if there is no layout."""

    def age(node: Node) -> float:
        of_turbine = age_days if node.age_days is None else node.age_days
        return (node.component_age_days or {}).get(component, of_turbine)

    return list(map(age, turbines)) or [age_days]
