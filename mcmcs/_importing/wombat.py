"""A WOMBAT project as a scenario file, with its weather and layout beside it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mcmcs._errors import InputError
from mcmcs._files import atomic_path
from mcmcs._importing.economics import economics_section
from mcmcs._importing.fleet import read_fleet
from mcmcs._importing.jobs import JobWriter
from mcmcs._importing.layout import read_layout
from mcmcs._importing.library import open_library
from mcmcs._importing.network import assets_section
from mcmcs._importing.remarks import Remarks
from mcmcs._importing.turbine import commonest_turbine, installed_kw, turbine_section
from mcmcs._importing.weather import read_weather
from mcmcs._importing.writing import commented_yaml
from mcmcs._scenario.loading import load

_COMMENTS: dict[tuple[str, ...], str] = {
    ("assumptions",): "What the import approximated or left out. Reports show this list.",
    ("weather",): "Every lifetime meets these years in order, as in WOMBAT. The wind is taken to "
    "be at hub height.",
    ("components",): "WOMBAT's failures. A rate is 1 / scale, priority is the level, and "
    "output_lost is the operation_reduction. The turbine stays stopped from the start of the work "
    "to its end.",
    ("services",): "WOMBAT's maintenance tasks. Each opens in the first of its months.",
    ("crews",): "Each vessel brings its own crew, so there is no pool, and no pay for nights.",
    ("vessels",): "Each serves one job at a time, and moves on when that is done.",
    ("economics",): "WOMBAT has no currency and no price of energy. Add price_per_mwh to count "
    "lost revenue, which a search needs.",
}


@dataclass(frozen=True)
class Imported:
    files: list[Path]
    """The scenario, and then those that it names."""
    approximated: list[str]
    left_out: list[str]


def import_wombat(
    config: Path, file: Path, *, library_root: Path | None = None, overwrite: bool = False
) -> Imported:
    """Nothing is written unless the whole project makes a valid scenario."""
    if file.is_dir():
        raise InputError(f"{file}: is a folder; name the YAML file to write")
    if file.resolve() == config.resolve():
        raise InputError(f"{file}: is the config itself; name another file to write")
    remarks, weather_name = Remarks(), f"{file.stem}-weather.parquet"
    library = open_library(config, library_root, remarks)
    layout, weather, port = read_layout(library), read_weather(library), library.port()
    fleet, turbine = read_fleet(library, weather, port), commonest_turbine(library, layout)
    assert turbine.system is not None
    writer = JobWriter(library, fleet)
    jobs = writer.jobs_of(turbine, turbine.system.value, is_turbine=True)
    assets = assets_section(library, layout, writer)
    port_fees = port.annual_fee + 12 * port.monthly_fee if port else 0
    sections: dict[str, Any] = {
        "farm": {"turbines": len(layout.of_kind("turbine")), "years": weather.years},
        "turbine": turbine_section(library, turbine),
        "weather": weather.section(weather_name),
        "components": jobs.components,
        "services": jobs.services,
        "assets": assets,
        "crews": {
            "count": 0,
            "shift_start_hour": library.config.workday_start,
            "shift_hours": library.config.workday_end - library.config.workday_start,
            "shortest_stint_hours": 0.5,
            "out_of_hours_pay_factor": 0,
        },
        "vessels": {name: each.keys for name, each in fleet.types.items()} | fleet.missing,
        "economics": economics_section(library, installed_kw(library, layout), port_fees),
    }
    data = {
        "version": 2,
        "name": library.config.name,
        "description": f"Imported from the WOMBAT project {config.name}",
        "assumptions": [
            *(f"Approximated: {text}" for text in remarks.approximated),
            *(f"Left out: {text}" for text in remarks.left_out),
        ],
        **{key: section for key, section in sections.items() if section},
    }
    comments = _COMMENTS | {(): f"Written by `mcmcs import-wombat` from {config.name}."}
    comments |= {("vessels", name): ", ".join(each.names) for name, each in fleet.types.items()}
    for section in ("components", "services"):
        comments |= {(section, name): source for name, source in writer.sources.items() if source}
    try:
        load(data)
    except InputError as error:
        problem = str(error).removeprefix("scenario: ")
        raise InputError(f"{config}: makes a scenario that is refused: {problem}") from None

    contents = {file: commented_yaml(data, comments).encode()}
    if weather.has_wind:
        contents[file.with_name(weather_name)] = weather.content()
    _write(contents, overwrite)
    return Imported(list(contents), remarks.approximated, remarks.left_out)


def _write(contents: dict[Path, bytes], overwrite: bool) -> None:
    for path in () if overwrite else contents:
        if path.exists():
            raise InputError(f"{path}: exists already; choose another name, or add --overwrite")
    # The scenario comes last, so that it never names a file that is not there.
    for path, content in reversed(contents.items()):
        with atomic_path(path) as partial:
            partial.write_bytes(content)
