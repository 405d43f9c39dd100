"""Holding cost, as a sum over runs.

A run is charged for holding its output until the horizon, and credited likewise for the components that it draws.
Opening stock and orders add a constant. That sum counts a shortage as negative stock, which `shortages.py` corrects.
"""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, TINY
from lotsched.solvers.batch.rules.pauses import next_pause, start_before
from lotsched.solvers.batch.rules.stability import change_price
from lotsched.solvers.batch.state.records import Run, Search
from lotsched.solvers.batch.state.totals import set_cost


@inlined
def hours_held(s: Search, time: float) -> float:
    """The hours charged for a unit that is in stock from `time` on."""
    plan = s.plan
    if plan.count_hours == 0.0:
        return max(0.0, plan.horizon - max(0.0, time))
    first_count = max(1, math.ceil((time - GRACE) / plan.count_hours))
    return max(0.0, plan.counts + 1 - first_count) * plan.count_hours


@inlined
def mean_hours_held(s: Search, first: float, last: float) -> float:
    """The same for units that join the stock evenly between two times within the horizon."""
    plan = s.plan
    every = plan.count_hours
    if every == 0.0:
        return plan.horizon - 0.5 * (first + last)
    if last - first < TINY:
        return hours_held(s, last)
    first_count, full_count = math.floor(first / every) + 1, math.ceil(last / every)
    # Counts during the span each find a part of the units, and those parts rise linearly.
    partly = (full_count - first_count) * (0.5 * (first_count + full_count - 1) * every - first) / (last - first)
    return every * (partly + plan.counts + 1 - full_count)


@kernel
def _mean_hours_held_with_pauses(s: Search, run: Run) -> float:
    m, start, total, horizon = run.machine, run.start, 0.0, s.plan.horizon
    for _ in range(s.machines[m].pauses + 1):
        start = start_before(s, m, start, 0.0)
        stop = min(run.end, next_pause(s, m, start))
        if stop <= start:
            break
        total += (stop - start) * mean_hours_held(s, min(start, horizon), min(stop, horizon))
        start = stop
    return total / run.hours


@inlined
def making_cost(s: Search, run: Run) -> float:
    return run.setup_cost + s.routings[run.routing].running_cost * run.hours


@inlined
def price_run(s: Search, run: Run) -> None:
    """Sets the cost of a timed run."""
    product, horizon = s.products[run.product], s.plan.horizon
    saved = 0.0
    for i in range(product.first_input, product.first_input + product.inputs):
        use = s.inputs[i]
        saved += s.products[use.component].holding_cost * use.quantity * hours_held(s, run.start - use.lead_hours)
    saved *= run.quantity
    # A draw that has become later or smaller may let its supplier be later too.
    s.work.possible_gain += s.settings.cost_weight * max(0.0, run.holding_saved - saved)
    run.holding_saved = saved
    if s.machines[run.machine].pauses > 0:
        held = run.quantity * _mean_hours_held_with_pauses(s, run)
    else:
        held = run.quantity * mean_hours_held(s, min(run.start, horizon), min(run.end, horizon))
    changes = change_price(s, run) if len(s.baseline) > 0 else 0.0
    set_cost(s, run, making_cost(s, run) + product.holding_cost * held - saved + changes)
