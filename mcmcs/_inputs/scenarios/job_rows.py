"""Open jobs, from a table of work orders."""

import re
from typing import Any

import pandas as pd

from mcmcs._inputs.scenarios.machine_names import MachineNames
from mcmcs._inputs.scenarios.start_columns import JOB_FIELDS, JOB_STATUSES, MAN_HOURS
from mcmcs._inputs.scenarios.start_table import Remarks, StartTable, rows_in_words
from mcmcs._inputs.tables.cells import quoted
from mcmcs._inputs.tables.titles import in_words
from mcmcs._scenario.section import check_known
from mcmcs._scenario.start import OpenJob
from mcmcs._scenario.start_consistency import Machines, machines_by_job, turbine_numbers
from mcmcs._scenario.start_files import JobsFile
from mcmcs._scenario.top_level import TopLevel

_SHORT_UNITS = {"seconds", "minutes", "hours"}
ByField = dict[str, dict[int, Any]]


def read_jobs(section: JobsFile, scenario: TopLevel) -> tuple[list[dict[str, Any]], Remarks]:
    repairs, services = machines_by_job(scenario)
    sheet = StartTable("open_jobs", section, JOB_FIELDS, [*repairs, *services])
    sheet.require("component", "service")
    statuses = sheet.open_statuses(JOB_STATUSES)
    sheet.leave_out_unwanted("component", "service", "turbine", "unit")
    names, machines = _names(sheet, {"component": repairs, "service": services})
    of_parts = {
        field: {row: flag for row, flag in sheet.flags(field).items() if row in names["component"]}
        for field in ("has_part", "old_unit_removed")
    }
    jobs = sheet.entries(
        OpenJob,
        **_places(sheet, machines, scenario),
        **names,
        hours_left=_hours_left(sheet, machines, section, scenario),
        started=_started(sheet, statuses),
        **of_parts,
        opened=sheet.dates("opened"),
    )
    return jobs, sheet.remarks(len(jobs), "open job")


def _started(sheet: StartTable, statuses: dict[int, str]) -> dict[int, bool]:
    started = {row: True for row in sheet.rows if statuses.get(row) == "started"}
    flags = sheet.flags("started")
    denied = [row for row in started if flags.get(row) is False]
    sheet.refuse("started", denied, "contradicts the row's status. Correct one of them")
    return started | flags


def _names(
    sheet: StartTable, known: dict[str, dict[str, Machines]]
) -> tuple[ByField, dict[int, Machines]]:
    """An export has one column for repairs and services, so the name says which a row is."""
    cells = {field: sheet.texts(field) for field in known}
    names: ByField = {field: {} for field in known}
    machines, every = {}, known["component"] | known["service"]
    for row in sheet.rows:
        given = [field for field in known if row in cells[field]]
        # Beside a service, the component may be only where it is done.
        given = [field for field in given if sheet.known(cells[field][row])] or given[:1]
        if len(given) != 1:
            problem = "both a component and a service" if given else "no component or service"
            raise sheet.table.fault(row, f"names {problem}. Give one, or remove the row")
        cell = cells[given[0]][row]
        name = sheet.known(cell) or sheet.renamed(cell)
        try:
            check_known(sheet.title(given[0]), name, every, "component or service")
        except ValueError as error:
            advice = f'Say which it is in {sheet.key}.names, where "" leaves out its rows'
            raise sheet.table.fault(row, f"{error}. {advice}") from None
        field = next(each for each in (*given, *known) if name in known[each])
        names[field][row], machines[row] = name, known[field][name]
    return names, machines


def _places(sheet: StartTable, machines: dict[int, Machines], scenario: TopLevel) -> ByField:
    """One column may name both turbines and units, since the job says which it needs."""
    cells = {field: sheet.texts(field) for field in ("turbine", "unit")}
    turbines = MachineNames(None, scenario.farm.turbines, turbine_numbers(scenario))
    assets = {each.asset: each for each in machines.values() if each.asset}
    units = {name: MachineNames(name, each.copies, each.numbers) for name, each in assets.items()}
    places: ByField = {"turbine": {}, "unit": {}}
    sites: dict[str, int] = {}
    for row, own in machines.items():
        field, other = ("unit", "turbine") if own.asset else ("turbine", "unit")
        column = field if row in cells[field] else other
        if row not in cells[column]:
            if not own.asset:
                sheet.require("turbine", "unit")
            continue  # the scenario's check says whether it needs one
        cell = sheet.renamed(cells[column][row])
        if found := (units[own.asset] if own.asset else turbines).find(cell):
            places[field][row], site = found
            if site and not own.asset:
                sites.setdefault(site, row)
            if len(sites) > 1:
                problem = (
                    f"seems to be in another farm than the turbine in row {min(sites.values())}"
                )
                advice = f"Export one farm, or give its turbine in {sheet.key}.names"
                sheet.refuse(column, [row], f"{problem}. {advice}")
        elif not own.asset or own.copies > 1 or turbines.find(cell):
            what = f"unit of the asset {own.asset}" if own.asset else "turbine of the scenario"
            example = f"a name in the layout, such as {min(own.numbers)}" if own.numbers else ""
            advice = f"Give {example or f'a number from 1 to {own.copies:,}'}"
            sheet.refuse(column, [row], f"is no {what}. {advice}, there or in {sheet.key}.names")
    return places


def _hours_left(
    sheet: StartTable, machines: dict[int, Machines], section: JobsFile, scenario: TopLevel
) -> dict[int, float]:
    """With the whole team at work, as the scenario counts them."""
    filled = sheet.texts("hours_left")
    if drawn := [row for row in sheet.rows if row not in filled]:
        sheet.notes.append(f"No hours are given in {rows_in_words(drawn)}, so all are still to do.")
    if not filled:
        return {}
    match, cells = sheet.columns["hours_left"], sheet.cells("hours_left")
    cells = cells.mask(cells.str.fullmatch(r"[\d.,]+"), cells + " " + sheet.cells("time_unit"))
    bare = pd.Series([_without_men(cell) for cell in cells], cells.index, "str", cells.name)
    hours = sheet.amounts("hours_left", bare)
    works = {row: work for row in hours if (work := machines[row].job.work)}
    units = {cell: match.wanted.units.find(cell) or match.units for cell in set(bare)}
    in_days = [row for row in works if not _SHORT_UNITS.issuperset(units[bare[row]])]
    sheet.refuse("hours_left", in_days, "is not in hours, and days of work vary. Give hours")

    title = in_words(match.column.heading)
    summed = [row for row in hours if re.search(MAN_HOURS, f"{title}, {in_words(cells[row])}")]
    if re.search(r"\blabou?r\b", title) or section.man_hours is not None:
        summed = [] if section.man_hours is False else list(hours)
    if summed:
        sheet.notes.append("Man-hours were divided by the size of each job's team in the scenario.")
    elif works and section.man_hours is None and re.search("work|effort|arbeit", title):
        sheet.warnings.append(
            f"{quoted(match.name)} is taken as hours with the whole team at work, but many systems "
            f"count man-hours. Say which with {sheet.setting('man_hours', 'true')} or false."
        )
    teamless = [row for row in summed if row not in works]
    for row in summed:
        total = hours.pop(row)
        if row in works and scenario.crews:
            hours[row] = round(total / (works[row].technicians or scenario.crews.size), 6)
    if teamless:
        sheet.warnings.append(
            f"The man-hours in {rows_in_words(teamless)} are not used, as a job with "
            "downtime_hours has no team. Its whole time is drawn."
        )
    return hours


def _without_men(cell: str) -> str:
    return re.sub(MAN_HOURS, "", cell, flags=re.IGNORECASE).strip()
