"""What counts against an availability warranty, and each year's damages."""

from tests.reference.clock import HOUR, YEAR
from tests.reference.output import energy_mwh, losses


class Warranty:
    def __init__(self, site, ledger):
        self.site, self.scenario, self.ledger = site, site.scenario, ledger
        self.terms = terms = site.scenario.warranty
        named = {**self.scenario.failure_modes(), **self.scenario.services}
        self.excluded = [named[name] for name in terms.excluded if name in named]
        self.excluded += [mode.preventive for mode in self.excluded if hasattr(mode, "preventive")]
        warned = [mode.defect for mode in self.excluded if getattr(mode, "defect", None)]
        self.excluded += [each.monitoring.false_alarms for each in warned if each.monitoring]
        defects = [getattr(mode, "serial_defect", None) for mode in self.excluded]
        self.excluded += [defect.retrofit for defect in defects if defect]
        for name, asset in self.scenario.assets.items():
            if name in terms.excluded:
                self.excluded += [*asset.components.values(), asset.planned_outage]
        self.lost = self.counted = 0
        self.years = []
        """Of the term: its availability, excluded share, damages, and whether they were capped."""

    def book(self, jobs, losing, weather_year, start, end):
        """The weather must not change in between, if the terms exclude any."""
        hour, terms = start % YEAR // HOUR, self.terms
        limits = (terms.excluded_above_wind_m_per_s, terms.excluded_above_wave_height_m)
        is_rough = any(
            limit is not None and series[weather_year][hour] > limit
            for series, limit in zip((self.site.wind, self.site.waves), limits, strict=True)
        )

        def counts(job):
            at_port = job.spec.work and job.spec.work.at_port
            waits = ["weather"] if at_port else ["weather", "off_shift", "travel", "crew"]
            is_excused = is_rough and job.cause in waits
            return not is_excused and not any(job.spec is spec for spec in self.excluded)

        def amount(by_turbine):
            shares = [share for share, _ in by_turbine.values()]
            if terms.basis == "time":
                return shares.count(1) * (end - start) / HOUR
            return sum(shares) * energy_mwh(self.site.power_mw[weather_year], start, end)

        self.lost += amount(losing)
        self.counted += amount(losses(jobs, self.scenario.crews, counts))

    def end_year(self, days):
        terms, ledger = self.terms, self.ledger
        counted, excluded = self.counted, self.lost - self.counted
        self.lost = self.counted = 0
        if terms.years and ledger.calendar.age_years + ledger.year >= terms.years:
            return
        mwh = ledger.potential_mwh_by_year[ledger.year]
        whole = mwh if terms.basis == "energy" else 24 * days * self.scenario.farm.turbines
        availability = (whole - excluded - counted) / (whole - excluded) if counted else 1
        points = max(0, terms.level - availability) * 100
        mwh -= excluded * (terms.basis == "energy")
        owed = points * (terms.damages_per_point * days / 365 + terms.damages_per_mwh * mwh / 100)
        paid = min(owed, terms.cap_per_year * days / 365 if terms.cap_per_year else owed)
        if terms.side == "contractor":
            ledger.pay("warranty", paid)
        years = ledger.first_year + ledger.year
        escalation = (1 + self.scenario.economics.cost_escalation_per_year) ** years
        self.years.append((availability, excluded / whole, paid * escalation, paid < owed))

    def metrics(self):
        if not self.years:
            return {}
        availability, excluded, damages, capped = zip(*self.years, strict=True)
        breaches, term = sum(each < self.terms.level for each in availability), len(self.years)
        return {
            "warranty_availability": sum(availability) / term,
            "warranty_breach_chance": breaches / term,
            "warranty_any_breach_chance": float(breaches > 0),
            "warranty_damages_per_year": sum(damages) / (self.site.calendar.days / 365),
            "warranty_cap_chance": sum(capped) / term,
            "warranty_excluded_share": sum(excluded) / term,
        }
