"""The use of a parallel plan's shared resource."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Curve, Flow
from lotsched.schedule.curves import total_of
from lotsched.schedule.run_columns import RunColumns


class ResourceUse(NamedTuple):
    """`capacity` is None where there is no limit."""

    used: Curve
    capacity: Curve | None


def resource_use_of(shop: Shop, runs: RunColumns) -> ResourceUse:
    horizon = shop.horizon or 0.0
    taken = runs.load * np.array(shop.resource_uses)[runs.machine]
    used = total_of([Flow(runs.start, runs.start, taken), Flow(runs.end, runs.end, -taken)], 0.0, horizon)
    if not shop.resource_steps:
        return ResourceUse(used, None)
    starts, capacities = np.array(sorted((step.start, step.capacity) for step in shop.resource_steps)).T
    return ResourceUse(used, total_of([Flow(starts, starts, np.diff(capacities, prepend=0))], 0.0, horizon))


def resource_findings(shop: Shop, use: ResourceUse) -> Iterator[Finding]:
    if use.capacity is None:
        return
    hours = np.union1d(use.used.hours, use.capacity.hours)
    used, capacity = use.used.at(hours[:-1]), use.capacity.at(hours[:-1])
    over = (used > capacity + 1e-6 + 1e-12 * capacity.max()) & (np.diff(hours) > HOUR_TOLERANCE)
    for index in np.flatnonzero(over & ~np.append(False, over[:-1])):
        hour = float(hours[index])
        _, row = max((step.start, row) for row, step in enumerate(shop.resource_steps) if step.start <= hour)
        message = (
            f"From {shop.plan.when(hour, 'start')} the machines take {figure(used[index])} of the resource, and "
            f"there is {figure(capacity[index])}. Move a run, lower its load, or raise the capacity."
        )
        yield Finding("error", message, Place("resource_steps", row, "capacity"), hour)
