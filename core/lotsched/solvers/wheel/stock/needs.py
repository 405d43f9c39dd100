"""What each product needs over the horizon, by its row in the plan."""

from collections.abc import Sequence

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.plan.phases import phase_at
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line, column

_ROUNDING = 1e-10


class Needs:
    """Takes the lines of all periods. Tables have a row for each product and a column for each period."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.plan = plan = lines[0].plan
        self.setups, self.horizon, self.size = lines[0].setups, lines[-1].end, len(plan.products)
        self.edges = np.array([*(line.start for line in lines), self.horizon])
        self.rate, self.travel = column(plan, "rate"), column(plan, "transport_hours")
        self.holding, self.value = np.array(plan.holding_costs), column(plan, "unit_value")
        self.opening, self.closing = column(plan, "opening_stock"), column(plan, "closing_stock")
        shop, self.safety = Shop(plan), column(plan, "safety_stock")
        self.multiple = np.array([recipe.lot_multiple for recipe in shop.recipes.values()])
        self.minimum_lot = self.rounded_up(np.arange(self.size), column(plan, "min_lot"))
        self.largest_lot = -self.rounded_up(np.arange(self.size), -column(plan, "max_lot", 1e100))
        items = shop.items
        phases = [[phase_at(item.phases, line.start) for line in lines] for item in items.values()]
        self.demand = np.array([[phase.demand_rate for phase in own] for own in phases])
        self.idle = np.array([[phase.idle_hours for phase in own] for own in phases])
        self.waits_for_end = np.array([[phase.transport in ("lot", "collective") for phase in own] for own in phases])
        self.carrier = np.array(
            [[items[phase.carrier or name].row for phase in own] for name, own in zip(items, phases, strict=True)]
        )
        self.used = np.column_stack([np.zeros(self.size), np.cumsum(self.demand * np.diff(self.edges), axis=1)])
        self.total: Floats = self.used[:, -1]
        self.peak_demand: Floats = self.demand.max(axis=1)
        held = self.opening * self.horizon - (self.used[:, :-1] + self.used[:, 1:]) @ np.diff(self.edges) / 2
        self.cost_without_runs = float(self.holding @ held)
        self._scale = np.where(self.total > 0, self.total, 1.0)
        self._marks = (self.used[:, :-1] / self._scale[:, None] + 2 * np.arange(self.size)[:, None]).ravel()

    def period_at(self, hours: Floats) -> Indices:
        return np.searchsorted(self.edges[1:-1], hours + HOUR_TOLERANCE, side="right")

    def used_by(self, rows: Indices, hours: Floats) -> Floats:
        hours = np.minimum(np.maximum(hours, 0), self.horizon)
        period = np.searchsorted(self.edges[1:-1], hours)
        return np.asarray(self.used[rows, period] + self.demand[rows, period] * (hours - self.edges[period]))

    def lasts_until(self, rows: Indices, quantities: Floats) -> Floats:
        """When so much is used up: hour 0 if it is negative, and infinity if it lasts the horizon."""
        shares = quantities / self._scale[rows] + _ROUNDING
        mark = np.searchsorted(self._marks, np.minimum(np.maximum(shares, 0), 1) + 2 * rows, side="right") - 1
        period = mark - rows * self.demand.shape[1]
        rest = np.maximum(quantities - self.used[rows, period], 0)
        hours = self.edges[period] + rest / np.maximum(self.demand[rows, period], 1e-100)
        return np.where(shares < 0, 0.0, np.where(shares * self._scale[rows] >= self.total[rows], np.inf, hours))

    def rounded_up(self, rows: Indices, quantities: Floats) -> Floats:
        multiple = self.multiple[rows]
        whole = np.ceil(quantities / np.where(multiple > 0, multiple, 1) - 1e-9) * multiple
        return np.where(multiple > 0, whole, quantities)
