"""Rows that no schedule could ever use. These checks need the calendar laid out, and so an otherwise valid plan."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from lotsched.plan.batch import BatchPlan
from lotsched.plan.findings import Finding, Place
from lotsched.plan.runs import HOUR_TOLERANCE
from lotsched.plan.shop import ResourceNeed, Shop
from lotsched.plan.wording import figure, listed, quoted

_CAPACITY_TOLERANCE = 1e-6


def never_possible(plan: BatchPlan) -> Iterator[Finding]:
    unbroken = [(row, r) for row, r in enumerate(plan.routings) if r.batch_hours and not r.can_pause]
    if not unbroken and not plan.resource_needs:
        return
    shop = Shop(plan)
    yield from _needs_over_capacity(plan, shop)
    longest = {machine: _longest_stretch(shop, machine) for machine in {routing.machine for _, routing in unbroken}}
    for row, routing in unbroken:
        hours, most = routing.batch_hours or 0.0, longest[routing.machine]
        if most is not None and hours > most + HOUR_TOLERANCE:
            message = (
                f"A batch takes {figure(hours)} hours and may not pause, but {quoted(routing.machine)} never works "
                f"more than {figure(most)} hours at a stretch. Lengthen a shift, shorten the batch, or let it pause."
            )
            yield Finding("error", message, Place("routings", row, "batch_hours"))


def _longest_stretch(shop: Shop, machine: str) -> float | None:
    """None if nothing interrupts the machine, or it never works: neither is the fault of a routing."""
    horizon, breaks = shop.horizon or 0.0, shop.plant_breaks
    edges = [0.0, *(min(hour, horizon) for pause in shop.pauses_of(machine) for hour in pause), horizon]
    lengths = [
        after - before
        for start, end in zip(edges[::2], edges[1::2], strict=True)
        for before, after in pairwise([start, *breaks[bisect_right(breaks, start) : bisect_left(breaks, end)], end])
    ]
    return most if 0 < (most := max(lengths)) < horizon else None


def _needs_over_capacity(plan: BatchPlan, shop: Shop) -> Iterator[Finding]:
    most = {name: max(capacity for _, capacity in resource.steps) for name, resource in shop.resources.items()}
    # A resource that is away for the whole of this plan is no mistake in the rows that need it.
    for change in plan.resource_steps:
        usual = plan.resources[shop.resources[change.resource].row].capacity
        most[change.resource] = max(most[change.resource], usual, change.capacity)
    too_much: dict[int, str] = {}
    for row, stated in enumerate(plan.resource_needs):
        if stated.quantity > most[stated.resource] + _CAPACITY_TOLERANCE:
            too_much[row] = f"This needs {figure(stated.quantity)}"
    for item, machine in shop.recipes if plan.resource_needs else ():
        for needs in _held_together(shop.needs_of(item, machine)):
            total = sum(need.quantity for need in needs)
            if total > most[needs[0].resource] + _CAPACITY_TOLERANCE and not any(n.row in too_much for n in needs):
                rows = listed([str(need.row + 1) for need in needs])
                too_much[needs[-1].row] = f"Rows {rows} all fit {item} on {machine}, and together need {figure(total)}"
    for row, lead in sorted(too_much.items()):
        name = plan.resource_needs[row].resource
        message = (
            f"{lead} of {quoted(name)}, which never has more than {figure(most[name])}. "
            "Lower the need, or raise the capacity."
        )
        yield Finding("error", message, Place("resource_needs", row, "quantity"))


def _held_together(needs: tuple[ResourceNeed, ...]) -> Iterator[list[ResourceNeed]]:
    """For each resource, the needs while a run works. A setup may take no time, so its needs are not added up."""
    groups = defaultdict(list)
    for need in needs:
        if need.during != "setup":
            groups[need.resource].append(need)
    yield from groups.values()
