"""The search against the exact best for a depot with five sites: `python -m bench.search.depot`.

The exact costs are plain sums over every level, and use none of the search's formulas.
"""

import argparse
import warnings

import numpy as np
from scipy import stats

import mcmcs
from bench.search.common import print_header, print_row
from bench.search.exact_store import made_up_store
from bench.search.store import timed

FARMS = {"a": (120, 2), "b": (90, 4), "c": (80, 7), "d": (60, 3), "e": (30, 12)}
"""Turbines, and days of shipping."""
_LOST_PER_YEAR = 250 * 8760
_COUNTS = np.arange(80)


def made_up_portfolio(parts: int) -> mcmcs.Scenario:
    data = made_up_store(parts).model_dump(mode="json", exclude_none=True)
    data["spares"]["order_cost"] = 0
    del data["farm"]["turbines"]
    farms = {n: {"turbines": t, "spares": {"lead_time_days": d}} for n, (t, d) in FARMS.items()}
    return mcmcs.load(data | {"farms": farms})


def costs_by_level(rate: float, lead_days: int, holding: float) -> tuple[np.ndarray, np.ndarray]:
    """A year's: the depot's by its level, and the sites' by [site, depot's level, own level]."""
    total = sum(turbines for turbines, _ in FARMS.values())
    pipeline = stats.poisson.pmf(_COUNTS, total * rate * lead_days / 365)
    over = _COUNTS[:, None] - _COUNTS
    owed = np.array(
        [np.bincount(np.maximum(_COUNTS - s, 0), pipeline, len(_COUNTS)) for s in _COUNTS]
    )
    at_sites = []
    for turbines, days in FARMS.values():
        own = owed @ stats.binom.pmf(_COUNTS, _COUNTS[:, None], turbines / total)
        away = own @ stats.poisson.pmf(-over, turbines * rate * days / 365)
        at_sites.append(away @ np.where(over > 0, _LOST_PER_YEAR * over, -holding * over))
    return holding * pipeline @ np.maximum(-over, 0), np.array(at_sites)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, default=100)
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    parts = parser.parse_args().parts
    store, (result, took, _) = made_up_store(parts), timed(made_up_portfolio(parts))
    levels, found, best = result.stock.xs(1, level="month"), [], []
    assert (levels["reorder_at"] == (levels["max_stock"] - 1).clip(lower=0)).all()
    for name, rule in store.stock_rules().items():
        rate, holding = np.mean(store.components[name].rate_per_year), 0.2 * store.part_price(name)
        at_depot, at_sites = costs_by_level(float(rate), rule.lead_time_days or 0, holding)
        best.append((at_depot + at_sites.min(axis=2).sum(axis=0)).min())
        first, *own = (levels.loc[f"{each}: {name}", "max_stock"] for each in ("depot", *FARMS))
        found.append(at_depot[first] + at_sites[range(len(FARMS)), first, own].sum())
    excess = np.divide(found, best) - 1
    print_header("Parts at their optimum", "Worst part", "Total", "Lifetimes", "Time")
    print_row(
        *(f"{np.sum(excess < 1e-9)} of {parts}", f"+{excess.max():.3%}"),
        *(f"+{sum(found) / sum(best) - 1:.4%}", result.run["search_lifetimes"], took),
    )


if __name__ == "__main__":
    main()
