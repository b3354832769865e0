"""A comparison's tables, from each plan's statistics and its yearly cost in each lifetime."""

from collections.abc import Mapping
from itertools import permutations

import numpy as np
import pandas as pd

from mcmcs._engine.measures import Columns
from mcmcs._metrics import COST_ITEMS, TOTAL_COST, undone_work
from mcmcs._studies.ranking import odds
from mcmcs._studies.ranking.basis import BY_COST, BY_VALUE, Basis
from mcmcs._studies.ranking.odds import paired
from mcmcs._studies.ranking.outcomes import DIFFERENCES, Outcome
from mcmcs._studies.ranking.ranking import Ranking

Statistics = Mapping[str, pd.DataFrame]
"""For each plan, a row for each metric."""
Amounts = Mapping[Basis, pd.DataFrame]
"""[lifetime, plan]: the farm's yearly cost, and its net present value."""


def ranking_table(amounts: Amounts, outcomes: list[Outcome], ranking: Ranking) -> pd.DataFrame:
    def levels(basis: Basis) -> pd.DataFrame:
        values = amounts[basis].to_numpy()
        table = pd.DataFrame(index=pd.Index(list(amounts[basis]), name="scenario"))
        table[basis.name], table[f"{basis.name}_stderr"] = paired(values)
        gaps = np.column_stack(paired(values - values[:, :1]))
        return table.join(_differences(gaps, table.index, len(values), basis))

    table, counts = levels(BY_COST), np.isin(range(len(outcomes)), list(ranking.keeping_up))
    losses = ranking.basis.sign * amounts[ranking.basis].to_numpy()
    for column, chance in (
        ("chance_cheapest", odds.share_cheapest),
        ("chance_lowest_mean", odds.chance_lowest_mean),
    ):
        table[column] = 0.0
        if ranking.keeping_up:
            table.loc[counts, column] = chance(losses[:, counts])
    return table.assign(
        undone_work_cost_per_year=[undone_work(o.means) * o.system.mean_turbines for o in outcomes],
        services_skipped_share=[each.skipped_share for each in outcomes],
        work_undone_share=[each.undone_share for each in outcomes],
        keeps_up=counts,
    ).join(levels(BY_VALUE))


def pairs_table(amounts: Amounts) -> pd.DataFrame:
    costs = amounts[BY_COST]
    pairs = pd.MultiIndex.from_tuples(permutations(costs, 2), names=["scenario", "against"])

    def differences(basis: Basis) -> pd.DataFrame:
        values = amounts[basis]
        gaps = (paired((values[name] - values[other]).to_numpy()) for name, other in pairs)
        return _differences(np.array(list(gaps)), pairs, len(values), basis)

    table = differences(BY_COST)
    chances = [odds.share_cheapest(costs[list(pair)].to_numpy())[0] for pair in pairs]
    table.insert(len(DIFFERENCES), "chance_cheaper", chances)
    return table.join(differences(BY_VALUE))


def _differences(gaps: np.ndarray, rows: pd.Index, lifetimes: int, basis: Basis) -> pd.DataFrame:
    """`gaps` is [row, mean or standard error]."""
    return with_intervals(pd.DataFrame(gaps, rows, DIFFERENCES), lifetimes).add_prefix(basis.prefix)


def metrics_table(statistics: Statistics, lifetimes: int) -> pd.DataFrame:
    return with_intervals(pd.concat(statistics, names=["scenario"]), lifetimes)


def yearly_costs(lifetimes: Columns, turbines: float) -> Columns:
    """The farm's cost by item in each lifetime, with 0 for an item that the plan lacks."""
    nothing = np.zeros_like(lifetimes[TOTAL_COST])
    items = {item: lifetimes.get(each.name, nothing) for item, each in COST_ITEMS.items()}
    return items | {"total": lifetimes[TOTAL_COST] * turbines}


def costs_table(by_item: Statistics, lifetimes: int) -> pd.DataFrame:
    table = metrics_table(by_item, lifetimes).rename_axis(["scenario", "item"])
    items = table.index.get_level_values("item")
    return table[items.isin([*items[table["mean"] != 0], "total"])]


def with_intervals(table: pd.DataFrame, lifetimes: int) -> pd.DataFrame:
    reach = odds.half_width(table["difference_stderr"].to_numpy(), lifetimes)
    return table.assign(
        difference_low=table["difference"] - reach, difference_high=table["difference"] + reach
    )
