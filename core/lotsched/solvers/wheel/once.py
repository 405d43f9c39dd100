"""The wheel that makes each product once: balanced lots, the cycle, and where spare time goes.

With shares ρ = demand / rate and least gaps g (setup and idle hours), a cycle of T hours has runs of ρT hours and
needs T ≥ Σg / (1 − Σρ), whatever the transport (Kono and Nakamura, 1990).
"""

import math
from collections.abc import Callable

import numpy as np

from lotsched.plan import Place, refusal
from lotsched.plan.limits import MAX_HOURS
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.turn import Wheel

SHORTEST_CYCLE = 1e-4
_ASK_FOR_CYCLE = Place("settings", None, "cycle")


def least_gaps(line: Line, order: Indices) -> Floats:
    return line.setups_around(order)[0] + line.idle[order]


def setup_limit(line: Line, order: Indices) -> float:
    """The shortest cycle that has room for the setups and idle hours; infinity if none has."""
    needed = float(least_gaps(line, order).sum())
    if line.is_overloaded or line.is_full:
        return math.inf if needed or line.is_overloaded else 0.0
    return needed / (1 - line.load)


def wheel_at(line: Line, order: Indices, cycle: float) -> Wheel:
    """The balanced lots for a cycle that is at least the setup limit."""
    hours, gaps = line.share[order] * cycle, least_gaps(line, order)
    spare = max(0.0, cycle - float(hours.sum() + gaps.sum()))
    if line.settings.idle == "lowest_peak" and spare and line.value.any():
        gaps = _lowest_peak_gaps(line, order, hours, gaps)
    elif line.settings.idle == "end":
        gaps[0] += spare
    else:
        gaps += spare / len(order)
    return Wheel(line, order, hours, gaps)


def _lowest_peak_gaps(line: Line, order: Indices, hours: Floats, least: Floats) -> Floats:
    """Solves the linear program for the least peak stock value, in one pass.

    In money, let P be a product's rate and D all demand. The peak-inventory rule gives run j the gap x = (P − D) t / D,
    so that every run ends at the peak. If it ends δ hours of demand under the peak instead, its gap is
    x + δ(j) − δ(j−1). The levels at the runs' ends have a weighted sum that no gap changes, so the least δ give the
    least peak: δ(j) = max(0, δ(j−1) + least gap − x), taken round the wheel twice. Where the rule applies, δ is 0.
    """
    ruled = (line.value * line.rate)[order] * hours / float(line.value @ line.demand) - hours
    owed = np.cumsum(np.tile(least - ruled, 2))
    under = (owed - np.minimum(np.minimum.accumulate(owed), 0))[len(order) :]
    return np.asarray(np.maximum(ruled + under - np.roll(under, 1), least))


def once_wheel(line: Line, order: Indices) -> Wheel | None:
    """The wheel that the settings ask for, or None if the machine has no time for any.

    Where limits conflict, the wheel keeps those that hold the cycle up, and so has a `breach`.
    """
    needed = setup_limit(line, order)
    if needed > MAX_HOURS:
        return None
    if line.fixed_cycle:
        return wheel_at(line, order, max(needed, line.fixed_cycle))
    least = max(needed, float((line.min_lot / line.demand).max()))
    most = min(line.settings.max_cycle_hours or math.inf, float((line.max_lot / line.demand).min()))
    wanted = least if line.settings.cycle == "shortest" else cheapest_cycle(line, order)
    cycle = max(least, min(wanted, most))
    if cycle < SHORTEST_CYCLE:
        raise refusal(_why_no_shortest_cycle(line), _ASK_FOR_CYCLE)
    wheel = wheel_at(line, order, min(cycle, 2 * MAX_HOURS))
    if wheel.peak_value > (line.settings.max_stock_value or math.inf):
        most = stock_limit(lambda hours: wheel_at(line, order, hours), max(least, SHORTEST_CYCLE), wheel.cycle)
        wheel = wheel_at(line, order, most)
    if wheel.cycle > MAX_HOURS:
        cause = "With no holding cost, a longer cycle is always cheaper" if math.isinf(cycle) else "The cycle is vast"
        message = f"{cause}: it would pass {MAX_HOURS:,.0f} h. Check holding costs and least lots, or enter the cycle."
        raise refusal(message, _ASK_FOR_CYCLE)
    return wheel


def _why_no_shortest_cycle(line: Line) -> str:
    if line.settings.cycle == "shortest":
        cause = "With no setup or idle time there is no shortest cycle"
    else:
        cause = "With no setup time or setup cost, a shorter cycle is never dearer"
    if line.is_full:
        cause = "Demand takes exactly 100 % of the machine, so any cycle will do"
    return f"{cause}. Enter the cycle in hours."


def cheapest_cycle(line: Line, order: Indices) -> float:
    """The T at which setups, A / T an hour, and holding, B T + a constant, cost least: √(A / B)."""
    setup_cost = line.setups_around(order)[1]
    if not setup_cost:
        return 0.0
    shorter = max(setup_limit(line, order), 1.0)
    longer = 1024 * shorter
    rise = wheel_at(line, order, longer).holding_cost_per_hour - wheel_at(line, order, shorter).holding_cost_per_hour
    return math.sqrt(setup_cost * (longer - shorter) / rise) if rise > 0 else math.inf


def stock_limit(wheel_for: Callable[[float], Wheel], least: float, most: float) -> float:
    """The longest cycle from `least` to `most` that keeps the cap on stock value; `least` if none does.

    The peak is convex and piecewise linear in the cycle, so secants from above land on the limit in a few steps.
    """
    longer, wheel = 2 * most, wheel_for(most)
    cap = wheel.line.settings.max_stock_value or math.inf
    longer_peak, peak = wheel_for(longer).peak_value, wheel.peak_value
    while peak > cap * (1 + 1e-11) and most > least:
        slope = (longer_peak - peak) / (longer - most)
        longer, longer_peak = most, peak
        most = max(least, most - max((peak - cap) / slope, 1e-12 * most)) if slope > 0 else least
        peak = wheel_for(most).peak_value
    return most
