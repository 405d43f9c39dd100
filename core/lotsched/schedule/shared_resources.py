"""A batch plan's operators, setup crews and moulds: what runs need never adds up to more than there is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.wording import figure, listed
from lotsched.schedule.curve import Curve, Excess, Floats, Flow, excesses
from lotsched.schedule.curves import Curves
from lotsched.schedule.run_columns import Indices
from lotsched.schedule.run_times import RunTimes

ROUNDING = 1e-6


class Holdings(NamedTuple):
    """The run in each `row` holds a `quantity` of a resource from `start` to `end`."""

    row: Indices
    start: Floats
    end: Floats
    quantity: Floats

    def rows_at(self, hour: float) -> list[int]:
        return sorted(set(self.row[(self.start <= hour) & (hour < self.end)].tolist()))


class SharedUse(NamedTuple):
    """`spare` is `capacity` less `used`, and `overuses` are the times when it is below 0."""

    used: Curve
    capacity: Curve
    spare: Curve
    holdings: Holdings
    overuses: tuple[Excess, ...]


def shared_uses(shop: Shop, times: RunTimes, span: float) -> dict[str, SharedUse]:
    if not shop.resources:
        return {}
    holdings = _holdings(shop, times)
    flows = []
    for name, resource in shop.resources.items():
        _, starts, ends, quantities = holdings[name]
        hours, capacities = np.array(resource.steps, dtype=np.float64).T
        taken = [Flow(starts, starts, quantities), Flow(ends, ends, -quantities)]
        given = Flow(hours, hours, np.diff(capacities, prepend=0.0))
        flows += [taken, [given], [given, *(flow.times(-1) for flow in taken)]]
    curves = Curves.totals(flows, (0.0, span)).apart()
    return {
        name: SharedUse(used, capacity, spare, holdings[name], excesses(spare.negated(), ROUNDING))
        for name, used, capacity, spare in zip(shop.resources, curves[::3], curves[1::3], curves[2::3], strict=True)
    }


def _holdings(shop: Shop, times: RunTimes) -> dict[str, Holdings]:
    runs, width = times.runs, len(shop.machines)
    pairs, pair_of_run = np.unique(runs.product * width + runs.machine, return_inverse=True)
    keys = [(shop.products[pair // width], shop.machines[pair % width]) for pair in pairs.tolist()]
    pairs_of_need = defaultdict(list)
    for pair, key in enumerate(keys):
        for need in shop.needs_of(*key):
            pairs_of_need[need].append(pair)
    own_setup_hours = np.array([shop.recipes[key].setup.hours for key in keys])[pair_of_run]
    is_shortened = times.setup_hours[runs.row] < own_setup_hours
    mounted = [shop.mounted_at_start(machine) for machine in shop.machines]
    parts = {name: [Holdings(runs.row[:0], *[runs.start[:0]] * 3)] for name in shop.resources}
    for need, fitting in pairs_of_need.items():
        picked = np.flatnonzero(np.isin(pair_of_run, fitting))
        # The extra last place answers for row -1, which stands for no run.
        fits = np.zeros(len(times.previous) + 1, dtype=bool)
        fits[runs.row[picked]] = True
        if need.during == "mounted":
            rows = runs.row[picked]
            before = times.previous[rows]
            is_on_at_start = np.array([need in own for own in mounted])[runs.machine[picked]]
            stays = np.where(before < 0, is_on_at_start, fits[before]) & is_shortened[picked]
            since = np.where(before < 0, 0.0, runs.end[times.positions[before]])
            starts, ends = np.where(stays, since, runs.setup_start[picked]), runs.end[picked]
        else:
            spans = times.work if need.during == "run" else times.setups
            held = fits[spans.owner]
            rows, starts, ends = spans.owner[held], spans.start[held], spans.end[held]
        parts[need.resource].append(Holdings(rows, starts, ends, np.full(len(rows), float(need.quantity))))
    return {name: Holdings._make(map(np.concatenate, zip(*own, strict=True))) for name, own in parts.items()}


def holders_of(times: RunTimes, use: SharedUse, hour: float) -> list[tuple[str, str]]:
    """The item and the machine of each run that holds the resource at an hour."""
    shop, runs = times.shop, times.runs
    positions = times.positions[use.holdings.rows_at(hour)]
    return [(shop.products[runs.product[i]], shop.machines[runs.machine[i]]) for i in positions]


def shared_findings(shop: Shop, times: RunTimes, uses: Mapping[str, SharedUse]) -> Iterator[Finding]:
    when = shop.plan.when
    for name, use in uses.items():
        for first, last, worst, amount in use.overuses:
            moment = worst + HOUR_TOLERANCE / 2
            holders = [f"{item} on {machine}" for item, machine in holders_of(times, use, moment)]
            message = (
                f"{name} is short by {figure(amount)} from {when(first, 'start')} to {when(last)}: "
                f"{listed(holders, most=4)} need{'s' * (len(holders) == 1)} {figure(float(use.used.at(moment)))}, "
                f"and the capacity is {figure(float(use.capacity.at(moment)))}. Move a run, or raise the capacity."
            )
            yield Finding("error", message, Place("resources", shop.resources[name].row, "capacity"), first)
