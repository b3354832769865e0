"""Names are declared once, and a name that is not declared is an error."""

import subprocess
import sys

import jax
import numpy as np
import pytest
from mcmcs_kernels.accounting import entries
from mcmcs_kernels.base.calendar import MOST_YEARS
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.lifetime import Outcome

import mcmcs
from mcmcs._engine import measures
from mcmcs._engine.model import prepare
from mcmcs._metrics import COST_ITEMS, DOWNTIME_CAUSES, Metric, Sums, metric
from mcmcs._system import resolve


@jax.enable_x64(True)
def test_a_sheet_drops_an_unused_field_and_refuses_a_misspelt_one():
    sheet = Sheet.blank(2, {"failures": True, "flights": False})
    assert sheet.add(1, failures=3, flights=1).cells.tolist() == [[0], [3]]
    for change in (sheet.add, sheet.write):
        with pytest.raises(KeyError, match="failure"):
            change(0, failure=1)


def test_a_metric_can_read_only_declared_sums():
    with pytest.raises(KeyError, match="flihgts"):
        Metric("flights", "Flights", "", ".0f", "flihgts", lambda sums: sums["flights"])
    with pytest.raises(KeyError, match="flihgts"):
        assert "flihgts" in Sums({}, 1, 1, 0, 0)


def test_every_cost_and_cause_in_the_ledger_is_reported():
    def named(unit):
        return {each.name for each in (*entries.BOOKED, *entries.PRICED) if each.unit is unit}

    assert named(entries.Unit.MONEY) <= {each.needs for each in COST_ITEMS.values()}
    assert named(entries.Unit.MINUTES_DOWN) == {each.needs for each in DOWNTIME_CAUSES.values()}


def test_a_metric_is_found_by_any_of_its_names():
    assert metric("helicopter_cost_per_year") is metric("cost_helicopter_per_year")
    assert metric("direct_cost_per_year").heading("EUR") == "Direct cost, EUR per year"
    assert metric("vessel_jack_up_utilisation").is_share
    assert not metric("vessel_utilisation_days_per_year").is_share
    with pytest.raises(KeyError):
        metric("availability_tiem")


def test_the_catalogue_does_not_import_jax():
    code = "import sys, mcmcs._metrics; sys.exit('jax' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_formulas_give_the_same_on_traced_arrays():
    model = prepare(
        resolve(mcmcs.load("north-sea", overrides={"economics.capital_cost_per_kw": 3000}))
    )
    random, plan = np.random.default_rng(0), model.plan

    def drawn(names, *shape):
        return {name: random.uniform(1, 100, (3, *shape)) for name in names}

    declared = (*entries.BOOKED, *entries.PRICED, *entries.TOTALS)
    by_transport = drawn([each.name for each in entries.CLOSING], len(model.policy.craft))
    outcome = Outcome(
        totals=drawn([each.name for each in declared], plan.accounts),
        by_month=drawn(entries.HEADLINES, 12),
        by_year=drawn(entries.HEADLINES, MOST_YEARS),
        weather_years=np.zeros((3, MOST_YEARS), int),
        at_end=by_transport | drawn(["open_jobs"]),
        journal=None,
        by_year_and_account=None,
        cash={},
    )

    def measure(outcome):
        tables = measures.lifetime_metrics, measures.by_account, measures.by_month, measures.by_year
        return [table(model, outcome) for table in (*tables, measures.by_part)]

    with jax.enable_x64(True):
        traced = jax.jit(measure)(outcome)
    assert {each.shape for each in traced[3].values()} == {(3, model.system.scenario.farm.years)}
    for on_device, on_host in zip(traced, measure(outcome), strict=True):
        for name, values in on_host.items():
            assert np.asarray(on_device[name]) == pytest.approx(values, rel=1e-12), name
