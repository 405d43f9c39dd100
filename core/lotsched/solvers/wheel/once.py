"""The wheel that makes each product once: balanced lots, the cycle, and where spare time goes.

With shares ρ = demand / rate and least gaps g (setup and idle hours), a cycle of T hours has runs of ρT hours and
needs T ≥ Σg / (1 − Σρ), whatever the transport (Kono and Nakamura, 1990).
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lotsched.plan import Place, refusal
from lotsched.plan.limits import MAX_HOURS
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.turn import Wheel

SHORTEST_CYCLE = 1e-4
_ASK_FOR_CYCLE = Place("settings", None, "cycle")


class Figures(NamedTuple):
    """Of each order. The holding cost is per hour."""

    holding_cost: Floats
    opening_value: Floats
    peak_value: Floats


class OnceWheels:
    """Many orders at a time, one a row, so that a search can weigh hundreds for the price of one."""

    def __init__(self, line: Line, orders: Indices) -> None:
        self.line, self.orders = line, orders
        rows = line.rows[orders]
        before = np.roll(rows, 1, axis=1)
        self.least_gaps = line.setups.hours[before, rows] + line.idle[orders]
        self.gap_hours: Floats = self.least_gaps.sum(axis=1)
        self.setup_cost: Floats = line.setups.cost[before, rows].sum(axis=1)

    def times(self, cycles: Floats) -> tuple[Floats, Floats]:
        """The hours of the runs, and the gaps before them, in cycles that are at least the setup limit."""
        line, gaps = self.line, self.least_gaps.copy()
        hours = line.share[self.orders] * cycles[:, None]
        spare = np.maximum(cycles * (1 - line.load) - self.gap_hours, 0)
        if line.levels_peak:
            return hours, np.where(spare[:, None] > 0, self._lowest_peak_gaps(hours), gaps)
        if line.settings.idle == "end":
            gaps[:, 0] += spare
            return hours, gaps
        return hours, gaps + spare[:, None] / line.size

    def _lowest_peak_gaps(self, hours: Floats) -> Floats:
        """Solves the linear program for the least peak stock value, in one pass.

        In money, let P be a product's rate and D all demand. The peak-inventory rule gives run j the gap
        x = (P − D) t / D, so that every run ends at the peak. If it ends δ hours of demand under the peak instead, its
        gap is x + δ(j) − δ(j−1). The levels at the runs' ends have a weighted sum that no gap changes, so the least δ
        give the least peak: δ(j) = max(0, δ(j−1) + least gap − x), taken round the wheel twice. Where the rule applies,
        δ is 0.
        """
        line, least = self.line, self.least_gaps
        ruled = (line.value * line.rate)[self.orders] * hours / float(line.value @ line.demand) - hours
        owed = np.cumsum(np.tile(least - ruled, 2), axis=1)
        under = (owed - np.minimum(np.minimum.accumulate(owed, axis=1), 0))[:, line.size :]
        return np.asarray(np.maximum(ruled + under - np.roll(under, 1, axis=1), least))

    def figures(self, cycles: Floats) -> Figures:
        line, (hours, gaps) = self.line, self.times(cycles)
        ends = np.cumsum(hours + gaps, axis=1) - gaps[:, :1]
        own_ends, own_hours = np.empty(ends.shape), line.share * cycles[:, None]
        np.put_along_axis(own_ends, self.orders, ends, axis=1)
        supply = own_ends[:, line.carrier] - own_hours[:, line.carrier] * ~line.waits_for_end + line.travel
        wait = supply + cycles[:, None] / 2 - own_ends + own_hours / 2
        drain = line.value * line.demand
        opening = supply @ drain + line.safety_value
        gains = np.cumsum(drain[self.orders], axis=1) * cycles[:, None] - drain.sum() * ends
        return Figures(wait @ (line.holding * line.demand) + line.safety_cost, opening, opening + gains.max(axis=1))

    @cached_property
    def cycles(self) -> Floats:
        """As the settings ask. Where limits conflict, those that hold the cycle up are kept."""
        line = self.line
        least = cycles_for(line, self.gap_hours, np.zeros(len(self.orders)), 1.0)
        cycles = least
        if line.settings.cycle == "lowest_cost":
            longer = 1024 * np.maximum(least, 1.0)
            slope = (self.figures(longer).holding_cost - self.figures(least).holding_cost) / (longer - least)
            cycles = cycles_for(line, self.gap_hours, self.setup_cost, slope)
            if cap := line.settings.max_stock_value:
                cycles = stock_limit(lambda hours: self.figures(hours).peak_value, cap, least, cycles)
        return cycles


def cycles_for(line: Line, gap_hours: Floats, setup_cost: Floats, slope: Floats | float) -> Floats:
    """The T within limits at which setups, A / T an hour, and holding, slope × T + a constant, cost least."""
    wanted = np.minimum(np.sqrt(setup_cost / np.maximum(slope, 1e-100)), line.longest_cycle)
    wanted = np.maximum(wanted, max(line.shortest_by_lots, SHORTEST_CYCLE))
    needed = gap_hours / max(1 - line.load, 1e-100)
    return np.asarray(np.minimum(np.maximum(line.fixed_cycle or wanted, needed), 2 * MAX_HOURS))


def stock_limit(peak_at: Callable[[Floats], Floats], cap: float, least: Floats, most: Floats) -> Floats:
    """The longest cycles from `least` to `most` that keep the cap on stock value; `least` where none does.

    The peak is convex and piecewise linear in the cycle, so secants from above land on the limit in a few steps.
    """
    longer, longer_peak, peak = 2 * most, peak_at(2 * most), peak_at(most)
    while (over := (peak > cap * (1 + 1e-11)) & (most > least)).any():
        slope = np.maximum((longer_peak - peak) / np.maximum(longer - most, 1e-100), 1e-100)
        longer, longer_peak = most, peak
        most = np.where(over, np.maximum(least, most - np.maximum((peak - cap) / slope, 1e-12 * most)), most)
        peak = peak_at(most)
    return most


def wheel_at(line: Line, order: Indices, cycle: float) -> Wheel:
    """The balanced lots for a cycle that is at least the setup limit."""
    hours, gaps = OnceWheels(line, order[None]).times(np.array([cycle]))
    return Wheel(line, order, hours[0], gaps[0])


def once_wheel(line: Line, order: Indices) -> Wheel | None:
    """The wheel that the settings ask for, or None if the machine has no time for any. It may have a `breach`."""
    if line.setup_limit(order) > MAX_HOURS:
        return None
    cycle = float(OnceWheels(line, order[None]).cycles[0])
    if cycle <= SHORTEST_CYCLE and not (line.settings.max_stock_value and line.setups_around(order)[1]):
        raise refusal(_why_no_shortest_cycle(line), _ASK_FOR_CYCLE)
    if cycle > MAX_HOURS and not math.isclose(cycle, MAX_HOURS):
        cause = "The cycle is vast" if line.holding.any() else "With no holding cost, a longer cycle is always cheaper"
        message = (
            f"{cause}: it would pass {MAX_HOURS:,.0f} h. Check holding costs and minimum lots, or enter the cycle."
        )
        raise refusal(message, _ASK_FOR_CYCLE)
    return wheel_at(line, order, cycle)


def _why_no_shortest_cycle(line: Line) -> str:
    if line.fixed_cycle:
        return f"A cycle of {line.fixed_cycle:g} h is too short to plan. Enter more than {SHORTEST_CYCLE:g} h."
    if line.is_full:
        cause = "Demand takes exactly 100 % of the machine, so any cycle will do"
    elif line.settings.cycle == "shortest":
        cause = "With no setup or idle time there is no shortest cycle"
    else:
        cause = "With no setup time or setup cost, a shorter cycle is never dearer"
    return f"{cause}. Enter the cycle in hours."
