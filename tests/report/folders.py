"""Results folders made by the real commands, from a farm whose names are all traps."""

import json
import re
from html.parser import HTMLParser

import numpy as np
import pandas as pd
from typer.testing import CliRunner

from mcmcs._cli.main import app

SCRIPT = "<script>alert(1)</script>"
NAMES = [SCRIPT, "=1+1", r"$\frac{ 齿轮箱$", "long" * 30]
CURRENCY = "$<b>$"
FARM = {
    "version": 1,
    "name": "</title><img src=x>",
    "assumptions": ["{{ 7 * 7 }} & <i>so on</i>"],
    "farm": {"turbines": 20, "years": 3},
    "turbine": {"rated_power_kw": 3000},
    "weather": {"synthetic_years": 2},
    "components": {
        name: {"rate_per_year": 2 / rank, "downtime_hours": 40, "part_cost": 1000}
        for rank, name in enumerate(NAMES, 1)
    },
    "spares": {"max_stock": 9, "reorder_at": 1, "lead_time_days": 9, "holding_cost_per_day": 20},
    "economics": {"currency": CURRENCY, "price_per_mwh": 80},
}
# `fit` makes plain keys of a log's names.
FITTED_NAMES = ["script_alert_1_script", "1_1", "frac_齿轮箱", NAMES[-1]]
KINDS = ("run", "optimise", "sweep", "compare", "fit", "estimate")


def names_in(kind):
    return FITTED_NAMES if kind == "fit" else NAMES


def command(*words):
    result = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def make(kind, folder, *more):
    """Run a command on the farm, with its inputs beside `folder`."""
    (farm := folder.with_suffix(".yaml")).write_text(json.dumps(FARM), encoding="utf-8")
    fewer = FARM | {"name": "<b>fewer", "spares": FARM["spares"] | {"max_stock": 4}}
    (other := folder.with_suffix(".other.yaml")).write_text(json.dumps(fewer), encoding="utf-8")
    arguments = {
        "run": [farm, "--lifetimes", 64],
        "optimise": [farm, "--lifetimes", 64, "--budget", 4000, "--tune", "stock=seasonal"],
        "sweep": [farm, "--lifetimes", 64],
        "compare": [farm, other, "--lifetimes", 64],
        "estimate": [farm],
        "fit": [*records(folder.parent), "--method", "histogram"],
    }
    command(kind, *arguments[kind], "--out", folder, *more)
    return folder


def records(folder):
    rng, first = np.random.default_rng(0), pd.Timestamp("2019-01-01")
    start = first + pd.to_timedelta(np.sort(rng.choice(364, 150, replace=False)), "D")
    log = {"Turbine": rng.choice(list("ABCD"), 150), "Start": start + pd.Timedelta(hours=1)}
    log |= {"End": start + pd.Timedelta(hours=6), "Component": rng.choice(NAMES, 150)}
    pd.DataFrame(log).to_csv(folder / "log.csv", index=False)
    wind = {"Time": pd.date_range(first, periods=8760, freq="h")}
    wind["Wind speed (m/s)"] = (9 * rng.weibull(2.5, 365)).repeat(24) + rng.random(8760)
    pd.DataFrame(wind).to_csv(folder / "mast.csv", index=False)
    return "--events", folder / "log.csv", "--wind", folder / "mast.csv"


def summary(folder):
    return json.loads((folder / "result.json").read_text(encoding="utf-8"))


class Page(HTMLParser):
    """A report's tags, and its words without the scenario's listing or the styles."""

    def __init__(self, folder):
        super().__init__()
        self.html = (folder / "report.html").read_text(encoding="utf-8")
        self.tags, self._pieces = [], []
        self.feed(re.sub(r"(?s)<(style|pre)\b.*?</\1>|<wbr>", "", self.html))
        self.text = " ".join(" ".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self._pieces.append(data)

    def number(self, pattern):
        """The number that stands where the pattern has #."""
        found = re.search(re.escape(pattern).replace(r"\#", r"([-+−]?[\d,.]*\d)"), self.text)
        assert found, f"{pattern!r} is not in: {self.text}"
        return float(found[1].replace(",", "").replace("−", "-"))
