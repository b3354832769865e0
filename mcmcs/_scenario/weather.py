"""The `weather:` section of a scenario."""

import glob
import os
import re
from pathlib import Path
from typing import ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from mcmcs._scenario.section import Section

MAX_WEATHER_YEARS = 200

WindUnit = Literal["m/s", "km/h", "mph", "knots", "ft/s", "cm/s", "0.1 m/s"]
WaveUnit = Literal["m", "cm", "ft"]
VisibilityUnit = Literal["km", "m", "dam", "miles", "nmi", "ft", "synop"]

_DEGREES = r"([-+]?\d+(?:\.\d*)?) ?°? ?"
_POSITION = re.compile(rf"{_DEGREES}([NS]?)[,; ]+{_DEGREES}([EW]?)", re.IGNORECASE)


class Weather(Section):
    """Where the wind and waves come from, and how to read them."""

    KEY: ClassVar[str] = "weather"
    """Its place in a scenario, for advice in messages."""

    file: str | tuple[str, ...] | None = None
    """A file, folder or pattern with wind and waves, or a list. Without it they are synthetic."""
    position: tuple[float, ...] | None = None
    """Degrees north and east, such as `[58, -1.5]`. It sets daylight, and the point of a grid."""
    utc_offset_hours: float | None = Field(None, ge=-12, le=14)
    """Of the weather's clock, for daylight. If left out, the whole hour nearest to local time."""
    mean_wind_speed: float | None = Field(None, gt=0, le=40)
    """Rescale the wind at hub height to this mean over the years used, in m/s."""
    mean_wave_height: float | None = Field(None, ge=0, le=15)
    """Rescale the significant wave height to this mean over the years used, in m."""
    sampling: Literal["replay", "resample"] = "resample"
    """`replay` gives every lifetime the years in order; `resample` draws whole years for each."""
    first_year: int | None = Field(None, ge=1, le=9999)
    """Use the file from this calendar year on."""
    last_year: int | None = Field(None, ge=1, le=9999)
    """Use the file up to and including this calendar year."""

    synthetic_years: int = Field(30, ge=1, le=MAX_WEATHER_YEARS)
    """How many years to generate when there is no file."""
    synthetic_seed: int = Field(0, ge=0)
    """Seed of the synthetic weather, apart from the seed of the run."""

    height_m: float | None = Field(None, gt=0, le=1000)
    """Height of the file's wind, if its header does not say. Unknown means no correction."""
    shear_exponent: float | None = Field(None, ge=0, le=1)
    """Exponent of the power law that takes the wind to hub height; 0.14 if no law is chosen."""
    roughness_length_m: float | None = Field(None, gt=0, le=5)
    """Use the log law with this roughness length: about 0.0002 at sea, 0.03 on open land."""

    longest_gap_hours: float = Field(6, ge=0)
    """Gaps up to this long are filled with a straight line."""
    least_coverage: float = Field(0.95, ge=0.5, le=1)
    """Use a year if it has this share of its hours; longer gaps are copied from the same season."""

    time_column: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the column with the time; for several, `DATE+TIME` or `YEAR+DAY+HOUR` and so on."""
    wind_column: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the column with the mean wind speed; for two components, `U+V`."""
    wave_column: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the column with the significant wave height."""
    period_column: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the column with the wave period in seconds; the peak period if left out."""
    visibility_column: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the column with the horizontal visibility."""
    wind_unit: WindUnit | None = None
    """Unit of the wind column; overrides the header."""
    wave_unit: WaveUnit | None = None
    """Unit of the wave column; overrides the header."""
    visibility_unit: VisibilityUnit | None = None
    """Unit of the visibility column; overrides the header. `synop` is WMO's code from 0 to 99."""
    missing_values: tuple[float, ...] = ()
    """Numbers that mean "no value", besides the usual codes such as -999, 99.0 and 9999."""
    day_first: bool | None = None
    """Whether 01/02/2020 is 1 February. Needed only when the dates do not show it."""
    time_format: str | None = None
    """Layout of unusual timestamps in `strptime` codes, such as `%Y%j %H%M`."""
    encoding: str | None = None
    """Encoding of a text file, such as `cp1250`, if it is not UTF-8, UTF-16 or Windows-1252."""
    separator: str | None = None
    """`comma`, `semicolon`, `tab`, `space`, `bar` or one character, if the guess is wrong."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, if the numbers do not show it."""
    sheet: str | None = Field(None, coerce_numbers_to_str=True)
    """Name of the sheet of an Excel workbook."""

    @property
    def names(self) -> tuple[str, ...]:
        """`file` as a list."""
        return (self.file,) if isinstance(self.file, str) else self.file or ()

    @property
    def paths(self) -> tuple[str, ...]:
        """Each file once, with folders and patterns expanded. What matches nothing stays."""
        return tuple(dict.fromkeys(path for name in self.names for path in _expanded(name)))

    @property
    def label(self) -> str:
        """The files, as the subject of a message."""
        first, *more = self.names or ("",)
        return f"{first} (with {len(more):,} more)" if more else first

    @field_validator("file", mode="before")
    @classmethod
    def _check_files(cls, value: object) -> object:
        if value is None or isinstance(value, str):
            return value
        if not isinstance(value, list | tuple) or not value:
            raise ValueError("should be the name of a file, or a list of names")
        if not all(isinstance(name, str | os.PathLike) for name in value):
            raise ValueError("should be a list of names of files; put quotes round each")
        names = tuple(map(os.fspath, value))
        return names[0] if len(names) == 1 else names

    @field_validator("position", mode="before")
    @classmethod
    def _read_position(cls, value: object) -> object:
        if isinstance(value, str) and (found := _POSITION.fullmatch(value.strip())):
            north, east = (-1 if found[k].upper() in ("S", "W") else 1 for k in (2, 4))
            return north * float(found[1]), east * float(found[3])
        if value is not None and not (isinstance(value, list | tuple) and len(value) == 2):
            raise ValueError("should be a latitude and a longitude, such as [58, -1.5]")
        return value

    @field_validator("position")
    @classmethod
    def _check_position(cls, value: tuple[float, ...] | None) -> tuple[float, ...] | None:
        if value and not (-90 <= value[0] <= 90 and -180 <= value[1] <= 360):
            raise ValueError("should be a latitude (-90 to 90) and then a longitude (-180 to 360)")
        return value

    @field_validator("missing_values", mode="before")
    @classmethod
    def _allow_one_code(cls, value: object) -> object:
        return (value,) if isinstance(value, int | float) else value

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError(f"first_year {self.first_year} is after last_year {self.last_year}")
        if self.shear_exponent is not None and self.roughness_length_m is not None:
            raise ValueError(
                "give shear_exponent (power law) or roughness_length_m (log law), not both"
            )
        return self


def _expanded(name: str) -> list[str]:
    # os.path, because pathlib raises on a name that is too long.
    if os.path.isdir(name):  # noqa: PTH112
        found = [
            str(path) for path in Path(name).iterdir() if not path.name.startswith((".", "~$"))
        ]
    else:
        found = [] if os.path.lexists(name) else glob.glob(name)  # noqa: PTH207
    return sorted(filter(os.path.isfile, found)) or [name]
