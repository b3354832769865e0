"""The model of docs/model.md, written plainly: one turbine and one job at a time.

It is the judge of the engine, so it shares only the scenario and the weather with it.
"""

import random

from tests.reference.lifetime import Lifetime
from tests.reference.portfolio import PortfolioLifetime, Sites
from tests.reference.site import Site

__all__ = ["simulate", "simulate_portfolio"]


def simulate(scenario, lifetimes, seed=0):
    """One dict of metrics for each lifetime."""
    site, rng = Site(scenario), random.Random(seed)
    return [Lifetime(site, number, rng).run() for number in range(lifetimes)]


def simulate_portfolio(portfolio, lifetimes, seed=0):
    """As `simulate`, by the rules of docs/portfolios.md. A farm's metrics are `farm/metric`."""
    sites, rng = Sites(portfolio), random.Random(seed)
    return [PortfolioLifetime(sites, number, rng).run() for number in range(lifetimes)]
