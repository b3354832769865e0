"""The first release listed no digests, so its files are held against what `result.json` says."""

import html
import json
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mcmcs._batch.format_1 import as_version_1
from mcmcs._batch.identity import MANIFEST_FILE, digest
from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._inputs.scenarios.yaml_text import parse_value
from mcmcs._results.layout import CHUNKS_FOLDER, REPORT_FILE, SCENARIO_FILE, WORDS_ONLY
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.top_level import horizon_of

if TYPE_CHECKING:
    import pandas as pd

Summary = Mapping[str, Any]
_COST = "cost_per_turbine_year"


def contradicts_summary(path: Path, summary: Summary) -> bool:
    if path.name == SCENARIO_FILE:
        scenario = load(path)
        return not (_fits_figures(scenario, summary) and _is_as_recorded(scenario, path, summary))
    if path.suffix != ".parquet":
        return False
    import pandas as pd

    try:
        return not _fits_table(path.stem, pd.read_parquet(path), summary)
    except (LookupError, OSError, ValueError):
        return True


def _fits_table(name: str, table: "pd.DataFrame", summary: Summary) -> bool:
    kind = summary["kind"]
    if name == "lifetimes":
        column, key = (_COST, "mean") if kind == "run" else (f"{_COST}_after", "after")
        is_whole = len(table) == summary["run"]["lifetimes"]
        return is_whole and _agrees(summary["metrics"][_COST][key], table[column].mean())
    if kind == "sweep" and name in ("points", "metrics"):
        costs = table[_COST] if name == "points" else table["mean"][table["metric"] == _COST]
        return _agrees([each["metrics"][_COST]["mean"] for each in summary["points"]], list(costs))
    if kind == "fit" and name in ("failures", "rows"):
        return len(table) == (
            summary["failures"] if name == "failures" else summary["rows"]["read"]
        )
    if kind == "estimate":
        if name != "metrics":
            return _agrees(summary["tables"][name], table.to_dict("records"))
        told = [each["estimate"] for rows in summary["metrics"].values() for each in rows.values()]
        return _agrees(told, list(table["estimate"]))
    if name == "history":
        return _agrees(summary[name], table.to_dict("records"))
    if name in ("metrics", "costs", "base", "comparison", "rates") or name.startswith("by_"):
        rows = table.set_index(table.columns[0]).rename(index=str).to_dict("index")
        return _agrees(summary["components" if name == "rates" else name], rows)
    return True


def _agrees(told: Any, found: Any) -> bool:
    """A fit's summary has ten decimals, and null stands for what is not finite."""
    if isinstance(told, dict):
        return told.keys() <= found.keys() and all(_agrees(told[k], found[k]) for k in told)
    if isinstance(told, list):
        return len(told) == len(found) and all(map(_agrees, told, found))
    if isinstance(told, float):
        return math.isclose(told, found, rel_tol=1e-9, abs_tol=1e-9)
    return told is None or told == found


def _fits_figures(scenario: Scenario, summary: Summary) -> bool:
    if summary.get("currency", scenario.economics.currency) != scenario.economics.currency:
        return False
    if "by_year" in summary and len(summary["by_year"]) != horizon_of(scenario).years:
        return False
    if not set(scenario.failure_modes()) <= set(
        summary.get("by_component", scenario.failure_modes())
    ):
        return False
    if summary["kind"] == "fit":
        return bool(scenario.components.keys() & summary["components"].keys())
    if "costs" not in summary:
        return True
    key = "mean" if summary["kind"] == "run" else "after"
    total = summary["metrics"][_COST][key] * scenario.farm.turbines
    return _agrees(summary["costs"]["total"][key], total)


def _is_as_recorded(scenario: Scenario, path: Path, summary: Summary) -> bool:
    """By the hash beside the checkpoints, or else by the listing in the report, if either is left.

    The hash covers the description too, which may be edited. Only the listing can then tell.
    """
    hashed = _hashed_scenario(path.parent)
    data = as_version_1(scenario) or {"weather": {}}
    data.pop("rate_draws", None)
    data["weather"].pop("file", None)
    if hashed == digest(data | {"name": summary.get("scenario")}):
        return True
    listed = _listed_scenario(path.parent)
    return hashed is None if listed is None else _values(listed) == _values(scenario)


def _hashed_scenario(folder: Path) -> str | None:
    try:
        manifest = json.loads((folder / CHUNKS_FOLDER / MANIFEST_FILE).read_bytes())
        return manifest["scenario"] if manifest["format_version"] == 1 else None
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _listed_scenario(folder: Path) -> Scenario | None:
    try:
        page = (folder / REPORT_FILE).read_text(encoding="utf-8")
        listing = re.search(r"(?s)The whole scenario</summary><pre>(.*?)</pre>", page)
        return load(parse_value(html.unescape(listing[1]), REPORT_FILE)) if listing else None
    except (OSError, ValueError):
        return None


def _values(scenario: Scenario) -> dict[str, Any]:
    data = scenario_data(load(scenario))
    data["weather"].pop("file", None)
    return {key: value for key, value in data.items() if key not in (*WORDS_ONLY, "rate_draws")}
