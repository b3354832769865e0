"""From a file with `farms` to each farm's whole scenario, and that of the hub."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from statistics import fmean
from typing import Any

from pydantic import BaseModel, ValidationError

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.files import Layer, start_files, table_sections
from mcmcs._inputs.scenarios.layers import checked, flattened, names_table
from mcmcs._scenario.depot import depot_of, site_store
from mcmcs._scenario.keys import has_key, plain
from mcmcs._scenario.layout import with_counts
from mcmcs._scenario.messages import explain
from mcmcs._scenario.plant import Farm
from mcmcs._scenario.portfolio import (
    DEPOT,
    MAX_FARMS,
    RESOURCES,
    SHARED_START_KEYS,
    FarmEntry,
    Member,
    Portfolio,
    PortfolioFile,
)
from mcmcs._scenario.portfolio_consistency import check_members, first_years, tug_of
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.store import Spares
from mcmcs._scenario.top_level import TopLevel, horizon_of

Data = dict[str, Any]

_OF_ALL = ("version", "name", "description", "assumptions", "seasons")
_IDLE = {"(idle)": {"rate_per_year": 0, "downtime_hours": 0}}
_NAME = re.compile(r"[^.:*]{1,60}")


def load_portfolio(
    data: Data, label: str, of_rows: Mapping[str, Any], set_keys: Sequence[str]
) -> Portfolio:
    """`set_keys` are the overrides, which must not be lost below the farms' own values."""
    with _refusing(label, PortfolioFile):
        entries = _entries(data)
        _check_overrides(set_keys, entries)
        depot = Spares.model_validate(data["spares"]) if _has(data, "spares", label) else None
    farms, shared = {}, {}
    for name in sorted(entries):
        farms[name], shared[name] = _farm(data, entries[name], depot, f"{label}: farms.{name}")
    with _refusing(label, PortfolioFile):
        years = first_years(farms)
        places = {name: str(entries[name].get("place") or name) for name in farms}
        members = {
            name: Member.model_construct(
                scenario=farm, shared=shared[name], place=places[name], first_year=years[name]
            )
            for name, farm in farms.items()
        }
        check_members(members)
        own = _hub(data, members, depot)
    had_files = start_files(own)
    hub = checked(own, label, of_rows)
    if had_files or of_rows:
        data["start"] |= plain(own["start"])
    farm = hub.farm.model_copy(update={"turbines": sum(f.farm.turbines for f in farms.values())})
    dumps = {name: each.model_dump(mode="json") for name, each in farms.items()}
    for name, entry in entries.items():
        _as_declared(entry, [dumps[name], dumps[name]["farm"], _store_of(entry)])
    _as_declared(data, [*dumps.values(), _store_of(data)])
    data.setdefault("seasons", plain(hub.seasons))
    fields: Data = dict(hub) | {"farm": farm, "farms": members, "given": _as_text(data)}
    return Portfolio.model_construct(hub.model_fields_set, **fields)


@contextmanager
def _refusing(label: str, model: type[BaseModel], key: str = "") -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except ValidationError as error:
        raise InputError(f"{label}: {explain(error, model, key)}") from None
    except ValueError as error:
        raise InputError(f"{label}: {error}") from None


def _has(data: Data, key: str, label: str) -> bool:
    """A store is checked on its own, since two are combined before either farm is."""
    if data.get(key) is not None:
        with _refusing(label, Spares, key):
            Spares.model_validate(data[key])
    return data.get(key) is not None


def _entries(data: Data) -> dict[str, Data]:
    if data.get("version") != 2:
        raise ValueError("farms: needs `version: 2`; add that")
    entries = data["farms"]
    if not (isinstance(entries, dict) and entries):
        raise ValueError("farms: should list the farms by name, such as `east: {turbines: 80}`")
    if len(entries) > MAX_FARMS:
        raise ValueError(f"farms: has {len(entries):,} entries; at most {MAX_FARMS}")
    for name, entry in entries.items():
        if name == DEPOT or not _NAME.fullmatch(name):
            raise ValueError(
                f"farms.{name}: a farm's name has at most 60 characters, no dot, colon or star, "
                f"and is not '{DEPOT}'; rename it"
            )
        if not isinstance(entry, dict):
            raise ValueError(
                f"farms.{name}: should be a section, such as {{turbines: 80}}, or {{}}"
            )
    for key in (*RESOURCES, "farm", "start"):
        if not isinstance(data.get(key) or {}, dict):
            raise ValueError(f"{key}: should be a section of `key: value` lines")
    known = {
        name: {k: e[k] for k in e if k not in FarmEntry.model_fields or k in ("place", "tow_hours")}
        for name, e in entries.items()
    }
    least = {"turbines": 1, "years": 1}
    unknown = {key: data[key] for key in data.keys() - PortfolioFile.model_fields.keys()}
    PortfolioFile.model_validate(
        {"farm": least, "turbine": {"rated_power_kw": 1}, **unknown}
        | {"farms": {name: least | each for name, each in known.items()}}
    )
    if (data.get("start") or {}).get("open_jobs"):
        raise ValueError("start.open_jobs: are one farm's; move them to the `start` of that farm")
    return entries


def _check_overrides(keys: Sequence[str], entries: Mapping[str, Data]) -> None:
    for key in keys:
        own = "weather.file" if key == "weather" else key
        if not key.startswith(("spares", "start.")) and all(
            has_key(_in_sections(e), own) for e in entries.values()
        ):
            raise ValueError(
                f"{key}: every farm has its own, so this would change nothing; set "
                f"farms.NAME.{own.removeprefix('farm.')}, with * as the name for all"
            )


def _in_sections(entry: Data) -> Data:
    """As a layer over the top level."""
    own = {key: entry[key] for key in entry.keys() & Farm.model_fields.keys()}
    rest = {k: v for k, v in entry.items() if k not in (*own, "place", "tow_hours")}
    given = rest.get("farm", {})
    return rest | ({"farm": given | own} if own and isinstance(given, dict) else {})


def _farm(
    top: Data, entry: Data, depot: Spares | None, label: str
) -> tuple[Scenario, tuple[str, ...]]:
    """Also gives what it shares. What its tables hold is written into `entry`."""
    base = deepcopy({key: value for key, value in top.items() if key not in ("farms", "spares")})
    if start := base.get("start"):
        dropped = {*SHARED_START_KEYS, "notes", "warnings"}
        own_date = entry["start"].get("date") if isinstance(entry.get("start"), dict) else None
        if own_date and start.get("date") and str(own_date) != str(start["date"]):
            dropped.add("forecast")  # it is of other days
        base["start"] = {key: value for key, value in start.items() if key not in dropped}
    own = _in_sections(deepcopy(entry)) | {"version": top["version"]}
    if own.get("parts_list"):
        base.pop("parts_list", None)
    has_tables = list(map(names_table, table_sections(own)))
    data = flattened([Layer(label, base), Layer(label, own)], {})
    read = [["turbine"], ["parts_list", "components", "spares"], ["layout"]]
    for key in (key for keys, has in zip(read, has_tables, strict=True) for key in keys if has):
        if key in data:
            entry[key] = _nulls(entry.get(key)) | deepcopy(data[key])

    shared: list[str] = [
        key for key in ("crews", "helicopter", "port") if key in top and key not in entry
    ]
    mine = entry.get("vessels", {})
    shared += [
        f"vessels.{name}"
        for name in top.get("vessels") or ()
        if mine is not None and name not in mine
    ]
    with _refusing(label, TopLevel):
        if entry.get("tow_hours") is not None:
            if "port" not in shared:
                raise ValueError("tow_hours: is for a shared port; give port.tow_hours")
            data["port"]["tow_hours"] = entry["tow_hours"]
        if depot:
            site = (
                Spares.model_validate(data["spares"]) if _has(data, "spares", label) else Spares()
            )
            probe = {key: value for key, value in data.items() if key not in ("spares", "start")}
            data["spares"] = (
                site_store(TopLevel.model_validate(with_counts(probe)), depot, site) or None
            )
    had_files = start_files(data)
    farm = checked(data, label, {})
    if had_files:
        entry["start"] = plain(data["start"])
    shared += ["spares"] * bool(depot and farm.stock_rules())
    return farm, tuple(key for key in shared if key != "port" or tug_of(farm))


def _nulls(section: Any) -> Data:
    return {k: v for k, v in section.items() if v is None} if isinstance(section, dict) else {}


def _hub(top: Data, members: Mapping[str, Member], depot: Spares | None) -> Data:
    """It has only the resources that some farm shares. The rest are just defaults."""
    farms = [each.scenario for each in members.values()]
    shared = {key for each in members.values() for key in each.shared}
    data = {
        key: top[key]
        for key in (*_OF_ALL, "crews", "helicopter", "port")
        if key in (*_OF_ALL, *shared) and key in top
    }
    data["vessels"] = {
        n: v for n, v in (top.get("vessels") or {}).items() if f"vessels.{n}" in shared
    }
    if "crews" not in shared and shared - {"spares"}:
        crews = next(m.scenario.crews for m in members.values() if set(m.shared) - {"spares"})
        data["crews"] = (crews.model_dump(exclude_none=True) if crews else {}) | {"count": 0}
    data["components"] = _IDLE
    if depot:
        spares, components = depot_of(
            depot, {name: each.scenario for name, each in members.items()}
        )
        data |= {"spares": spares, "components": components} if components else {}

    first = min(members.values(), key=lambda each: each.first_year).scenario
    months = max(
        12 * each.first_year + horizon_of(each.scenario).months for each in members.values()
    )
    distances = [each.farm.distance_km for each in farms if each.farm.distance_km is not None]
    data["farm"] = {
        "turbines": 1,
        "years": math.ceil(months / 12),
        "months": months if any(each.farm.months for each in farms) else None,
        "distance_km": fmean(distances) if distances else None,
    }
    if first.start:
        given = top.get("start") or {}
        own = {key: given[key] for key in (*SHARED_START_KEYS, "notes", "warnings") if key in given}
        data["start"] = own | {"date": first.start.date}
    money = {key: value for key, value in (top.get("economics") or {}).items() if "cost_esc" in key}
    money |= first.economics.model_dump(include={"currency", "discount_rate"})
    weather = first.weather.model_dump(mode="json", exclude_unset=True)
    return deepcopy(data) | {
        "turbine": {"rated_power_kw": 1},
        "economics": money,
        "weather": weather,
    }


def _as_text(data: Any) -> Any:
    """Dates as text, so that it can be stored."""
    if isinstance(data, dict):
        return {key: _as_text(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return list(map(_as_text, data))
    return data if isinstance(data, str | int | float | None) else str(data)


def _store_of(data: Data) -> Data:
    return {"spares": Spares.model_validate(data.get("spares") or {}).model_dump(mode="json")}


def _as_declared(given: Any, checked: list[Any]) -> None:
    """An amount that was written as 5 becomes 5.0, or a sweep would round it as it does a count."""
    for key in list(given) if isinstance(given, dict) else range(len(given)):
        found = [e[key] for e in checked if isinstance(e, dict) and key in e]
        found += [e[key] for e in checked if isinstance(e, list) and key in range(len(e))]
        if isinstance(given[key], dict | list):
            _as_declared(given[key], found)
        elif type(given[key]) is int and any(isinstance(each, float) for each in found):
            given[key] = float(given[key])
