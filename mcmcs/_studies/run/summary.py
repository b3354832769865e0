"""From a tally of lifetimes to a result."""

import math
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._calendar import DAYS_PER_YEAR, SLOTS_PER_DAY
from mcmcs._engine.model import Model
from mcmcs._engine.tally import KEPT_BY_MONTH, KEPT_BY_YEAR, Tally
from mcmcs._metrics import COST_ITEMS, MEAN_WARNING, PART_RATIOS, Sums
from mcmcs._results.result import Result, describe
from mcmcs._scenario.portfolio import listed_order
from mcmcs._studies.checks import (
    Fared,
    check_outcome,
    check_scenario,
    in_words,
    notes_on_inputs,
)
from mcmcs._studies.run.open_jobs import open_jobs_table
from mcmcs._studies.run.years import percentiles_of, single_years
from mcmcs._system import System, rows

_BUDGET_STATISTICS = ("", "_stderr", "_p10", "_p50", "_p90")


def summarise(model: Model, tally: Tally, run: dict[str, Any]) -> Result:
    system = model.system
    columns = dict(tally.rows)
    numbers = pd.Index(columns.pop("lifetime"), name="lifetime")
    lifetimes = pd.DataFrame(columns, numbers, copy=False)
    metrics = describe(lifetimes)
    items = {each.name: item for item, each in COST_ITEMS.items()}
    costs = metrics.loc[[name for name in items if name in metrics.index]].rename(index=items)
    costs.loc["total"] = metrics.loc["cost_per_turbine_year"] * system.mean_turbines
    by_year = _breakdown(tally, "by_year", pd.RangeIndex(1, system.years + 1, name="year"))
    by_month = _breakdown(tally, "by_month", pd.RangeIndex(1, 13, name="month"))
    notes = notes_on_inputs(system)
    if (draws := math.lcm(*(len(m.tables.hazards.mean_gap) for m in model.farms or [model]))) > 1:
        metrics["share_from_rates"] = _share_from_rates(lifetimes, draws)
        if tally.lifetimes < 2 * draws:
            notes.append(
                f"Run at least {2 * draws:,} lifetimes, two for each draw of the rates, "
                "to see how much of the spread comes from them."
            )
    outcome = check_outcome(Fared(system, dict(metrics["mean"]), tally.breakdowns))
    weather = {"weather": system.weather_source, "synthetic_weather": system.weather.synthetic}
    return Result(
        scenario=system.scenario,
        metrics=metrics,
        costs=costs.rename_axis("item"),
        lifetimes=lifetimes,
        by_component=_by_component(model, tally),
        by_part=_by_part(model, tally),
        by_month=by_month[np.array(system.horizon.times_in_month) > 0],
        by_year=by_year.assign(**percentiles_of(tally, KEPT_BY_YEAR)),
        by_year_and_component=_by_year_and_component(model, tally),
        by_year_and_craft=_by_year_and_craft(model, tally),
        by_farm=_by_farm(system, tally),
        single_years=single_years(tally, system.horizon.months // 12),
        budget=_budget(model, tally),
        open_jobs=open_jobs_table(system, tally),
        run={"lifetimes": tally.lifetimes, **run, **weather},
        notes=tuple(notes),
        warnings=tuple(in_words([*check_scenario(system), *outcome])),
    )


def _breakdown(tally: Tally, table: str, index: pd.Index) -> pd.DataFrame:
    pairs = tally.lifetimes * (tally.lifetimes - 1) or np.nan
    columns: dict[str, np.ndarray] = {}
    for name, (mean, squares) in tally.moments.items():
        if name.startswith(f"{table}."):
            column = name.removeprefix(f"{table}.")
            columns |= {column: mean, f"{column}_stderr": np.sqrt(squares / pairs)}
    return pd.DataFrame(columns, index)


def _by_component(model: Model, tally: Tally) -> pd.DataFrame:
    table = _breakdown(
        tally, "by_component", pd.Index(rows.accounts(model.system), name="component")
    )
    if "warning_days_per_year" not in table:
        return table
    found = {
        f"found_by_{n}": table[f"defects_found_by_{n}_per_year"] for n in ("service", "monitor")
    }
    for end in ("", "_stderr"):  # the error is that of its numerator, which overstates it
        warning = {"warning_slots": table[f"warning_days_per_year{end}"] * SLOTS_PER_DAY}
        table[MEAN_WARNING.name + end] = MEAN_WARNING.formula(Sums(found | warning, 1, 1, 0))
    return table


def _by_year_and_component(model: Model, tally: Tally) -> pd.DataFrame:
    if not model.plan.years_by_account:
        return pd.DataFrame()
    levels = [range(1, model.system.years + 1), rows.accounts(model.system)]
    index = pd.MultiIndex.from_product(levels, names=["year", "component"])
    return _breakdown(tally, "by_year_and_component", index)


def _by_year_and_craft(model: Model, tally: Tally) -> pd.DataFrame:
    if not (crafts := rows.logged_crafts(model.system)):
        return pd.DataFrame()
    levels = [range(1, model.system.years + 1), crafts]
    index = pd.MultiIndex.from_product(levels, names=["year", "craft"])
    return _breakdown(tally, "by_year_and_craft", index)


def _by_farm(system: System, tally: Tally) -> pd.DataFrame:
    if not system.is_portfolio:
        return pd.DataFrame()
    table = _breakdown(tally, "by_farm", pd.Index([f.seat.name for f in system.farms], name="farm"))
    return table.loc[listed_order(system.scenario)]


def _budget(model: Model, tally: Tally) -> pd.DataFrame:
    if not model.plan.budget_months:
        return pd.DataFrame()
    labels = list(map(model.system.horizon.label_of, range(model.plan.budget_months)))
    table = _breakdown(tally, "budget", pd.Index(labels, name="month"))
    table = table.assign(**percentiles_of(tally, KEPT_BY_MONTH))
    first = [f"{name}{end}" for name in KEPT_BY_MONTH for end in _BUDGET_STATISTICS]
    return table[[*first, *table.columns.drop(first)]]


def _by_part(model: Model, tally: Tally) -> pd.DataFrame:
    """A ratio's error is that of its numerator alone, which is by far the less certain."""
    if not (shelves := rows.shelves(model.system)):
        return pd.DataFrame()
    table = _breakdown(tally, "by_part", pd.Index(shelves, name="part"))

    def ratios(errors: int) -> pd.DataFrame:
        def raised(column: str) -> pd.Series:
            return table[column] + (errors and table[f"{column}_stderr"])

        yearly = {
            "stockouts": raised("stockouts_per_year"),
            "owed_days": raised("backorders") * DAYS_PER_YEAR,
            "demands": table["demands_per_year"],
            "parts_demanded": table["parts_used_per_year"],
        }
        sums = Sums(yearly, model.system.turbines, years=1, fixed_cost=0)
        return pd.DataFrame({each.name: each.formula(sums) for each in PART_RATIOS}).replace(
            np.inf, np.nan
        )

    means = ratios(0)
    stderrs = (ratios(1) - means).abs().add_suffix("_stderr")
    return pd.concat([pd.concat([means, stderrs], axis=1).sort_index(axis=1), table], axis=1)


def _share_from_rates(lifetimes: pd.DataFrame, draws: int) -> pd.Series:
    """The share of each metric's variance that lies between draws of the rates."""
    if len(lifetimes) < 2 * draws:
        return pd.Series(np.nan, lifetimes.columns)
    within = lifetimes.groupby(lifetimes.index % draws).var().mean()
    total = lifetimes.var()
    varies = lifetimes.max() > lifetimes.min()
    return (1 - within / total.where(varies)).clip(0, 1).fillna(0)
