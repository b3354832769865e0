"""The section of a run's report on a portfolio's farms."""

from mcmcs._figures import brief, money_scale, percent
from mcmcs._present.blocks import Section, Table
from mcmcs._results.result import Result
from mcmcs._system import System


def farms_section(result: Result, system: System) -> Section | None:
    if (farms := result.by_farm).empty:
        return None
    size, unit = money_scale(system.scenario.economics.currency, farms["cost"])
    turbines = {farm.seat.name: farm.turbines for farm in system.listed_farms}

    def column(name: str, scale: float) -> list[str]:
        return list(map(brief, farms[name] / scale, farms[f"{name}_stderr"] / scale))

    available = list(map(percent, farms["availability_time"], farms["availability_time_stderr"]))
    columns = {
        "Farm": list(farms.index),
        "Turbines": [f"{turbines[name]:,}" for name in farms.index],
        "Available": available,
        "Energy, GWh": column("energy_mwh", 1000),
        "Total cost": column("cost", size),
        "Of which shared": column("shared_cost", size),
    }
    worst = int(farms["availability_time"].argmin())
    finding = f"{farms.index[worst]} has the lowest availability, at {available[worst]}."
    note = f"For an average year, with costs in {unit}. Shared costs are split by use."
    return Section("The farms", finding * (len(farms) > 1), [Table.of("", columns, note)])
