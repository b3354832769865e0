"""A system made ready for the kernels: one farm, or a portfolio."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from mcmcs_kernels.inputs import Tables
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import table

from mcmcs._engine.farm_model import Model, prepare_farm
from mcmcs._engine.hub_model import prepare_portfolio
from mcmcs._system import System

__all__ = ["Model", "in_weather_years", "prepare", "with_plans"]


def prepare(system: System) -> Model:
    return prepare_portfolio(system) if system.is_portfolio else prepare_farm(system)


def with_plans(model: Model, change: Callable[[Plan], Plan]) -> Model:
    """The same change to its plan and to that of each of its farms."""
    plan = change(model.plan)
    if sizes := plan.portfolio:
        plan = plan._replace(portfolio=sizes._replace(groups=tuple(map(change, sizes.groups))))
    return replace(model, plan=plan, farms=tuple(with_plans(farm, change) for farm in model.farms))


def in_weather_years(model: Model, years: np.ndarray) -> Model:
    """Its lifetimes take only these of its weather years. It needs no other kernel."""

    def narrowed(tables: Tables) -> Tables:
        every, count = tables.calendar.weather_years, tables.calendar.weather_year_count
        calendar = tables.calendar._replace(
            weather_years=table(np.broadcast_to(np.resize(years, every.shape[-1]), every.shape)),
            weather_year_count=table(np.full(count.shape, len(years))),
        )
        return tables._replace(calendar=calendar, groups=tuple(map(narrowed, tables.groups)))

    return replace(model, tables=narrowed(model.tables))
