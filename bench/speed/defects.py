"""A farm with defects beside the same farm without, for each job: `python -m bench.speed.defects`.

Jobs are failures, preventive jobs, services and false alarms. The target is 1.3 times or less.
"""

import argparse

import numpy as np

import mcmcs
from bench.search.common import print_header, print_row
from bench.speed.timing import engine, print_machine, ratio, seconds_per_lifetime
from mcmcs._engine.model import prepare
from mcmcs._system import resolve

BASE = "`far-offshore`"
CASES = {
    BASE: [],
    "With monitoring": ["library/monitoring"],
    "With inspections too": ["library/monitoring", "library/inspections"],
}
# A lost race is left out, since it is counted as a failure.
_OTHER_JOBS = ("failures_prevented_per_year", "services_done_per_year", "false_alarms_per_year")


def jobs_in_a_lifetime(result: mcmcs.Result) -> float:
    others = sum(result.metrics["mean"].get(name, 0) for name in _OTHER_JOBS)
    return float(result.by_year["failures"].sum() + others * len(result.by_year))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lifetimes", type=int, default=256)
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    contenders, jobs = {}, {}
    for label, pieces in CASES.items():
        system = resolve(mcmcs.load({"extends": ["far-offshore", *pieces]}))
        contenders[label] = engine(prepare(system), options.lifetimes)
        result = contenders[label].run()
        assert isinstance(result, mcmcs.Result)
        jobs[label] = jobs_in_a_lifetime(result)
    seconds = seconds_per_lifetime(contenders, options.rounds)
    print_machine()
    print_header("Scenario", "Jobs in a lifetime", "ns for each", f"Beside {BASE}")
    each = {label: own / jobs[label] for label, own in seconds.items()}
    for label, own in each.items():
        beside = ratio(own, each[BASE])
        print_row(label, f"{jobs[label]:,.0f}", f"{1e9 * np.median(own):.0f}", beside)


if __name__ == "__main__":
    main()
