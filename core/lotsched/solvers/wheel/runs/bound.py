"""A floor on the cost of any wheel: each product on a cycle of its own, with one price on the time for setups.

A product that runs every t hours costs A / t + H t an hour and takes s / t of the machine. With a price μ on that time,
its best t is √((A + μ s) / H) within its limits, and Σ((A + μ s) / t + H t) − μ (1 − load) is a floor for any μ ≥ 0.
"""

from typing import NamedTuple

import numpy as np

from lotsched.plan.limits import MAX_HOURS
from lotsched.schedule.curve import Floats
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.runs.family_bound import family_bound


class OwnCycles(NamedTuple):
    """`setup_cost` includes the price of the setup's hours."""

    cycles: Floats
    setup_cost: Floats
    cost_per_hour: float


def lower_bound(line: Line) -> float:
    """Per hour."""
    return family_bound(line, max(own_cycles(line, *setups).cost_per_hour for setups in _least_setups(line)))


def least_setup_share(line: Line) -> float:
    """The share of the machine that setups take even if every lot is at its largest."""
    return float(_least_setups(line)[0][0] @ (line.demand / line.max_lot))


def _least_setups(line: Line) -> list[tuple[Floats, Floats]]:
    """Hours and cost. A product is changed to as often as from, so a run pays the least of both, in either order."""
    if not line.setups.depend_on_order:
        return [(line.setups.own_hours[line.rows] + line.idle, line.setups.own_cost[line.rows])]
    hours, cost = line.setup_tables()
    return [(_least_share(hours), _least_share(cost)), (_least_share(hours.T), _least_share(cost.T))]


def _least_share(table: Floats) -> Floats:
    into = table.min(axis=0)
    return np.asarray(into + (table - into).min(axis=1))


def own_cycles(line: Line, hours: Floats, cost: Floats) -> OwnCycles:
    """Takes the hours and cost of each product's setup."""
    slope, free = line.holding_slope, max(0.0, 1 - line.load)
    longest = line.fixed_cycle or line.settings.max_cycle_hours or MAX_HOURS
    most = np.minimum(line.max_lot / line.demand, longest / np.maximum(line.fixed_runs, 1))
    least = np.maximum(line.min_lot / line.demand, 1e-9)
    if line.fixed_cycle:
        least = np.where(line.fixed_runs, most, least)

    def at_price(price: float) -> OwnCycles:
        priced = cost + price * hours
        cycles = np.clip(np.sqrt((priced + 1e-200) / (slope + 1e-250)), least, most)
        total = float((priced / cycles + slope * cycles).sum()) - price * free + line.standing_cost
        return OwnCycles(cycles, priced, total)

    def fits(price: float) -> bool:
        return float((hours / at_price(price).cycles).sum()) <= free

    if fits(0.0) or not fits(1e30):
        return at_price(0.0)
    low, high = 1e-30, 1e30
    for _ in range(45):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if fits(middle) else (middle, high)
    return at_price(low)
