"""The fleet's history on its time axis, for the estimates that depend on when things happened."""

from dataclasses import dataclass

import numpy as np

from mcmcs._inputs.logs.intervals import DAY, Intervals
from mcmcs._inputs.logs.turbines import Fleet


@dataclass(frozen=True)
class Timeline:
    fleet: Fleet
    logged: Intervals
    observed: Intervals
    """The logged time in which a failure would have been counted."""
    running: Intervals
    failed_at: np.ndarray
    repaired_at: np.ndarray
    """[failures]. A failure with no end is repaired at once, unless it lasts to the log's end."""
    commissioned_at: np.ndarray | None
    """[turbines] plain times, if the user gave them."""

    def log_end(self, site: str) -> int:
        """The plain time at which the site's log stops."""
        whole = self.logged.span().for_turbines(self.fleet.at(site))
        return int((self.logged & whole).span().ends.max(initial=0))

    def day_after_log(self, site: str) -> int:
        """The first midnight that is not before that."""
        return -(-self.log_end(site) // DAY) * DAY
