"""Whole lots for the products that are counted in pieces, where the opening stock is an answer.

Each product's running total is rounded down, so roundings never add up, and the runs take no longer in all than before.
The opening stock makes up for the fraction that is missing.
"""

import math
from dataclasses import replace

import numpy as np

from lotsched.plan import Schedule, WheelPlan
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.schedule.account import account_for
from lotsched.solvers.wheel.layout import Layout, latest_starts, packed_starts
from lotsched.solvers.wheel.line import Setups, column

_ROUNDING = 1e-6


def schedule_in_whole_lots(layout: Layout, setups: Setups, cycle: float | None) -> Schedule:
    plan = setups.plan
    counted = [row for row, product in enumerate(plan.products) if is_counted_in_pieces(product.unit)]
    if not counted or not len(layout.rows):
        return layout.schedule_over_horizon(setups, cycle)
    schedule = _retimed(_rounded(layout, plan, counted), setups).schedule_over_horizon(setups, cycle)
    opening = {name: stock.opening for name, stock in account_for(plan, schedule).stocks.items()}
    for name in (plan.products[row].name for row in counted):
        opening[name] = float(math.ceil(opening[name] - _ROUNDING))
    return replace(schedule, opening_stock=opening)


def _rounded(layout: Layout, plan: WheelPlan, counted: list[int]) -> Layout:
    """A run whose lot comes to nothing is left out, unless others travel with it."""
    lots = layout.lots.copy()
    carriers = {row.ships_with for row in plan.products} | {row.ships_with for row in plan.demand_changes}
    for row in counted:
        product, own = plan.products[row], layout.rows == row
        totals = np.floor(np.cumsum(lots[own]) + _ROUNDING)
        least = max(math.ceil(product.min_lot - _ROUNDING), product.name in carriers)
        lots[own] = np.clip(np.diff(totals, prepend=0.0), least, np.floor((product.max_lot or np.inf) + _ROUNDING))
    return Layout(layout.rows[lots > 0], layout.starts[lots > 0], lots[lots > 0])


def _retimed(layout: Layout, setups: Setups) -> Layout:
    """Runs move only as far as a longer lot pushes them."""
    plan = setups.plan
    hours, gaps = layout.lots / column(plan, "rate")[layout.rows], setups.hours_along(layout.rows)
    starts = latest_starts(np.minimum(layout.starts, (plan.settings.horizon_hours or 0.0) - hours), hours, gaps)
    earliest = packed_starts(hours, gaps) + gaps[:1] * (not plan.sets_up_before_start)
    return layout._replace(starts=np.maximum(starts, earliest))
