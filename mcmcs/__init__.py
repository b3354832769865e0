"""Simulate thousands of wind-farm lifetimes in parallel, and tune spares and crews.

The names here are the whole public interface. Each is imported on first use, so that importing
`mcmcs` is quick and does not load JAX.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mcmcs._engine.tracing import Trace as Trace
    from mcmcs._errors import InputError as InputError
    from mcmcs._errors import ResultWarning as ResultWarning
    from mcmcs._inputs.scenarios.loading import load as load
    from mcmcs._results.base import BaseResult as BaseResult
    from mcmcs._results.base import open_result as open_result
    from mcmcs._results.result import Result as Result
    from mcmcs._scenario.schema import Scenario as Scenario
    from mcmcs._studies.compare.comparing import compare as compare
    from mcmcs._studies.compare.result import Comparison as Comparison
    from mcmcs._studies.estimate import estimate as estimate
    from mcmcs._studies.estimate.result import Estimate as Estimate
    from mcmcs._studies.fit import fit as fit
    from mcmcs._studies.fit.result import FitResult as FitResult
    from mcmcs._studies.optimise import optimise as optimise
    from mcmcs._studies.optimise import optimize as optimize
    from mcmcs._studies.optimise.result import Optimised as Optimised
    from mcmcs._studies.run.simulation import simulate as simulate
    from mcmcs._studies.run.trace import trace as trace
    from mcmcs._studies.sharing.saving import sharing as sharing
    from mcmcs._studies.sweep.result import SweepResult as SweepResult
    from mcmcs._studies.sweep.sweeping import sweep as sweep

_HOMES = {
    "BaseResult": "_results.base",
    "Comparison": "_studies.compare.result",
    "Estimate": "_studies.estimate.result",
    "FitResult": "_studies.fit.result",
    "InputError": "_errors",
    "Optimised": "_studies.optimise.result",
    "Result": "_results.result",
    "ResultWarning": "_errors",
    "Scenario": "_scenario.schema",
    "SweepResult": "_studies.sweep.result",
    "Trace": "_engine.tracing",
    "compare": "_studies.compare.comparing",
    "estimate": "_studies.estimate",
    "fit": "_studies.fit",
    "load": "_inputs.scenarios.loading",
    "open_result": "_results.base",
    "optimise": "_studies.optimise",
    "optimize": "_studies.optimise",
    "sharing": "_studies.sharing.saving",
    "simulate": "_studies.run.simulation",
    "sweep": "_studies.sweep.sweeping",
    "trace": "_studies.run.trace",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("mcmcs")
    if name not in _HOMES:
        raise AttributeError(f"module 'mcmcs' has no attribute '{name}'")
    return getattr(import_module(f"mcmcs.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
