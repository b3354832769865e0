"""What may stand in `start` in place of a list or a forecast. Loading reads it, and drops it."""

from typing import Any, ClassVar, Literal, Self, TypeGuard

from pydantic import ConfigDict, model_validator

from mcmcs._scenario.section import Section
from mcmcs._scenario.table_files import TableFormat
from mcmcs._scenario.weather import Weather

NOT_OF_A_FORECAST = (
    *("mean_wind_speed", "mean_wave_height", "sampling", "first_year", "last_year"),
    *("synthetic_years", "synthetic_seed", "least_coverage", "utc_offset_hours"),
    *("period_column", "visibility_column", "visibility_unit"),
)


class StockFile(TableFormat):
    """A table of the parts on hand."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    file: str
    """CSV, Excel or Parquet."""
    columns: dict[str, str] = {}
    """The file's title for a column, such as `part: Artikel`, or `""` to leave it out."""
    names: dict[str, str] = {}
    """The scenario's name for each of the file's that differs, or `""` to leave out its rows."""


class OrdersFile(StockFile):
    """A table of parts that are on their way."""

    statuses: dict[str, Literal["open", "started", "closed"]] = {}
    """What each status means, if it is not a usual one. Closed rows are left out."""
    day_first: bool | None = None
    """Whether 01/02/2026 is 1 February. Needed only when the dates do not show it."""
    time_format: str | None = None
    """Layout of unusual dates in `strptime` codes."""


class JobsFile(OrdersFile):
    """A table of work orders."""

    man_hours: bool | None = None
    """Whether the hours left are summed over the team. If left out, the column's title says."""


class ForecastFile(Weather):
    """A weather file that covers the start's date. Its position and shear default to `weather`."""

    KEY: ClassVar[str] = "start.forecast"

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if given := [key for key in NOT_OF_A_FORECAST if key in self.model_fields_set]:
            raise ValueError(f"{given[0]} is not for a forecast, which is used as it is; remove it")
        return self


FILE_FORMS: dict[str, type[Section]] = {
    "open_jobs": JobsFile,
    "stock": StockFile,
    "on_order": OrdersFile,
    "in_workshop": OrdersFile,
    "forecast": ForecastFile,
}


def names_file(value: Any) -> TypeGuard[dict[str, Any]]:
    """Not `stock: {file: 2}`, which counts a part of that name."""
    return isinstance(value, dict) and not isinstance(value.get("file"), int | None)
