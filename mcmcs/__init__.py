"""Simulate thousands of wind-farm lifetimes in parallel, and tune spares and crews.

The names here are the whole public interface. Each is imported on first use, so that importing
`mcmcs` is quick and does not load JAX.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mcmcs._comparing.comparing import compare as compare
    from mcmcs._comparing.result import Comparison as Comparison
    from mcmcs._engine.tracing import Trace as Trace
    from mcmcs._engine.tracing import trace as trace
    from mcmcs._errors import InputError as InputError
    from mcmcs._errors import ResultWarning as ResultWarning
    from mcmcs._estimates import estimate as estimate
    from mcmcs._estimates.result import Estimate as Estimate
    from mcmcs._fitting import fit as fit
    from mcmcs._fitting.result import FitResult as FitResult
    from mcmcs._results.base import BaseResult as BaseResult
    from mcmcs._results.base import open_result as open_result
    from mcmcs._results.result import Result as Result
    from mcmcs._running.simulation import simulate as simulate
    from mcmcs._scenario.loading import load as load
    from mcmcs._scenario.schema import Scenario as Scenario
    from mcmcs._search import optimise as optimise
    from mcmcs._search import optimize as optimize
    from mcmcs._search.result import Optimised as Optimised
    from mcmcs._sweeping.result import SweepResult as SweepResult
    from mcmcs._sweeping.sweeping import sweep as sweep

_HOMES = {
    "BaseResult": "_results.base",
    "Comparison": "_comparing.result",
    "Estimate": "_estimates.result",
    "FitResult": "_fitting.result",
    "InputError": "_errors",
    "Optimised": "_search.result",
    "Result": "_results.result",
    "ResultWarning": "_errors",
    "Scenario": "_scenario.schema",
    "SweepResult": "_sweeping.result",
    "Trace": "_engine.tracing",
    "compare": "_comparing.comparing",
    "estimate": "_estimates",
    "fit": "_fitting",
    "load": "_scenario.loading",
    "open_result": "_results.base",
    "optimise": "_search",
    "optimize": "_search",
    "simulate": "_running.simulation",
    "sweep": "_sweeping.sweeping",
    "trace": "_engine.tracing",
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
