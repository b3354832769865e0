"""The section of a search's report on the policy: each decision in words, and its worth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mcmcs._calendar import MONTH_NAMES
from mcmcs._figures import difference_figure, given, span
from mcmcs._present.blocks import Block, Calendar, Section, Table
from mcmcs._present.keys_in_words import key_in_words
from mcmcs._scenario.top_level import horizon_of
from mcmcs._studies.optimise.arrangements import BOOKED_DAY
from mcmcs._studies.optimise.decisions import coarsest_period
from mcmcs._studies.optimise.result import Optimised

_LEVELS = {"S": "max_stock", "s": "reorder_at"}


def policy_section(result: Optimised) -> Section:
    finding, spares = "", result.scenario.spares
    if len(result.worth):
        finding = (
            "A change is worth what the farm would lose in a year if it alone were put back. "
            "Changes bear on each other, so these need not add up to the saving."
        )
    guide = "The folder's scenario.yaml holds this policy, ready to run."
    if len(result.stock):
        guide += " When a part's stock falls to s, order enough to fill it to S."
    if spares and spares.monthly_top_up:
        guide += " It is also filled to S on the 1st of each month."
    return Section("The policy", finding, [_settings(result), *_stock(result)], guide)


def _settings(result: Optimised) -> Table | None:
    rows = {}
    for name in result.run["tuned"]:
        if name.endswith(BOOKED_DAY) and (start := result.scenario.start):
            vessel, horizon = (
                start.charters[int(name.split(".")[2])].vessel,
                horizon_of(result.scenario),
            )
            dates = (str(horizon.date_of(int(day))) for day in result.settings.loc[name])
            rows[name] = [f"First day of the booked {vessel}", *dates]
            continue
        if name.endswith((".start_dates", ".round_the_clock")):
            words = key_in_words(name).removeprefix("the ")
            own = result.settings[result.settings.index.str.startswith(name)]
            rows[name] = [words[0].upper() + words[1:], *(_arranged(own[side]) for side in own)]
            continue
        if name == "crews":
            key, values = "crews.count", result.crews
        elif not name.startswith("stock."):
            key = name if name in result.settings.index else f"{name}.count"
            by_period = result.settings[result.settings.index.str.startswith(f"{key}.")]
            by_period = by_period.rename(index=lambda each: each.rpartition(".")[2])
            values = by_period if len(by_period) else result.settings.loc[[key]]
        else:
            continue
        words = key_in_words(key).removeprefix("the ")
        rows[name] = [
            words[0].upper() + words[1:],
            *map(_by_period, (values["before"], values["after"])),
        ]
    return _with_worth(result, ["Decision", "Before", "After"], rows, text_columns=3)


def _arranged(values: pd.Series) -> str:
    """A switch, or the month and the day of each date."""
    if len(values) == 1:
        return "yes" if values.iloc[0] else "no"
    dates = values.to_numpy(int).reshape(-1, 2)
    return ", ".join(f"{day} {MONTH_NAMES[month - 1]}" for month, day in dates)


def _by_period(values: pd.Series) -> str:
    if values.nunique() == 1:
        return given(values.iloc[0])
    if len(values) == 12:
        return f"{', '.join(map(given, values))} from January"
    return ", ".join(f"{given(value)} in {period}" for period, value in values.items())


def _stock(result: Optimised) -> Iterator[Block | None]:
    """The tuned parts, with those whose change is worth most first."""
    names = [name for name in result.run["tuned"] if name.startswith("stock.")]
    if len(result.worth):
        worth = result.worth["saving_per_year"].to_dict()
        names.sort(key=lambda name: -worth.get(name, -np.inf))
    columns = [f"{column}{side}" for column in _LEVELS.values() for side in ("_before", "")]
    by_part = result.stock[columns].to_numpy(int).reshape(-1, 12, 4).transpose(0, 2, 1)
    levels = dict(zip(result.stock.index.get_level_values("component")[::12], by_part, strict=True))
    rows, varying, seasons = {}, {}, result.scenario.seasons
    for name in names:
        own = levels[part := name.removeprefix("stock.")]
        rows[name] = [part, *map(span, own)]
        period = coarsest_period(result.scenario, own[1::2])
        if period == "seasonal":
            firsts = {season: months[0] - 1 for season, months in seasons.items() if months}
            rows[name][2::2] = (
                _by_period(pd.Series(each[[*firsts.values()]], firsts)) for each in own[1::2]
            )
        elif period == "monthly":
            pairs = own.reshape(2, 2, 12).transpose(0, 2, 1).tolist()
            varying[part] = dict(zip(_LEVELS, pairs, strict=True))
    headers = ["Stock", "Fill to, before", "After", "Reorder at, before", "After"]
    yield _with_worth(result, headers, rows)
    key = "blue is raised and orange lowered, with the level before in brackets"
    yield Calendar("Stock by month", key, varying) if varying else None


def _with_worth(
    result: Optimised, headers: list[str], rows: dict[str, list[str]], text_columns: int = 1
) -> Table | None:
    """`rows` is by the name of the decision."""
    worth = result.worth[result.worth.index.isin(rows)].to_dict("index")
    if worth:
        headers = [*headers, f"Worth, {result.scenario.economics.currency} a year"]
        for name, row in rows.items():
            own = worth.get(name)
            row.append(
                difference_figure(own["saving_per_year"], own["saving_per_year_stderr"])
                if own
                else ""
            )
    return Table("", headers, list(rows.values()), text_columns) if rows else None
