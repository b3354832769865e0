"""Turbines and the units of shared assets, and when they fail."""

import math
from dataclasses import dataclass, field

from tests.reference.clock import DAY, HALF_HOUR, NEVER, YEAR
from tests.reference.network import copies_of


class Ageing:
    """One component with a Weibull life."""

    def __init__(self, life, age_days):
        self.life = life
        self.replace(-age_days * DAY)

    def age_days(self, now):
        return (now - self.born) / DAY

    def replace(self, now):
        self.born = self.hazard_origin = now
        self.scale = self.life.scale_days * DAY

    def improve(self, now, policy):
        self.born = now - (now - self.born) * (1 - policy.age_reduction)
        if policy.imperfect_life == "younger":
            self.hazard_origin = self.born
        else:
            self.hazard_origin = now
            self.scale = policy.age_reduction * self.life.scale_days * DAY

    def time_of_failure(self, now, hazard):
        """When the cumulative hazard will have risen by `hazard`."""
        so_far = ((now - self.hazard_origin) / self.scale) ** self.life.shape
        return max(
            now, self.hazard_origin + self.scale * (so_far + hazard) ** (1 / self.life.shape)
        )


@dataclass(eq=False)
class Group:
    """One copy of a shared asset."""

    asset: object
    turbines: list
    rate_factor: float
    units: list = field(default_factory=list)

    def can_spare(self, units):
        return self.asset.units - units >= (self.asset.units_needed or self.asset.units)


class Unit:
    """A turbine, which has a `number`, or one unit of a shared asset's `group`."""

    def __init__(self, components, number=None, group=None, ages_days=None):
        self.components, self.number, self.group = components, number, group
        self.ageing = {
            name: Ageing(components[name].life, age) for name, age in (ages_days or {}).items()
        }
        self.back_at = self.busy_until = 0
        """When a towed turbine is reconnected, and when the work that is planned on it ends."""
        self.failed = set()
        self.preventive_jobs, self.retrofits, self.defect_jobs = {}, {}, {}
        self.last_failure = None
        self.next_failure, self.next_to_fail = NEVER, None

    @property
    def is_stopped(self):
        return any(self.components[name].output_lost == 1 for name in self.failed)

    def draw_next_failure(self, start, rates, daily_chain, rng, yearly_factor=1):
        """Find the first failure from `start` to the end of its day.

        Hazards have no memory, so this is called afresh each day and whenever the unit changes.
        """
        self.next_failure, self.next_to_fail = NEVER, None
        if self.is_stopped:
            return
        healthy = [name for name in self.components if name not in self.failed and rates[name] > 0]
        if daily_chain:
            in_chain = [name for name in healthy if name not in self.ageing]
            weights = [rates[name] for name in in_chain]
            chance = 1 - max(1 - sum(weights) / 365, 0) ** yearly_factor
            if start % DAY == 0 and rng.random() < chance:
                self.next_failure, self.next_to_fail = start, rng.choices(in_chain, weights)[0]
                return
            healthy = [name for name in healthy if name in self.ageing]

        first = (start // DAY + 1) * DAY
        for name in healthy:
            hazard = rng.expovariate(rates[name])
            if name in self.ageing:
                time = self.ageing[name].time_of_failure(start, hazard)
            else:
                time = start + hazard / yearly_factor * YEAR
            if time < first:
                first, self.next_to_fail = time, name
                self.next_failure = math.floor(time / HALF_HOUR) * HALF_HOUR


def build_groups(scenario):
    groups = []
    for name, asset in scenario.assets.items():
        for carried, rate_factor in copies_of(scenario, name):
            group = Group(asset, carried, rate_factor)
            group.units = [Unit(asset.components, group=group) for _ in range(asset.units)]
            groups.append(group)
    return groups
