"""A batch plan's shared resources and stores, as the audit and the solvers see them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import NamedTuple

from lotsched.plan.batch import BatchPlan
from lotsched.plan.items import Item
from lotsched.plan.plant_rows import During

Steps = list[tuple[float, float]]


class Resource(NamedTuple):
    """`steps` are (start hour, capacity) in order, from hour 0."""

    name: str
    row: int
    steps: Steps


class ResourceNeed(NamedTuple):
    resource: str
    quantity: float
    during: During
    row: int


class Store(NamedTuple):
    name: str
    row: int
    capacity: float
    items: tuple[str, ...]


def resources_of(plan: BatchPlan) -> dict[str, Resource]:
    horizon = plan.settings.horizon_hours
    stated = {resource.name: {0.0: resource.capacity} for resource in plan.resources}
    for change in sorted(plan.resource_steps, key=attrgetter("order")):
        if change.start < horizon:
            stated[change.resource][float(change.start)] = change.capacity
    limits: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    if clock := plan.clock:
        for row in clock.calendar.resource_shifts:
            limits[row.resource] += [(*span, row.capacity) for span in clock.hours_of_shift(row.shift, horizon)]
    return {
        name: Resource(name, row, _steps(own, limits[name], horizon)) for row, (name, own) in enumerate(stated.items())
    }


def _steps(stated: dict[float, float], limits: list[tuple[float, float, float]], horizon: float) -> Steps:
    """At each hour, the least of the stated capacity and the limits (start, end, capacity) that hold then."""
    events = [(hour, "stated", capacity) for hour, capacity in stated.items()]
    for start, end, capacity in limits:
        events += [(start, "begins", capacity), (end, "ends", capacity)]
    steps: Steps = []
    base, active = math.inf, []
    for hour, together in groupby(sorted(events), itemgetter(0)):
        for _, event, capacity in together:
            if event == "stated":
                base = capacity
            elif event == "begins":
                active.append(capacity)
            else:
                active.remove(capacity)
        capacity = min([base, *active])
        if hour < horizon and (not steps or steps[-1][1] != capacity):
            steps.append((hour, capacity))
    return steps


def needs_by_scope(plan: BatchPlan) -> dict[tuple[str | None, str | None], list[ResourceNeed]]:
    """By (machine, product or family). None stands for all."""
    needs = defaultdict(list)
    for row, need in enumerate(plan.resource_needs):
        needs[need.machine, need.product].append(ResourceNeed(need.resource, need.quantity, need.during, row))
    return dict(needs)


def stores_of(plan: BatchPlan, items: Iterable[Item]) -> dict[str, Store]:
    kept = defaultdict(list)
    for item in items if plan.stores else ():
        kept[item.store].append(item.name)
    return {s.name: Store(s.name, row, s.capacity, tuple(kept[s.name])) for row, s in enumerate(plan.stores)}
