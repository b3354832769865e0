"""The scenario as a whole."""

from typing import Any, Self

from pydantic import model_validator

from mcmcs._scenario.consistency import check_consistency
from mcmcs._scenario.layout import with_counts
from mcmcs._scenario.start_consistency import check_start
from mcmcs._scenario.store_consistency import check_spares
from mcmcs._scenario.top_level import TopLevel
from mcmcs._scenario.versions import migrate


class Scenario(TopLevel):
    """One farm and the way that it is run."""

    @model_validator(mode="before")
    @classmethod
    def _migrate(cls, data: Any) -> Any:
        return with_counts(migrate(data))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_consistency(self)
        check_spares(self)
        check_start(self)
        return self
