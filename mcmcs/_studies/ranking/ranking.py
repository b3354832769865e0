"""Which plan is best, so that undone work is no saving, and what to say about it."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from mcmcs._metrics import WORK_TOLERANCE, most_undone, ranked_present_value
from mcmcs._studies.checks import Finding, check_saving, in_words
from mcmcs._studies.ranking.basis import BY_VALUE, basis_for
from mcmcs._studies.ranking.odds import half_width
from mcmcs._studies.ranking.outcomes import Outcome
from mcmcs._words import counted, listed

_MOST_WARNINGS = 10
"""About plans other than the first."""


class Ranking:
    """Plans go by their position. The first sets a standard of work done, candidate or not.

    Args:
        names: What to call each plan in a sentence.
        candidates: The plans that may be called best.
        per_turbine: Whether to rank by the cost of a turbine, or by that of the farm. Plans of
            different length or size are ranked by the farm's net present value.
    """

    def __init__(
        self,
        outcomes: Sequence[Outcome],
        names: Sequence[str],
        candidates: Sequence[int],
        lifetimes: int,
        per_turbine: bool,
    ) -> None:
        self._outcomes, self._names, self._lifetimes = outcomes, names, lifetimes
        self._scales = [1 if per_turbine else each.system.mean_turbines for each in outcomes]
        self.basis = basis_for([outcomes[at].system for at in (0, *candidates)])
        self._best_first = sorted(candidates, key=self._loss)
        undone = {at: outcomes[at].undone_share for at in (0, *candidates)}
        most = most_undone(min(undone.values()))
        self.keeping_up = {at for at, share in undone.items() if share <= most}
        """The plans that do nearly all of their work, and about as much as the best of them."""
        nearest = min((undone[at] for at in candidates), default=0) + WORK_TOLERANCE
        counting = self.keeping_up.intersection(candidates) or {
            at for at in candidates if undone[at] <= nearest
        }
        self.order = [at for at in self._best_first if at in counting]
        """The candidates that keep up, best first. If none does, those that come nearest."""

    def notes(self) -> list[str]:
        return [*self._close_calls(), *self._on_discounting()] if self.order else []

    def warnings(self) -> list[str]:
        on_best = [*self._on_undone_work(), *self._on_saving()] if self.order else []
        return [*on_best, *self._on_scenarios()]

    def _loss(self, at: int) -> float:
        plan = self._outcomes[at]
        return -plan.value if self.basis is BY_VALUE else plan.cost * self._scales[at]

    def _losses(self, at: int) -> np.ndarray:
        plan = self._outcomes[at]
        return -plan.values if self.basis is BY_VALUE else plan.costs * self._scales[at]

    def _close_calls(self) -> list[str]:
        best, *others = self.order
        same, close = [], []
        for at in others:
            gaps, gap = self._losses(at) - self._losses(best), self._loss(at) - self._loss(best)
            stderr = gaps.std(ddof=1) / self._lifetimes**0.5 if len(gaps) > 1 else np.nan
            if not gaps.any():
                same.append(self._names[at])
            elif not gap > half_width(np.asarray(stderr), self._lifetimes):
                close.append(self._names[at])
        notes = []
        if same:
            verb = self.basis.plural_verb if same[1:] else self.basis.verb
            notes.append(
                f"{listed(same, 2)} {verb} the same as {self._names[best]} in every lifetime."
            )
        if close:
            verb = "are" if close[1:] else "is"
            notes.append(
                f"{listed(close, 2)} {verb} within noise of {self._names[best]}; more lifetimes "
                "may tell."
            )
        return notes

    def _on_discounting(self) -> list[str]:
        """A plan that spends early to save later may lose its lead once money is discounted."""
        scenarios = [self._outcomes[at].system.scenario for at in self.order]
        terms = {(each.economics.discount_rate, each.farm.years) for each in scenarios}
        if self.basis is BY_VALUE or len(terms) > 1 or not scenarios[0].economics.discount_rate:
            return []

        def present_value(at: int) -> float:
            plan = self._outcomes[at]
            value = plan.means[ranked_present_value(plan.means)]
            return value / plan.system.mean_turbines * self._scales[at]

        best, lowest = self.order[0], min(self.order, key=present_value)
        if lowest == best:
            return []
        return [
            f"The ranking is not discounted. By present value, {self._names[lowest]} costs less "
            f"than {self._names[best]}."
        ]

    def _on_undone_work(self) -> list[str]:
        plans, names, best = self._outcomes, self._names, self.order[0]
        basis, warnings = self.basis, []
        if passed := self._best_first[: self._best_first.index(best)]:
            warnings.append(
                f"{names[passed[0]]} {basis.verb} {basis.better} than {names[best]}, but is not "
                f"counted as the {basis.best}: it leaves {plans[passed[0]].undone_share:.1%} of "
                f"its work skipped or overdue, against {plans[best].undone_share:.1%}."
                f"{self._likewise(passed[1:])}"
            )
        due = {
            at: plans[at].idle_services_per_year / plans[at].system.mean_turbines
            for at in (0, *self._best_first)
        }
        most = max(due, key=due.__getitem__)
        if best not in self.keeping_up:
            against = f", against {plans[0].undone_share:.1%} for {names[0]}" * (best != 0)
            warnings.append(
                f"{names[best]} leaves {plans[best].undone_share:.1%} of its work skipped or "
                f"overdue{against}. Work that is not done always looks cheaper; do not take that "
                "for a saving."
            )
        elif due[best] < (1 - WORK_TOLERANCE) * due[most]:
            warnings.append(
                f"{names[best]} plans {plans[best].idle_services_per_year:,.1f} services a year, "
                f"against {plans[most].idle_services_per_year:,.1f} for {names[most]}. A service "
                "that finds no defects prevents no failures, so less of it always looks cheaper; "
                "do not take that for a saving."
            )
        return warnings

    def _on_saving(self) -> list[str]:
        best = self.order[0]
        rival = self.order[1] if best == 0 and self.order[1:] else 0
        findings = check_saving(*(self._outcomes[at].fared for at in (rival, best)))
        against = f"{self._names[best]}, against {self._names[rival]}"
        return [f"{against}: {text}" for text in in_words(findings)]

    def _on_scenarios(self) -> list[str]:
        """Each kind of warning once, with the figures of the first plan or else the cheapest."""
        found: dict[object, dict[int, list[Finding]]] = defaultdict(dict)
        for at in dict.fromkeys([0, *self.order, *range(len(self._outcomes))]):
            for finding in self._outcomes[at].findings:
                found[finding.kind].setdefault(at, []).append(finding)
        by_plans: dict[tuple[int, ...], list[Finding]] = defaultdict(list)
        for own in found.values():
            first = next(iter(own.values()))
            is_common = len(own) == len(self._outcomes) and all(f == first for f in own.values())
            by_plans[() if is_common else tuple(own)] += first
        of_first, of_others = in_words(by_plans.pop((), [])), list[str]()
        for (at, *more), findings in by_plans.items():
            texts = [f"{self._names[at]}: {t}{self._likewise(more)}" for t in in_words(findings)]
            (of_others if at else of_first).extend(texts)
        if (rest := len(of_others) - _MOST_WARNINGS) > 1:
            of_others[_MOST_WARNINGS:] = [
                f"{rest:,} more warnings on other plans; `run` shows them."
            ]
        return [*of_first, *of_others]

    def _likewise(self, plans: Sequence[int]) -> str:
        if len(plans) > 2:
            return f" So it is in {counted(len(plans), 'more case')}."
        return f" So it is with {listed(self._names[at] for at in plans)}." if plans else ""
