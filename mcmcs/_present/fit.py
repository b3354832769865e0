"""The report of `mcmcs fit`."""

from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

import pandas as pd

from mcmcs._figures import brief, figure, given, share_of
from mcmcs._present import charts
from mcmcs._present.ageing import life_section, open_stop_section, trend_section
from mcmcs._present.blocks import Bar, Bars, Report, Section, Table, Tile, on_page
from mcmcs._present.hold_out import hold_out_section
from mcmcs._present.inputs import inputs_section
from mcmcs._studies.fit.result import FitResult
from mcmcs._words import counted

_MOST_CURVES = 12
_MOST_FILES = 20
_LEAST_TELLING_YEARS = 3
_METHODS = {
    "bayes": "Bayesian, with any curves smooth in wind and pooled across components",
    "histogram": "Failures over running time, in each bin of wind speed",
    "kernel": "Kernel densities of the wind at failures and in running time",
}


def build_report(result: FitResult) -> Report:
    summary, scenario, rates = result._facts, result.scenario, result.rates
    rates = rates.sort_values("rate_per_year", ascending=False, kind="stable")
    failures, total = summary["failures"], rates["rate_per_year"].sum()
    rate = brief(total, total / failures**0.5)
    years = brief(summary["turbine_years"])
    most = share_of(rates["failures"].max(), failures)
    rows = summary["rows"]
    return Report(
        title=scenario.name,
        description=scenario.description,
        heading=f"{counted(failures, 'failure')} of {counted(summary['turbines'], 'turbine')} in "
        f"{years} turbine-years ({brief(summary['running_turbine_years'])} running), "
        f"{summary['first_day']} to {summary['last_day']}",
        subject="Failure rates from records",
        answer=f"A running turbine fails {rate} times a year. The largest share of the failures, "
        f"{most}, is in {rates['failures'].idxmax()}.",
        support=f"This rests on {counted(failures, 'failure')} in {years} turbine-years, from "
        f"{summary['first_day']} to {summary['last_day']}. {_on_wind(summary, rates)}",
        tiles=[
            Tile("Failures a year", rate, "", "for each running turbine"),
            Tile(
                "Failures found", f"{failures:,}", "", f"in {counted(rows['read'], 'row')} of log"
            ),
            Tile("Observed", years, "turbine-years", counted(summary["turbines"], "turbine")),
        ],
        sections=_sections(result, rates),
    )


def _sections(result: FitResult, rates: pd.DataFrame) -> Iterator[Section | None]:
    """One at a time, since the comparison takes a simulation that `repr` can do without."""
    summary, scenario = result._facts, result.scenario
    yield _rates(rates)
    yield _curves(result, rates)
    yield _years(result)
    yield trend_section(result.trends)
    yield life_section(result.lives)
    yield open_stop_section(result.open_stops)
    yield hold_out_section(result.hold_out)
    yield _comparison(result.comparison)
    yield _judgements(summary)
    yield _records(summary)
    yield inputs_section({scenario.name: scenario}, result.notes, _method(summary))


def _on_wind(summary: Mapping[str, Any], rates: pd.DataFrame) -> str:
    if not summary["has_wind"]:
        return "No wind was given, so the rates are constant."
    supported = int((rates["wind_dependence"] == "supported").sum())
    return (
        f"The records show a dependence on wind for {supported or 'none'} of "
        f"{counted(len(rates), 'component')}."
    )


def _stderr(row: pd.Series) -> float:
    """From the width of the 90% interval."""
    return (row["rate_p95"] - row["rate_p05"]) / 3.29


def _rates(rates: pd.DataFrame) -> Section:
    def interval(row: pd.Series) -> str:
        return " to ".join(brief(row[key], _stderr(row) / 3) for key in ("rate_p05", "rate_p95"))

    rows = [
        (
            name,
            [Bar(row["rate_per_year"], brief(row["rate_per_year"], _stderr(row)), interval(row))],
        )
        for name, row in rates.iterrows()
    ]
    columns = {
        "Component": list(rates.index),
        "Wind dependence": list(rates["wind_dependence"]),
        "Failures": list(rates["failures"].map("{:,}".format)),
        "Per year": list(rates["rate_per_year"].map(brief)),
        "90% interval": list(rates["rate_p05"].map(brief) + "–" + rates["rate_p95"].map(brief)),
        "Mean hours": list(rates["mean_downtime_hours"].map(brief)),
    }
    unit = "failures per running turbine-year, and the 90% interval"
    return Section(
        "What fails",
        "",
        [on_page(Bars("By component", unit, rows, wide=True)), Table.of("", columns)],
        "Rates count only the time in which a turbine was observed and running.",
    )


def _curves(result: FitResult, rates: pd.DataFrame) -> Section | None:
    curves, bins = result.curves, result._stored["wind_bins"]
    if curves.empty:
        return None
    drawn = rates.head(_MOST_CURVES)
    finding = "Dots are the rates observed in each bin of wind speed, with their 90% intervals."
    if len(drawn) < len(rates):
        finding += f" These {len(drawn)} components fail most; rate_curves.csv has them all."
    blocks = [
        charts.rate_curve(
            name,
            curves[curves["component"] == name],
            bins[bins["component"] == name],
            f"{counted(row['failures'], 'failure')}. Dependence on wind: {row['wind_dependence']}.",
        )
        for name, row in drawn.iterrows()
    ]
    return Section("Rates and the wind", "", blocks, finding, in_terminal=False)


def _years(result: FitResult) -> Section | None:
    if result.years.empty:
        return None
    years = result.years[result.years["running_years"] > 0]
    charted = [
        charts.observed_years(
            site or "Failures by year",
            own["year"],
            own["failures"] / own["running_years"],
            own["expected_failures"] / own["running_years"],
            "Failures a turbine-year",
        )
        for site, own in list(years.groupby("site"))[:_MOST_CURVES]
        if len(own) > 1
    ]
    return Section("From year to year", _on_variation(result._facts), charted)


def _judgements(summary: Mapping[str, Any]) -> Section | None:
    if not (judgements := summary.get("judgements")):
        return None
    keys = ("failures", "downtime_hours")
    rows = [["As fitted", *(f"{judgements[0][key]:,.0f}" for key in keys)]]
    rows += [
        [f"Without this: {row['assumed']}", *(f"{row[f'{key}_otherwise']:,.0f}" for key in keys)]
        for row in judgements
    ]
    return Section(
        "What the logs could not settle",
        "Each row reverses one assumption, and leaves the others as they are.",
        [Table("", ["Reading", "Failures", "Hours down"], rows)],
        in_terminal=False,
    )


def _comparison(comparison: pd.DataFrame) -> Section:
    headers = [f"{a} {b}" for a in ("Failures", "Hours down") for b in ("observed", "simulated")]
    rows = [[name, *map(brief, figures)] for name, *figures in comparison.itertuples()]
    return Section(
        "The fitted scenario beside the records",
        "",
        [Table("", ["Per turbine-year", *headers], rows)],
        "The scenario was simulated and compared with the records that it was fitted to. A match "
        "shows that it reproduces them, not that it predicts other years.",
    )


def _records(summary: Mapping[str, Any]) -> Section:
    rows, files = summary["rows"], summary["inputs"]
    reasons = [[row["fate"].title(), row["reason"], f"{row['rows']:,}"] for row in rows["reasons"]]
    listed = [
        [PurePath(row["file"]).name, row["read_as"], f"{row['rows']:,}", f"{row['dropped']:,}"]
        for row in files[:_MOST_FILES]
    ]
    more = f"result.json lists all {len(files):,}." if len(files) > _MOST_FILES else ""
    return Section(
        "What became of the records",
        f"Of {counted(rows['read'], 'row')} in the logs, {rows['used']:,} were used, "
        f"{rows['merged']:,} merged into another's outage and {rows['dropped']:,} dropped.",
        [
            Table("", ["Fate", "Because", "Rows"], reasons, text_columns=2),
            on_page(Table("Files", ["File", "Read as", "Rows", "Dropped"], listed, 2, more)),
        ],
    )


def _method(summary: Mapping[str, Any]) -> dict[str, str]:
    facts = {"Rates": _METHODS[summary["method"]]}
    if least := summary["min_downtime_hours"]:
        facts["Failures"] = f"Outages of at least {given(least)} h"
    if summary["diagnostics"]:
        facts["Sampler"] = _on_the_sampler(summary)
    return facts


def _on_variation(summary: Mapping[str, Any]) -> str:
    cv = summary.get("yearly_rate_cv")
    if not cv or not cv["p95"]:
        return "The rates are taken to be the same in every year."
    text = (
        f"From year to year the rates vary by about {cv['mean']:.0%} (90% interval "
        f"{cv['p05']:.0%} to {cv['p95']:.0%})."
    )
    if len(summary["years"]) < _LEAST_TELLING_YEARS and cv["p05"] < cv["p95"]:
        text += " So few years cannot show that, and it is mostly assumed."
    return text


def _on_the_sampler(summary: Mapping[str, Any]) -> str:
    sampler = summary["diagnostics"]
    draws = f"{sampler['draws']:,} draws from seed {summary['seed']}"
    if sampler.get("sampler") == "direct":
        return f"Sampled directly, {draws}"
    return (
        f"NUTS, {draws}: R-hat {figure(sampler['r_hat'])}, effective sample size "
        f"{figure(sampler['effective_sample_size'], 1)}, {sampler['divergences']} divergent"
    )
