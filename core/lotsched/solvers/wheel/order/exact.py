"""The best order for up to 20 products, by dynamic programming over sets of products (Held and Karp, 1962).

G(j, M), the least changeover total from product j through the set M and back to product 0, is the least over i in M of
c(j, i) + G(i, M − i). With G for hours and for cost, a forward pass extends only those partial orders that can still
match the best known. Of partial orders with the same set, last product and totals, it keeps the one that needs the
least opening stock value, Σ w (s − s₀), plus w T for each product before the run that starts the clock at s₀. Here w is
demand in money and s a run's start.
"""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.line import Flags, Line
from lotsched.solvers.wheel.once import OnceWheels
from lotsched.solvers.wheel.order.scores import TIE, best_row, least_aim

MOST_PRODUCTS = 20
_MOST_PARTIAL_ORDERS = 12_000
# The tables are in single precision, to halve their memory.
_TABLE_ERROR = 1 - 2e-6


class Exact(NamedTuple):
    """The orders with the best changeovers, carriers and the cap on stock value aside, and floors on breach and aim.

    `settles_ties` says that the order with the least opening stock value is among them.
    """

    orders: Indices
    floor: Floats | None
    settles_ties: bool


class _Partial(NamedTuple):
    left: Indices
    last: Indices
    gap_hours: Floats
    setup_cost: Floats
    start: Floats
    opening: Floats
    weight: Floats
    clock_runs: Flags
    first: Indices
    path: Indices

    def take(self, rows: Indices) -> "_Partial":
        return _Partial._make(column[rows] for column in self)


def exact_orders(line: Line, known: Indices, budget: Budget) -> Exact | None:
    """None if time runs out. `known` is a good order."""
    hours, cost = line.setup_tables()
    counts_cost = line.settings.cycle != "shortest"
    hours_to_go, cost_to_go = _to_go(hours, budget), _to_go(cost * counts_cost, budget)
    wheel = OnceWheels(line, known[None])
    cycle, drain = float(wheel.cycles[0]), line.value * line.demand
    spare = (cycle * (1 - line.load) - wheel.gap_hours[0]) / line.size * (line.settings.idle != "end")
    most_breach, most_aim = (value[0] * (1 + TIE) for value in least_aim(line, wheel.gap_hours, wheel.setup_cost))
    none, root = np.zeros(2), np.zeros(2, dtype=np.intp)
    everything = root + 2 ** (line.size - 1) - 1
    clock_runs = np.array([True, False])
    now = _Partial(everything, root, none, none, none, none, none + drain[0], clock_runs, root, root[:, None])
    dropped_floor = np.full((1, 2), np.inf)
    for place in range(1, line.size):
        if budget.out_of_time:
            return None
        rows, bits = np.nonzero(now.left[:, None] >> np.arange(line.size - 1) & 1)
        product, last, left = bits + 1, now.last[rows], now.left[rows] ^ (1 << bits)
        gap_hours, setup_cost = now.gap_hours[rows] + hours[last, product], now.setup_cost[rows] + cost[last, product]
        breach, aim = least_aim(
            line,
            gap_hours + hours_to_go[product, left] * _TABLE_ERROR,
            setup_cost + cost_to_go[product, left] * _TABLE_ERROR,
        )
        hopeful = np.flatnonzero((breach <= most_breach) & ((aim <= most_aim) | (most_breach > 0)))
        if len(hopeful) > 4 * _MOST_PARTIAL_ORDERS:
            hopeful = hopeful[np.lexsort((now.opening[rows[hopeful]], aim[hopeful], breach[hopeful]))]
            hopeful, cut = hopeful[: 4 * _MOST_PARTIAL_ORDERS], hopeful[4 * _MOST_PARTIAL_ORDERS]
            dropped_floor = np.vstack([dropped_floor, [breach[cut], aim[cut] / _TABLE_ERROR**2]])
        before, product = now.take(rows[hopeful]), product[hopeful]
        start = before.start + line.share[before.last] * cycle + hours[before.last, product] + spare
        now = before._replace(
            left=left[hopeful],
            last=product,
            gap_hours=gap_hours[hopeful],
            setup_cost=setup_cost[hopeful],
            start=start,
            opening=before.opening + drain[product] * start,
            weight=before.weight + drain[product],
            path=np.column_stack([before.path, product]),
        )
        if drain.any():
            shift = cycle * before.weight - drain.sum() * start
            started = now._replace(opening=now.opening + shift, clock_runs=~now.clock_runs, first=now.first + place)
            waiting = np.flatnonzero(~now.clock_runs)
            now = _Partial._make(map(np.concatenate, zip(now, started.take(waiting), strict=True)))
        now = _merged(now, counts_cost, float(hours.max()), float(cost.max()))
    return _finished(line, now, dropped_floor)


def _finished(line: Line, full: _Partial, dropped_floor: Floats) -> Exact:
    orders = np.take_along_axis(full.path, (full.first[:, None] + np.arange(line.size)) % line.size, axis=1)
    wheels = OnceWheels(line, orders)
    floors = np.column_stack(least_aim(line, wheels.gap_hours, wheels.setup_cost))
    floor = floors[best_row(floors)]
    tied = (floors <= floor * (1 + TIE)).all(axis=1)
    is_whole = len(dropped_floor) == 1
    # Opening stock was weighed with the known order's cycle and spare time, which equal changeover hours share.
    same_gaps = bool(np.ptp(wheels.gap_hours[tied]) <= TIE * wheels.gap_hours.max())
    is_floor = best_row(np.vstack([floor, dropped_floor])) == 0
    return Exact(orders[tied][:_MOST_PARTIAL_ORDERS], floor if is_floor else None, is_whole and same_gaps)


def _merged(partial: _Partial, counts_cost: bool, most_hours: float, most_cost: float) -> _Partial:
    state = (partial.left * 32 + partial.last) * 2 + partial.clock_runs
    hours = np.round(partial.gap_hours / (most_hours or 1), 9)
    cost = np.round(partial.setup_cost / (most_cost or 1), 9)
    keys = np.array([cost * counts_cost, hours, state])
    ranked = np.lexsort((cost, partial.opening, *keys))
    return partial.take(ranked[np.append(True, np.diff(keys[:, ranked]).any(axis=0))])


def _to_go(table: Floats, budget: Budget) -> Floats:
    """G, with a row for each product and a column for each set. Bit i of a set is product i + 1."""
    others = len(table) - 1
    if not table.any():
        return np.broadcast_to(0.0, (len(table), 2**others))
    steps = table.astype(np.float32)
    to_go = np.full((len(table), 2**others), np.inf, dtype=np.float32)
    to_go[:, 0] = steps[:, 0]
    sizes = np.bitwise_count(np.arange(2**others))
    for size in range(1, others):
        if budget.out_of_time:
            break
        sets = np.flatnonzero(sizes == size)
        least = np.full((len(table), len(sets)), np.inf, dtype=np.float32)
        for bit in range(others):
            # Where the set lacks this product, the larger set that is read still holds infinity.
            np.minimum(least, steps[:, bit + 1, None] + to_go[bit + 1, sets ^ (1 << bit)], out=least)
        to_go[:, sets] = least
    return to_go
