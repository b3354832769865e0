"""The form in which a metric is declared."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import TYPE_CHECKING

from mcmcs._metrics.sums import Sums, feature_of

if TYPE_CHECKING:
    import numpy as np


class Group(Enum):
    HEADLINE = "headline"
    COST = "cost item"
    """The cost items add up to the total cost."""
    DOWNTIME = "cause of downtime"
    """The causes add up to the downtime."""
    VESSEL = "vessel"
    """There is one for each type of vessel, whose name stands for `{vessel}`."""
    WARRANTY = "warranty"
    OTHER = "other"


@dataclass(frozen=True)
class Metric:
    name: str
    label: str
    unit: str
    """Empty for a share or a plain count. It may hold `{currency}`."""
    format: str
    """A format specification, for a value that has no standard error to round it by."""
    needs: str
    """The sum without which a scenario does not have this metric."""
    formula: Callable[[Sums], "np.ndarray"]
    meaning: str = ""
    """For the manual, where the label leaves something to say."""
    group: Group = Group.OTHER
    item: str = ""
    """The short key of a cost item or a cause of downtime."""
    aliases: tuple[str, ...] = ()
    """Other names under which it has been released."""

    def __post_init__(self) -> None:
        feature_of(self.needs)

    @property
    def feature(self) -> str:
        """What a scenario must have for this metric, or nothing if every scenario has it."""
        return feature_of(self.needs)

    @property
    def is_share(self) -> bool:
        return self.format.endswith("%")

    def heading(self, currency: str) -> str:
        """The label with its unit, such as "Direct cost, GBP per year"."""
        unit = self.unit.format(currency=currency)
        if not unit:
            return self.label
        return f"{self.label} {unit}" if unit.split()[0] == "per" else f"{self.label}, {unit}"

    def of_vessel(self, vessel: str) -> "Metric":
        name, label = (text.replace("{vessel}", vessel) for text in (self.name, self.label))
        return replace(self, name=name, label=label)
