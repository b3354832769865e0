"""A fit's tables as formatted figures, for the terminal, `repr` and the report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from mcmcs._results.figures import figure
from mcmcs._results.wording import brief
from mcmcs._words import counted

_LEAST_TELLING_YEARS = 3


def rates_overview(rates: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Wind dependence": rates["wind_dependence"],
            "Failures": rates["failures"].map("{:,}".format),
            "Per year": rates["rate_per_year"].map(brief),
            "90% interval": rates["rate_p05"].map(brief) + "–" + rates["rate_p95"].map(brief),
            "Mean hours": rates["mean_downtime_hours"].map(brief),
        }
    ).rename_axis("Component")


def comparison_overview(comparison: pd.DataFrame) -> pd.DataFrame:
    headers = [f"{a} {b}" for a in ("Failures", "Hours down") for b in ("observed", "simulated")]
    return comparison.map(brief).set_axis(headers, axis=1).rename_axis("Per turbine-year")


def hold_out_overview(table: pd.DataFrame) -> pd.DataFrame:
    """A star marks what fell outside its interval."""
    columns: dict[str, pd.Series] = {}
    for name, form in (("failures", "{:,.0f}"), ("availability", "{:.2%}")):
        observed, low, high = (table[key] for key in _keys(name))
        if observed.notna().any():
            marks = observed.between(low, high).map({True: "", False: "*"})
            predicted = table[f"predicted_{name}"]
            columns |= {
                f"{name.title()} observed": marks + observed.map(form.format),
                f"{name.title()} predicted": predicted.map(
                    brief if name == "failures" else form.format
                ),
                f"{name.title()} 90% interval": low.map(form.format) + "–" + high.map(form.format),
            }
    years = table["year"].astype(str)
    labels = table["site"] + " " + years if table["site"].nunique() > 1 else years
    return pd.DataFrame(columns).set_axis(labels).rename_axis("Year")


def hold_out_verdict(table: pd.DataFrame) -> str:
    text = (
        "Each year is predicted from the years before it. The 90% interval held the failures in "
        f"{years_inside(table, 'failures')} of {counted(len(table), 'year')}"
    )
    if known := int(table["observed_availability"].notna().sum()):
        text += f", and the availability in {years_inside(table, 'availability')} of {known}"
    return f"{text}. A star marks a miss."


def years_inside(table: pd.DataFrame, name: str) -> int:
    """Those whose observed `failures` or `availability` lay in the interval."""
    observed, low, high = (table[key] for key in _keys(name))
    return int(observed.between(low, high).sum())


def variation_in_words(summary: Mapping[str, Any]) -> str:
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


def sampler_in_words(summary: Mapping[str, Any]) -> str:
    sampler = summary["diagnostics"]
    draws = f"{sampler['draws']:,} draws from seed {summary['seed']}"
    if sampler.get("sampler") == "direct":
        return f"Sampled directly, {draws}"
    return (
        f"NUTS, {draws}: R-hat {figure(sampler['r_hat'])}, effective sample size "
        f"{figure(sampler['effective_sample_size'], 1)}, {sampler['divergences']} divergent"
    )


def _keys(name: str) -> tuple[str, str, str]:
    return f"observed_{name}", f"{name}_p05", f"{name}_p95"
