"""How orders rank: by broken limits, then changeover time or cost, then peak, then opening stock value, then cost."""

import numpy as np

from lotsched.plan.limits import MAX_HOURS
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.once import OnceWheels, cycles_for

BREACH, AIM = 0, 1
TIE = 1e-9
_CARRIER_NOT_LAST = 1e200


def scores_of(line: Line, orders: Indices) -> Floats:
    """One row for each order. Less is better, and an earlier column outranks all later ones."""
    wheels = OnceWheels(line, orders)
    figures = wheels.figures(wheels.cycles)
    breach = _excess(line, wheels.gap_hours, wheels.cycles)
    if cap := line.settings.max_stock_value:
        breach += np.maximum(figures.peak_value / cap - 1 - TIE, 0)
    if len(line.passengers):
        places = np.argsort(orders, axis=1)
        breach[(places[:, line.carrier] < places).any(axis=1)] = _CARRIER_NOT_LAST
    cost = wheels.setup_cost / wheels.cycles + figures.holding_cost
    aim = wheels.gap_hours if line.settings.cycle == "shortest" else cost
    return np.column_stack([breach, aim, figures.peak_value * line.levels_peak, figures.opening_value, cost])


def least_aim(line: Line, gap_hours: Floats, setup_cost: Floats) -> tuple[Floats, Floats]:
    """Floors on the breach and the aim of any order whose changeovers come to at least so much."""
    slope = float(line.holding_slope.sum())
    cycles = cycles_for(line, gap_hours, setup_cost * (line.settings.cycle != "shortest"), slope)
    cost = setup_cost / cycles + slope * cycles + line.standing_cost
    return _excess(line, gap_hours, cycles), gap_hours if line.settings.cycle == "shortest" else cost


def _excess(line: Line, gap_hours: Floats, cycles: Floats) -> Floats:
    needed = np.maximum(cycles, gap_hours / max(1 - line.load, 1e-100))
    longest = min(line.fixed_cycle or MAX_HOURS, line.longest_cycle)
    return np.asarray(np.maximum(needed / longest - 1 - TIE, 0))


def best_row(scores: Floats) -> int:
    """The first of the best."""
    rows = np.arange(len(scores))
    for column in scores.T:
        values = column[rows]
        rows = rows[values <= values.min() + TIE * abs(values.min())]
    return int(rows[0])


def best_of(line: Line, orders: Indices) -> Indices:
    return np.asarray(orders[best_row(scores_of(line, orders))])
