"""What a lifetime costs in the search's eyes, by account."""

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._engine.measures import account_sums
from mcmcs._engine.model import Model


class Objective:
    def __init__(self, model: Model, present_value: bool = False) -> None:
        self._model = model
        self.discount = np.ones(model.plan.years)

    def by_account(self, outcome: Outcome) -> np.ndarray:
        """[cost per turbine-year or downtime, lifetime, account]"""
        sums = account_sums(self._model, outcome)
        measured = (sums.total_cost, sums["downtime_hours"] / HOURS_PER_YEAR)
        return np.array([np.asarray(each) for each in measured]) / sums.turbine_years
