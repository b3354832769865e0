"""The terms of an availability warranty, and the accounts and the weather that it excludes."""

import numpy as np
from mcmcs_kernels.accounting.warranty import Warranty
from mcmcs_kernels.plan import WarrantyPlan
from mcmcs_kernels.primitives import ABSENT, table

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._system import System
from mcmcs._system.windows import as_bits


def warranty_plan(system: System, day_by_day: bool) -> WarrantyPlan | None:
    if (terms := system.warranty) is None:
        return None
    return WarrantyPlan(
        by_energy=terms.basis == "energy",
        is_a_cost=terms.side == "contractor",
        books_counted_losses=day_by_day and bool(terms.excluded or terms.excludes_weather),
    )


def warranty_table(system: System) -> Warranty:
    if (terms := system.warranty) is None:
        return ABSENT
    counts, mwh = system.excused_weather.allow(system.simulated_weather), system.simulated_mwh
    unexcused = counts * (mwh if terms.basis == "energy" else 1.0)
    last = mwh[:, : round(system.horizon.year_shares[-1] * HOURS_PER_YEAR)]
    return Warranty(
        level=table(terms.level, float),
        years=table(system.warranty_years),
        is_counted=table([account not in system.excused_accounts for account in system.accounts]),
        excused=table(as_bits(~counts.repeat(2, axis=1))),
        cumulative_unexcused=table(np.pad(unexcused.ravel(), (1, 0)).cumsum()),
        hours_per_year=table(system.turbines * HOURS_PER_YEAR, float),
        potential_mwh=table(
            system.turbines * np.transpose([mwh.sum(axis=1), last.sum(axis=1)]).copy()
        ),
        damages_per_share=table(100 * terms.damages_per_point, float),
        damages_per_mwh=table(terms.damages_per_mwh, float),
        cap=table(terms.cap_per_year or np.inf, float),
    )
