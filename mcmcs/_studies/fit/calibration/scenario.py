"""The fitted scenario: a base, changed in what the logs can tell, with what else it assumes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.rate_draws import RateDraws, write_rate_draws
from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._scenario.plant import Component
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.checks import check_scenario, in_words
from mcmcs._studies.fit.calibration import components
from mcmcs._studies.fit.calibration.base import starting_data
from mcmcs._studies.fit.calibration.comparison import (
    compare,
    remark_on_mismatch,
    simulate_components,
)
from mcmcs._studies.fit.calibration.components import Matches, scaled
from mcmcs._studies.fit.calibration.farm_size import keep_one_in_stock
from mcmcs._studies.fit.calibration.open_jobs import COLUMNS, open_jobs
from mcmcs._studies.fit.calibration.rate_factors import trend_factors
from mcmcs._studies.fit.calibration.start import put_start
from mcmcs._studies.fit.calibration.waits import may_wait, repair_shares
from mcmcs._studies.fit.calibration.weather import put_weather
from mcmcs._studies.fit.estimation.ageing import Ageing
from mcmcs._studies.fit.estimation.rates import KEPT_DRAWS, Estimates
from mcmcs._studies.fit.records import Records
from mcmcs._system import System, resolve
from mcmcs._system.durations import mean_hours_by_case
from mcmcs._system.rates import rates_by_day
from mcmcs._words import listed

DRAWS_FILE = "rate_draws.parquet"

# Without crews a turbine fails at most once a day, which misplaces downtime above this rate.
_MOST_FAILURES_FOR_DAILY_CHAIN = 36.5


@dataclass
class Calibration:
    """Builds the scenario. Its draws and weather are files in `folder`.

    It is first built for the logged years, with no trend, no wear and nothing open, and that is
    what is simulated beside the logs. What depends on the farm's age is put in last.
    """

    records: Records
    estimates: Estimates
    ageing: Ageing
    writes_start: bool
    base: Scenario
    has_base: bool
    overrides: Mapping[str, Any]
    given_downtime_hours: float | None
    min_downtime_hours: float
    seed: int
    folder: Path
    remarks: Remarks

    def __post_init__(self) -> None:
        self._data = starting_data(
            self.records, self.base, self.has_base, self.overrides, self.remarks
        )
        site = self.records.main_site_name
        hourly = self.records.hourly_wind_by_site.get(site)
        self.weather: pd.DataFrame | None = None
        if not any(key.startswith("weather.file") for key in self.overrides):
            self.weather = put_weather(self._data, hourly, self.base, self.folder)
        self.matches = self._put_components()
        self.scenario = self._load()
        system = resolve(self.scenario)
        weather = system.weather
        if self.has_base and self.scenario.farm.turbines < self.base.farm.turbines:
            keep_one_in_stock(self._data, system, self.remarks)
        self._remark_on_factors(system)
        self._drop_overridden()
        self._put_draws()
        self._remark_on_missing_downtimes()
        self.scenario = self._as_logged = self._load()
        self._take_out_waits()
        self.open_stops = pd.DataFrame(columns=list(COLUMNS))
        self.written_slopes: dict[str, float] = {}
        self._put_lives_and_start()
        self._put_trend(len(system.daily_wind_m_per_s))
        # Without the draws, since the fit has said all that the checks would of those.
        at_means = self.scenario.model_copy(update={"rate_draws": None})
        self.remarks.warn(*in_words(check_scenario(resolve(at_means).in_weather(weather))))
        if self.has_base or self.scenario.spares:
            has_work = any(component.work for component in self.scenario.components.values())
            remark_on_mismatch(self.compare(), has_work, self.remarks)

    def compare(self) -> pd.DataFrame:
        return compare(self._simulated, self.scenario, self.records, self.matches.members)

    @cached_property
    def _simulated(self) -> pd.DataFrame:
        return simulate_components(self._as_logged, self.records, self.seed)

    def _load(self) -> Scenario:
        early = {key: value for key, value in self.overrides.items() if not self._is_late(key)}
        return load(self._data, overrides=early)

    def _is_late(self, key: str) -> bool:
        """Whether an override changes what `_put_lives_and_start` writes."""
        sections = [f"components.{name}.life." for name in self._lives]
        return f"{key}.".startswith((*sections, *["start."] * self.writes_start))

    def _put_lives_and_start(self) -> None:
        if not (self._lives or self.writes_start):
            return
        data = scenario_data(self.scenario, with_defaults=False)
        lives = {name: life for name, life in self._lives.items() if name in data["components"]}
        for name, life in lives.items():
            data["components"][name]["life"] |= {
                "scale_days": float(f"{life.scale_days:.4g}"),
                "shape": float(f"{life.shape:.4g}"),
            }
        if lives:
            text = (
                f"Each logged failure of {listed(lives, 6)} is taken for a replacement. A fitted "
                "life is the same in every wind and year, and the scenario's spread leaves out the "
                "doubt about it."
            )
            data["assumptions"].insert(1, text)
            self.remarks.note(text)
        if self.writes_start:
            self.open_stops = open_jobs(self.records, self.scenario, self.matches, self.remarks)
            put_start(data, self.records, self.open_stops, lives, self.remarks)
        late = {key: value for key, value in self.overrides.items() if self._is_late(key)}
        self.scenario = load(data, overrides=late)

    def _put_trend(self, weather_years: int) -> None:
        logged = {name: self.matches.shares[name][0] for name in self._trending}
        if not (slopes := {name: self.ageing.slopes[own] for name, own in logged.items()}):
            return
        self.written_slopes = {logged[name]: slope for name, slope in slopes.items()}
        draws = KEPT_DRAWS if self.scenario.rate_draws else 1
        factors, text = trend_factors(
            slopes, self.ageing.months, self.records, self.scenario, draws * weather_years
        )
        data = scenario_data(self.scenario, with_defaults=False)
        for name, by_year in factors.items():
            data["components"][name]["rate_factor_from_year"] = by_year
        data["assumptions"].insert(1, text)
        self.remarks.note(text)
        self.scenario = load(data)

    @property
    def _trending(self) -> list[str]:
        """The components that take a trend: those whose rate and factors the user has not set."""
        return [
            name
            for name in self._drawn
            if self.matches.shares[name][0] in self.ageing.slopes
            and self._is_fitted(name, "rate_factor_from_year")
        ]

    def _put_components(self) -> Matches:
        base, data, logged = self.base, self._data, self.records.counts.components
        sections, rates = data.setdefault("components", {}), self._base_rates()
        matches = Matches({name: [name] for name in logged}, {name: (name, 1) for name in logged})
        if self.has_base:
            matches = components.match_components(
                logged, base, rates, self.ageing.lives, self.remarks
            )
            if new := [name for name in matches.shares if name not in base.components]:
                self.remarks.warn(
                    f"{base.name} has no component {listed(new)}, so those cost nothing and need "
                    "no crew. If it has them by other names, give a --map."
                )
            fitted = self.estimates.rates["rate_per_year"]
            components.remark_on_parts_taken(base, rates, matches, fitted, self.remarks)
            unseen = {
                name: rate
                for name, rate in rates.items()
                if rate and name not in matches.shares and self._is_logged(base.components[name])
            }
            components.lower_unseen_rates(sections, unseen, self.records, self.remarks)
        components.put_rates(sections, matches, self.estimates.scenario_rates)
        self._lives = {matches.members[name][0]: life for name, life in self.ageing.lives.items()}
        for name, (own, _) in matches.shares.items():
            if name in self._lives:
                rate_per_year = self.estimates.rates.loc[own, "rate_per_year"]
                components.put_steady_life(sections[name], rate_per_year)
            if own in self.ageing.slopes:
                sections[name].pop("rate_factor_from_year", None)
        components.put_downtimes(
            sections, matches, self.records, self.given_downtime_hours, self.remarks
        )
        total = self.estimates.rates["rate_per_year"].sum()
        if total > _MOST_FAILURES_FOR_DAILY_CHAIN and "crews" not in data:
            data["crews"] = {"count": 0}
            data["assumptions"].append(
                "The crews section is empty. It is there so that time moves in half hours, since a "
                "turbine may fail several times a day."
            )
        return matches

    def _base_rates(self) -> dict[str, float]:
        """The mean rate of each of the turbine's components, except those that fail by age."""
        if not self.has_base:
            return {}
        wind = resolve(self.base).daily_wind_m_per_s
        steady = {name: each for name, each in self.base.components.items() if not each.life}
        return {name: float(rates_by_day(each, wind).mean()) for name, each in steady.items()}

    def _remark_on_factors(self, system: System) -> None:
        fitted = [each for each in system.turbine_repairs if each.name in self.matches.shares]
        if names := [each.name for each in fitted if (each.rate_factors != 1).any()]:
            self.remarks.warn(
                f"rate_factor_from_year: multiplies the fitted rates of {listed(names)}, which are "
                "those of the logged years. Make it 1 at the age that the farm had then."
            )

    def _is_logged(self, component: Component) -> bool:
        """Whether a list of the turbines' stops is sure to have this one's failures."""
        hours = component.work.hours if component.work else component.downtime_hours
        is_short = min(mean_hours_by_case(hours or 0)) < self.min_downtime_hours
        return component.output_lost == 1 and not component.remote and not is_short

    def _is_fitted(self, name: str, key: str) -> bool:
        ours, final = (
            Component.model_validate(self._data["components"][name]),
            self.scenario.components,
        )
        return name in final and getattr(final[name], key) == getattr(ours, key)

    def _drop_overridden(self) -> None:
        """A rate or downtime that the user overrides is not treated as fitted."""
        matches, is_fitted = self.matches, self._is_fitted
        with_rate = [name for name in matches.shares if name not in self._lives]
        self._drawn = [name for name in with_rate if is_fitted(name, "rate_per_year")]
        matches.timed_by_log = [n for n in matches.timed_by_log if is_fitted(n, "downtime_hours")]
        if matches.timed_by_log:
            self._data["assumptions"].insert(
                1,
                f"The downtimes of {listed(matches.timed_by_log, 6)} are the logged ones, which "
                "include the waits for crews, parts and weather.",
            )

    def _put_draws(self) -> None:
        draws, names, matches = self.estimates.draws, self._drawn, self.matches
        if draws is None or not names:
            return
        assert draws.downtime_factor is not None
        indices = [draws.components.index(matches.shares[name][0]) for name in names]
        shares = np.array([matches.shares[name][1] for name in names])
        is_timed = np.isin(names, matches.timed_by_log)
        own: RateDraws = replace(
            draws,
            components=tuple(names),
            rate_per_year=draws.rate_per_year[:, indices] * shares[:, None],
            downtime_factor=np.where(is_timed, draws.downtime_factor[:, indices], 1),
        )
        write_rate_draws(self.folder / DRAWS_FILE, own)
        self._data["rate_draws"] = str(self.folder / DRAWS_FILE)

    def _remark_on_missing_downtimes(self) -> None:
        if self.records.failures["downtime_hours"].notna().any():
            return
        final = self.scenario.components
        missing = [n for n in self.matches.shares if n in final and final[n].downtime_hours == 0]
        text = "No failure in the logs has an end, so they give rates alone."
        if missing:
            text += (
                f" The downtime of {listed(missing)} is 0 in the scenario, so its availability "
                "and lost energy mean nothing yet. Give --set events.downtime_hours=HOURS, --set "
                "components.NAME.downtime_hours=HOURS, or a --base with these components. If a "
                "column does hold the ends, name it with --set events.end_column=NAME."
            )
        else:
            text += " The downtimes are those that you gave."
        (self.remarks.warn if missing else self.remarks.note)(text)
        self._data["assumptions"].insert(1, text)

    def _take_out_waits(self) -> None:
        if not (names := may_wait(self.scenario, self.matches.timed_by_log)):
            return
        shares = repair_shares(self.scenario, names, self._simulated, self.matches, self.records)
        if not shares:
            return
        for name, share in shares.items():
            component = self._data["components"][name]
            component["downtime_hours"] = scaled(component["downtime_hours"], share)
        cuts = listed([f"{name} by {1 - share:.0%}" for name, share in shares.items()], 6)
        self._data["assumptions"].insert(
            2, f"The scenario simulates waits of its own, so those downtimes are cut: {cuts}."
        )
        self.scenario = self._as_logged = self._load()
        del self._simulated
