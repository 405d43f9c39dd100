"""The runs that are under way as a plan starts, fitted to the plan as it now stands.

Such a run works from hour 0 and cannot be moved. Where a breakdown or a lack of operators stops it, it is cut short,
and a solve plans the rest like any other need.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lotsched.plan.items import Recipe
from lotsched.plan.resources import Resource, ResourceNeed
from lotsched.plan.runs import HOUR_TOLERANCE, Run
from lotsched.plan.working_time import Span

_ROUNDING = 1e-9
# A smaller lot is probably measured in tonnes or the like, and may end on a fraction.
_LEAST_LOT_IN_UNITS = 100


@dataclass
class RunUnderWay:
    """`spans` are those in which it works."""

    run: Run
    recipe: Recipe
    needs: Sequence[ResourceNeed]
    spans: list[Span]

    @classmethod
    def of(cls, run: Run, recipe: Recipe, needs: Sequence[ResourceNeed], pauses: Sequence[Span]) -> "RunUnderWay":
        hours = recipe.hours_left(run.quantity, run.made_before)
        return cls(run, recipe, needs, _first_hours(_between(pauses), hours))

    @property
    def end(self) -> float:
        return self.spans[-1][1] if self.spans else 0.0

    def stop_at(self, hour: float) -> None:
        """Cuts it to the whole batches, multiples or units that are done by an hour."""
        if hour >= self.end - HOUR_TOLERANCE:
            return
        run, recipe = self.run, self.recipe
        worked = sum(max(0.0, min(end, hour) - start) for start, end in self.spans)
        before = run.made_before or 0.0
        lot = before + run.quantity * worked / recipe.hours_left(run.quantity, before)
        if unit := recipe.batch_size or recipe.lot_multiple or float(run.lot >= _LEAST_LOT_IN_UNITS):
            lot = math.floor(lot / unit + _ROUNDING) * unit
        self.run = run._replace(quantity=max(0.0, lot - before))
        self.spans = _first_hours(self.spans, recipe.hours_left(self.run.quantity, before))

    def stop_at_first_break(self, plant_breaks: Sequence[float]) -> None:
        if self.spans:
            start, end = self.spans[0]
            self.stop_at(min([end, *(hour for hour in plant_breaks if hour > start + HOUR_TOLERANCE)]))

    def holds(self, resource: str, hour: float) -> float:
        is_working = any(start <= hour < end for start, end in self.spans)
        held = {"run": is_working, "mounted": hour < self.end, "setup": False}
        return sum(need.quantity for need in self.needs if need.resource == resource and held[need.during])

    def fitted(self) -> Run | None:
        """None if it cannot go on at all."""
        if not self.spans:
            return None
        run = self.run
        is_in_place = max(abs(run.setup_start), abs(run.start), abs(run.end - self.end)) <= HOUR_TOLERANCE / 2
        return run if is_in_place else run._replace(setup_start=0.0, start=0.0, end=self.end)


def share_resources(runs: Sequence[RunUnderWay], resources: Mapping[str, Resource]) -> None:
    """Where the runs need more than there is, the one with the longest to go stops."""
    resumptions = {start for run in runs for start, _ in run.spans}
    last_end = max((run.end for run in runs), default=0.0)
    changes = {hour for resource in resources.values() for hour, _ in resource.steps if hour < last_end}
    for hour in sorted(resumptions | changes):
        moment = hour + HOUR_TOLERANCE
        for name, _, steps in resources.values():
            capacity = next(level for start, level in reversed(steps) if start <= moment)
            holders = sorted((run for run in runs if run.holds(name, moment)), key=lambda run: run.end)
            while sum(run.holds(name, moment) for run in holders) > capacity * (1 + _ROUNDING):
                holders.pop().stop_at(hour)


def _between(pauses: Sequence[Span]) -> list[Span]:
    edges = [0.0, *(hour for pause in pauses for hour in pause), math.inf]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if end > start]


def _first_hours(spans: Sequence[Span], hours: float) -> list[Span]:
    first = []
    for start, end in spans:
        if hours <= HOUR_TOLERANCE / 2:
            break
        first.append((start, min(end, start + hours)))
        hours -= end - start
    return first
