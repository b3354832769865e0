"""A farm's costs, given its failures, flights and lost output."""

from collections.abc import Mapping

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.frequencies import daily_mean_of, first_life_share, preventive_rounds
from mcmcs._system import System
from mcmcs._system.system import FARM_ACCOUNT
from mcmcs._system.transport import HELICOPTER


def direct_costs(
    farm: FarmAtSite, failures: Mapping[str, float], flights: Mapping[str, float]
) -> dict[str, float]:
    """Yearly costs by subsystem, from the farm's failures and flights in a year."""
    system, flight_cost = farm.system, farm.system.transports[HELICOPTER].flight_cost
    costs = {
        r.name: failures[r.name] * (r.parts_cost + r.cost) + flights.get(r.name, 0.0) * flight_cost
        for r in system.repairs
    }
    shared = _standing_cost(farm)
    for vessel in system.vessels:
        if charter := vessel.charter:
            each = charter.mobilisation_cost + charter.days * daily_mean_of(vessel.day_rates)
            each *= int(vessel.open_counts.max())
            hire = farm.charter_cycle(vessel, failures)[0] * DAYS_PER_YEAR * each
            served = {repair.name: failures[repair.name] for repair in farm.served_by(vessel)}
            jobs = sum(served.values()) * charter.on_request
            shared += 0 if jobs else hire * farm.shares.get(vessel.key, 1)
            for name, count in served.items() if jobs else ():
                costs[name] += hire * count / jobs
    costs |= {c.name: c.copies * c.cost * farm.rounds_per_year(c) for c in system.campaigns}
    rounds = preventive_rounds(system) / system.years * system.turbines
    parts, trip = round_costs(system)
    for name, cost in parts.items():
        costs[name] += rounds * cost
    shared += rounds * trip
    if policy := system.scenario.maintenance:
        visits = sum(failures[repair.name] for repair in farm.visited) / policy.batch_size
        shared += visits * policy.visit_cost
    return costs | ({FARM_ACCOUNT: shared} if shared else {})


def round_costs(system: System) -> tuple[dict[str, float], float]:
    """One turbine's round of interval work: each component's cost, and its share of the trip."""
    policy, life_share = system.scenario.maintenance, first_life_share(system) or 1
    parts = {
        job.name: life_share**2 * (job.cost + job.parts_cost) for job in system.preventive_jobs
    }
    return parts, policy.access_cost + policy.visit_cost / system.turbines if policy else 0.0


def _standing_cost(farm: FarmAtSite) -> float:
    """Technicians, permanent hire and all else that is fixed."""
    system = farm.system
    permanent = (craft for craft in system.crafts if not craft.charter)
    hire = sum(
        daily_mean_of(c.open_counts * c.day_rates) * farm.shares.get(c.key, 1) for c in permanent
    )
    wages = farm.technicians * system.pool.day_wage * farm.shares.get("crews", 1)
    return system.scenario.economics.fixed_cost_per_year + DAYS_PER_YEAR * (wages + hire)
