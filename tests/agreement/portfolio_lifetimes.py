"""Each lifetime's metrics of a portfolio, with `farm/metric` and `store: part: column` as well."""

import numpy as np
import pandas as pd

from mcmcs._engine import measures
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._system import resolve, rows


def by_engine(portfolio, lifetimes, seed=1):
    return of_model(prepare(resolve(portfolio)), lifetimes, seed)


def of_model(model, lifetimes, seed=1):
    farms = [f"{farm.seat.name}/" for farm in model.system.farms]
    shelves = [f"{shelf}: " for shelf in rows.shelves(model.system)]

    def measure(outcome, _):
        columns = measures.lifetime_metrics(model, outcome)
        for labels, table in ((farms, measures.by_farm), (shelves, measures.by_part)):
            for name, values in table(model, outcome).items():
                columns |= dict(zip((label + name for label in labels), values.T, strict=True))
        return pd.DataFrame({name: np.asarray(values) for name, values in columns.items()})

    batches = Runner(model).map(measure, seed, range(lifetimes))
    return pd.concat(batches, ignore_index=True).dropna(axis=1, how="all")
