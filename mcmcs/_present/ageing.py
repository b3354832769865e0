"""The parts of a fit's report on age, and on the stops that are open as the log ends."""

import pandas as pd

from mcmcs._figures import brief, figure, signed
from mcmcs._present.blocks import Section, Table


def trend_section(trends: pd.DataFrame) -> Section | None:
    if trends.empty or trends["change_per_year"].isna().all():
        return None
    shown = trends.dropna(subset=["change_per_year", "written_change_per_year"], how="all")
    low, high = shown["change_p05"].map(_change), shown["change_p95"].map(_change)
    columns = {
        "Component": list(shown.index),
        "Change a year": list(shown["change_per_year"].map(_change)),
        "90% interval": list((low + " to " + high).where(shown["change_p05"].notna(), "–")),
        "p-value": ["<0.001" if p < 0.001 else brief(p, 0.001, 2) for p in shown["p_value"]],
    }
    finding = "The scenario has no trend. --trend writes one."
    if shown["written_change_per_year"].notna().any():
        columns["In the scenario"] = list(shown["written_change_per_year"].map(_change))
        finding = "Components whose own trend does not stand out share one in the scenario."
    return Section(
        "Trend with age",
        finding,
        [Table.of("", columns)],
        "The intervals allow for seasons, and for good and bad years. Components with too few "
        "failures have no estimate.",
    )


def life_section(lives: pd.DataFrame) -> Section | None:
    if lives.empty:
        return None
    headers = ["Component", "Failures", "Shape", "90% interval", "Scale, days", "90% interval"]
    rows = [
        [
            name,
            f"{life['failures']:,.0f}",
            *_estimate(life, "shape"),
            *_estimate(life, "scale_days"),
        ]
        for name, life in lives.iterrows()
    ]
    return Section(
        "Weibull lives",
        "The scenario has these in place of the components' rates.",
        [Table("", headers, rows)],
        "A shape above 1 is wear, and the scale is the age by which 63% have failed.",
    )


def open_stop_section(stops: pd.DataFrame) -> Section | None:
    if stops.empty:
        return None
    rows = [
        [stop.turbine, stop.component, brief(stop.elapsed_hours), brief(stop.hours_left)]
        for stop in stops.itertuples()
    ]
    return Section(
        "Down as the log ends",
        "These are the open jobs of the scenario's start.",
        [Table("", ["Turbine", "Component", "Hours down", "Hours left"], rows, text_columns=2)],
        "Where the hours left are not given, the whole repair is drawn.",
    )


def _change(share: float) -> str:
    return signed(figure(share, 0.001, percent=True))


def _estimate(row: pd.Series, key: str) -> tuple[str, str]:
    return brief(row[key]), f"{brief(row[f'{key}_p05'])}–{brief(row[f'{key}_p95'])}"
