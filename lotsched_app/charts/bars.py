"""A result laid out in lanes, as arrays that are quick to cull and to hit."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.plan.shop import shop_of
from lotsched.schedule import Result
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices, RunColumns
from lotsched_app.charts.timeline import Timeline


class DueMarks(NamedTuple):
    """One for each order, in the lane that completes it."""

    x: Floats
    lane: Indices
    late: NDArray[np.bool_]


class Bars:
    """The arrays are in the order of lane, then start. `row` leads to the schedule, and `index_of` back."""

    def __init__(self, result: Result, *, squeezed: bool = False) -> None:
        self.result, self.shop = result, shop_of(result.plan)
        self.lanes, self.products = self.shop.machines, tuple(self.shop.items)
        runs = RunColumns.of(result.runs, self.shop)
        runs = runs.take((runs.machine >= 0) & (runs.product >= 0) & np.isfinite(runs.setup_start + runs.end))
        self._runs = runs = runs.take(np.argsort(runs.machine, kind="stable"))
        span = self.shop.horizon or result.cycle_hours or 1.0
        first, last = float(runs.setup_start.min(initial=0.0)), float(runs.end.max(initial=span))
        self.timeline = timeline = Timeline(result.plan, first, last, squeezed=squeezed)
        self.span_x = float(timeline.x(span, "end"))
        self.row, self.lane, self.product, self.load = runs.row, runs.machine, runs.product, runs.load
        self.start, self.end = timeline.x(runs.start), timeline.x(runs.end, "end")
        self.setup = np.minimum(timeline.x(runs.setup_start), self.start)
        self.pinned = np.array([run.pinned for run in result.runs], dtype=bool)[self.row]
        self.index_of = np.full(len(result.runs), -1)
        self.index_of[self.row] = np.arange(len(self.row))
        self._edges = np.searchsorted(self.lane, np.arange(len(self.lanes) + 1)).tolist()
        # Edited runs may overlap, and searching needs columns that only rise.
        self._latest_end, self._earliest_setup = self.end.copy(), self.setup.copy()
        for low, high in zip(self._edges, self._edges[1:], strict=False):
            self._latest_end[low:high] = np.maximum.accumulate(self.end[low:high])
            self._earliest_setup[low:high] = np.minimum.accumulate(self.setup[low:high][::-1])[::-1]
        stopped = {stop.machine for stop in self.shop.downtime}
        self.downtime = {
            lane: [(float(timeline.x(a)), float(timeline.x(b, "end"))) for a, b in self.shop.downtime_of(name)]
            for lane, name in enumerate(self.lanes)
            if name in stopped
        }
        places = [finding.place for finding in result.findings if finding.severity == "error" and finding.place]
        self.faulty = {place.row for place in places if place.table == "runs" and place.row is not None}
        frozen = self.shop.frozen_until
        self.frozen_x = float(timeline.x(frozen)) if frozen else None

    def between(self, lane: int, left: float, right: float) -> slice:
        """The bars of a lane that may touch a stretch of x."""
        low, high = self._edges[lane], self._edges[lane + 1]
        first = low + int(np.searchsorted(self._latest_end[low:high], left))
        return slice(first, max(first, low + int(np.searchsorted(self._earliest_setup[low:high], right, "right"))))

    def row_at(self, lane: int, x: float, reach: float) -> int | None:
        """The run at x, or else the one whose setup is there, or else the nearest within reach."""
        near = self.between(lane, x - reach, x + reach)
        to_run = np.maximum(np.maximum(self.start[near] - x, x - self.end[near]), 0)
        to_setup = np.maximum(np.maximum(self.setup[near] - x, x - self.end[near]), 0)
        if not len(to_run) or to_setup.min() > reach:
            return None
        # Of overlapping runs, the later is drawn on top.
        return int(self.row[near][::-1][np.lexsort((to_run[::-1], to_setup[::-1]))[0]])

    @cached_property
    def due(self) -> DueMarks:
        shop, runs = self.shop, self._runs
        if self.result.account is None:
            return DueMarks(np.empty(0), np.empty(0, np.intp), np.empty(0, bool))
        deliveries = self.result.account.deliveries
        orders, lane_of = shop.due_orders, {name: lane for lane, name in enumerate(self.lanes)}
        usual = {product: lane_of[machine] for product, machine in reversed(shop.recipes)}
        product = np.zeros(len(orders), dtype=np.intp)
        for name, rows in shop.order_rows.items():
            product[rows] = shop.items[name].row
        lanes = np.array([usual.get(name, 0) for name in self.products], dtype=np.intp)[product]
        if len(runs.row) and orders:
            # One key sorts by product and then by start, so that one search finds every order's last run.
            reach = 2 * float(np.abs(runs.start).max()) + 3
            complete = np.array([reach if d.complete is None else d.complete for d in deliveries])
            ranked = np.argsort(keys := runs.product * reach + runs.start)
            last = ranked[np.searchsorted(keys[ranked], product * reach + np.minimum(complete, reach / 2 - 1)) - 1]
            lanes = np.where(runs.product[last] == product, runs.machine[last], lanes)
        return DueMarks(
            self.timeline.x([order.due for order in orders], "end"),
            lanes * (not shop.plan.SHARES_LOAD),
            np.array([delivery.late_quantity for delivery in deliveries]) > 0,
        )
