"""Small portfolios with a depot, which all share one kernel, and their exact long-run cost."""

import numpy as np
from scipy import stats

LOST_PER_YEAR = 876_000
"""By a turbine that makes 1 MW at 100 a MWh."""
FLAT = {
    "version": 2,
    "farm": {"years": 50},
    "turbine": {
        "rated_power_kw": 1000,
        "power_curve": {"wind_m_per_s": [0, 100], "power_kw": [1000, 1000]},
    },
    "weather": {"synthetic_years": 1},
    "economics": {"currency": "EUR", "price_per_mwh": 100},
}
STORE = {"lead_time_days": 60, "holding_cost_per_day": 60, "order_cost": 0}
DEPOT = FLAT | {
    "name": "depot",
    "components": {"converter": {"rate_per_year": 0.012, "downtime_hours": 0}},
    "spares": STORE | {"max_stock": 5, "reorder_at": 4},
    "farms": {
        "west": {"turbines": 1000, "spares": {"max_stock": 1, "lead_time_days": 5}},
        "east": {"turbines": 1500, "spares": {"max_stock": 1, "lead_time_days": 10}},
        "north": {"turbines": 500, "spares": {"lead_time_days": 20}},
    },
}
SITES = {"west": (12, 5), "east": (18, 10), "north": (6, 20)}
"""Demands a year, and days of shipping."""
COUNTS = np.arange(60)


def owed_by_depot(level, demand=36, days=60):
    chances = stats.poisson.pmf(COUNTS + level, demand * days / 365)
    chances[0] = stats.poisson.cdf(level, demand * days / 365)
    return chances


def away_from(site, at_depot):
    """The chance of each number of units that it has ordered and not received."""
    demand, days = SITES[site]
    owed = owed_by_depot(at_depot) @ stats.binom.pmf(COUNTS, COUNTS[:, None], demand / 36)
    return np.convolve(owed, stats.poisson.pmf(COUNTS, demand * days / 365))[: len(COUNTS)]


def waiting(site, at_depot, level):
    return away_from(site, at_depot) @ np.maximum(COUNTS - level, 0)


def cost_per_year(at_depot, **levels):
    held = stats.poisson.pmf(COUNTS, 36 * 60 / 365) @ np.maximum(at_depot - COUNTS, 0)
    held += sum(away_from(s, at_depot) @ np.maximum(n - COUNTS, 0) for s, n in levels.items())
    lost = sum(waiting(site, at_depot, level) for site, level in levels.items())
    return 60 * 365 * held + LOST_PER_YEAR * lost
