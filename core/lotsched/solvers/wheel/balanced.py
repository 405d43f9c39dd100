"""A horizon of equal cycles, with each period's last cycle adjusted to the stock that must be left (Kono, 5.1.1).

A product's last lot is (period's end − the hour from which it is used) × demand + the stock to leave, which is the
closing stock, or what the next period's wheel opens with.
"""

import math
from collections.abc import Sequence

import numpy as np

from lotsched.plan import Finding, Place
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.layout import Layout, latest_starts, refuse_too_many, stock_to_close_with
from lotsched.solvers.wheel.turn import Wheel, next_runs, rides_of

_TOLERANCE = 1e-7
_LEAST_SHARE_OF_A_LOT = 0.01


def lay_balanced(wheels: Sequence[Wheel]) -> Layout | Finding:
    """Takes the wheel of each period that has demand. A finding says which last cycle does not fit."""
    plan = wheels[0].line.plan
    refuse_too_many(sum((wheel.line.hours / wheel.cycle + 2) * len(wheel.order) for wheel in wheels), "cycle")
    needs = [stock_to_close_with(plan)]
    for wheel in reversed(wheels):
        line, need = wheel.line, needs[0].copy()
        need[line.rows] = np.minimum(wheel.opening, line.demand * wheel.line.hours + need[line.rows])
        needs.insert(0, need)
    stock, parts = needs[0], list[Layout]()
    for wheel, following, leave in zip(wheels, [*wheels[1:], None], needs[1:], strict=True):
        line = wheel.line
        to_make = line.demand * wheel.line.hours + (leave - stock)[line.rows]
        part = _period(wheel, to_make, following, Layout.joined(parts[-1:]))
        if isinstance(part, Finding):
            return part
        stock = stock + np.bincount(part.rows, part.lots, len(stock))
        stock[line.rows] -= line.demand * wheel.line.hours
        if len(part.rows):
            parts.append(part)
    return Layout.joined(parts)


def _period(wheel: Wheel, to_make: Floats, following: Wheel | None, before: Layout) -> Layout | Finding:
    """Tries the cycles that begin in the period; then without the last, if it is only a stub."""
    line, setups = wheel.line, wheel.line.setups
    begun = max(1, math.ceil(wheel.line.hours / wheel.cycle - 1e-9))
    problems = []
    for cycles in range(begun, max(1, math.floor(wheel.line.hours / wheel.cycle + 1e-9)) - 1, -1):
        rows, latest, lots, products = _adjusted(wheel, cycles, to_make)
        if not len(rows):
            return Layout(rows, latest, lots)
        hours, end, first = lots / line.rate[products], line.end, line.start
        if following:
            next_row = following.line.rows[following.order[0]]
            end = min(end, following.line.start - setups.hours[rows[-1], next_row])
        if len(before.rows):
            free = before.starts[-1] + before.lots[-1] / line.plan.products[before.rows[-1]].rate
            first = max(first, free + setups.hours[before.rows[-1], rows[0]])
        starts = latest_starts(np.minimum(latest, end - hours), hours, setups.hours_along(rows))
        over = int((lots / line.max_lot[products]).argmax())
        if lots[over] > line.max_lot[products[over]] * (1 + 1e-9):
            problems.append(f"{line.name(products[over])} would need a lot of {figure(lots[over])}, over its largest")
        elif starts[0] < first - _TOLERANCE:
            usual = line.demand * wheel.cycle / wheel.counts
            grown = int((lots / usual[products]).argmax())
            problem = f"it needs {figure(first - starts[0])} h more than there is"
            if lots[grown] > usual[products[grown]] * (1 + 1e-6):
                problem += f", as the lot of {line.name(products[grown])} grows to {figure(lots[grown])}"
            problems.append(problem)
        else:
            return Layout(rows, np.maximum(starts, first), lots)
    goal = "the stock that the next period opens with" if following else "the closing stock"
    message = (
        f"The last cycle before {line.plan.when(line.end)} does not fit with {goal}: {problems[0]}. "
        "Plan the lots backward from closing stock, or allow more idle time."
    )
    return Finding("error", message, Place("settings", None, "rollout"), line.end)


def _adjusted(wheel: Wheel, cycles: int, to_make: Floats) -> tuple[Indices, Floats, Floats, Indices]:
    """Rows, latest starts, lots and products of so many cycles, in which each product makes its total."""
    line, order, size = wheel.line, wheel.order, len(wheel.order)
    made, earlier = np.zeros(line.size), np.empty(size)
    for run, product in enumerate(order.tolist()):
        earlier[run] = made[product]
        made[product] += wheel.lots[run]
    turns = np.arange(cycles)[:, None]
    left = to_make[order] - earlier - turns * made[order]
    lots = np.minimum(left, wheel.lots)
    is_last = next_runs(order, order, np.arange(size) + 1) == size
    lots[-1, is_last] = left[-1, is_last]
    kept = lots > 1e-9 * wheel.lots + 1e-12 * to_make[order]
    ride = rides_of(line, order)
    # A carrier has to run for the lots that are needed in this period, even if it needs no more itself.
    turn, runs = np.nonzero(kept & (wheel.supply + turns * wheel.cycle < wheel.line.hours) & ~kept[:, ride])
    lots[turn, ride[runs]], kept[turn, ride[runs]] = _LEAST_SHARE_OF_A_LOT * wheel.lots[ride[runs]], True
    lots = np.maximum(lots, line.min_lot[order])
    used_from_start, used_from_end = np.zeros((2, size), dtype=bool)
    used_from_end[ride[line.waits_for_end[order]]] = True
    used_from_start[ride[~line.waits_for_end[order]]] = True
    by_end = wheel.ends - lots / line.rate[order]
    latest = np.where(used_from_end, np.where(used_from_start, np.minimum(by_end, wheel.starts), by_end), wheel.starts)
    products = np.tile(order, (cycles, 1))[kept]
    return line.rows[products], (line.start + latest + turns * wheel.cycle)[kept], lots[kept], products
