"""The catalogue of metrics: what each is called, how it is shown and how it is worked out.

It imports neither JAX nor the scenario, so every other part of mcmcs can read from it.
"""

from mcmcs._metrics.catalogue import (
    COMPONENT_COLUMNS,
    COST_ITEMS,
    CRAFT_COLUMNS,
    DEFECT_METRICS,
    DOWNTIME_CAUSES,
    HEADLINE_METRICS,
    MEAN_WARNING,
    METRICS,
    PART_COLUMNS,
    PART_RATIOS,
    PERIOD_COLUMNS,
    PLAN_METRICS,
    SHARED_COST,
    WARRANTY_METRICS,
    YEAR_AND_COMPONENT_COLUMNS,
    metric,
)
from mcmcs._metrics.declaration import Group, Metric
from mcmcs._metrics.ranked import (
    MOST_UNDONE_SHARE,
    RANKED_COST,
    RANKED_VALUE,
    TOTAL_COST,
    VALUE,
    WORK_TOLERANCE,
    most_undone,
    ranked_cost,
    ranked_present_value,
    ranked_value,
    undone_share,
    undone_work,
)
from mcmcs._metrics.sums import Sums

__all__ = [
    "COMPONENT_COLUMNS",
    "COST_ITEMS",
    "CRAFT_COLUMNS",
    "DEFECT_METRICS",
    "DOWNTIME_CAUSES",
    "HEADLINE_METRICS",
    "MEAN_WARNING",
    "METRICS",
    "MOST_UNDONE_SHARE",
    "PART_COLUMNS",
    "PART_RATIOS",
    "PERIOD_COLUMNS",
    "PLAN_METRICS",
    "RANKED_COST",
    "RANKED_VALUE",
    "SHARED_COST",
    "TOTAL_COST",
    "VALUE",
    "WARRANTY_METRICS",
    "WORK_TOLERANCE",
    "YEAR_AND_COMPONENT_COLUMNS",
    "Group",
    "Metric",
    "Sums",
    "metric",
    "most_undone",
    "ranked_cost",
    "ranked_present_value",
    "ranked_value",
    "undone_share",
    "undone_work",
]
