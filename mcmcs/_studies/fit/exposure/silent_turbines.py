"""The turbines that never failed: a log has no row for them, but their running time counts."""

from collections.abc import Sequence

import numpy as np

from mcmcs._errors import InputError
from mcmcs._inputs.logs.daily_wind import Located, locate
from mcmcs._inputs.logs.fault_log import Log
from mcmcs._inputs.logs.intervals import DAY
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.scada import Anemometer
from mcmcs._inputs.logs.turbines import Fleet
from mcmcs._studies.fit.exposure.logged_periods import PLAUSIBLE_SURPRISE
from mcmcs._studies.fit.outages.events import Events
from mcmcs._words import counted, listed

UNNAMED = "not in the log"
_FEW_ROWS_PER_TURBINE = 4


def complete_fleet(
    events: Events,
    logs: Sequence[Log],
    anemometers: Sequence[Anemometer],
    size: int | None,
    remarks: Remarks,
) -> tuple[list[Located], list[list[int]]]:
    """Adds them to the events' fleet. Gives the located anemometers and each log's turbines."""
    fleet = events.fleet
    in_rows = events.valid.groupby("log")["turbine"].unique()
    named = [
        [fleet.add(log.site, log.turbine)] if log.turbine else list(in_rows.get(k, []))
        for k, log in enumerate(logs)
    ]
    # A log of several turbines covers all of its site's that have no file of their own.
    shared = {turbine for turbines in named if len(turbines) > 1 for turbine in turbines}
    alone = {turbines[0] for turbines in named if len(turbines) == 1} - shared
    listed_in_logs = len(fleet)
    days_per_turbine = len(np.unique(events.valid["at"] // DAY)) / listed_in_logs

    located = locate(anemometers, fleet, remarks)
    not_in_logs = [one for one in located if one.turbine is None and one.anemometer.turbine]
    matched = {one.turbine for one in located}
    if not_in_logs and shared and shared <= matched and days_per_turbine <= PLAUSIBLE_SURPRISE:
        for one in not_in_logs:
            fleet.add(one.site, one.anemometer.turbine)
        located = locate(anemometers, fleet, remarks)
        names = listed(fleet.names[listed_in_logs:] or ["none"])
        remarks.note(f"In the SCADA data but in no row of the logs, so without failures: {names}.")
    elif not_in_logs:
        names = listed(sorted({one.anemometer.turbine for one in not_in_logs}))
        remarks.note(f"No log has the name of {names}; their wind counts only as the site's.")

    if size is not None:
        _add_silent_turbines(fleet, size)
    elif shared and not matched - {None} and days_per_turbine < _FEW_ROWS_PER_TURBINE:
        remarks.warn(
            f"The log names {counted(len(fleet), 'turbine')}, each in few rows. If others never "
            "failed, the rates are too high: give the farm's size with --set events.turbines=N."
        )
    if guessed := [log.path.name for log in logs if log.turbine_is_guessed]:
        remarks.warn(
            f"No turbine is named in {listed(guessed)}, so each file is taken as one turbine's, "
            "known by the file's name. If a column names it, use --set events.turbine_column=NAME."
        )
    silent = set(range(listed_in_logs, len(fleet)))
    covered = []
    for turbines in named:
        sites = {fleet.sites[turbine] for turbine in turbines}
        here = {turbine for site in sites for turbine in fleet.at(site)}
        covered.append(sorted(here - alone if len(turbines) > 1 else {*turbines, *here & silent}))
    return located, covered


def _add_silent_turbines(fleet: Fleet, size: int) -> None:
    if len(fleet.site_names) > 1:
        raise InputError(
            "events.turbines is for one site, and the logs have several. Give SCADA files that "
            "name the turbines, or a row of the kind warning for each."
        )
    if size < len(fleet):
        raise InputError(f"events.turbines is {size}, but the files name {len(fleet)}. Raise it.")
    for number in range(size - len(fleet)):
        fleet.add(fleet.sites[0], f"{UNNAMED} {number + 1}")
