"""Works out a wheel's details for the window."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lotsched.plan.wording import counted, figure
from lotsched.solvers.wheel.cycle_limits import cycle_limits, stretched
from lotsched.solvers.wheel.details import NearbyCycle, ProductLots, WheelDetails
from lotsched.solvers.wheel.line import column
from lotsched.solvers.wheel.turn import Wheel

_CURVE_POINTS = 60
_EXACT_POINTS = 5
_REACH = 2.5


def describe(wheel: Wheel, once: Wheel | None = None) -> WheelDetails:
    line, day = wheel.line, wheel.line.plan.units.hours_in("day")
    needed = line.setup_limit(wheel.order)
    hours = np.unique(np.append(wheel.cycle * np.geomspace(1 / _REACH, _REACH, _CURVE_POINTS), wheel.cycle))
    # Holding cost is straight in the cycle, or nearly so, and a few exact points give the rest.
    known = np.unique(np.append(np.linspace(max(needed, hours[0]), hours[-1], _EXACT_POINTS), wheel.cycle))
    holding = [(wheel if cycle == wheel.cycle else stretched(wheel, cycle)).holding_cost_per_hour for cycle in known]
    slope = (holding[-1] - holding[0]) / (known[-1] - known[0])
    curve = np.interp(hours, known, holding) + slope * np.minimum(hours - known[0], 0)
    return WheelDetails(
        cycle_hours=wheel.cycle,
        cost_per_hour=wheel.cost_per_hour,
        hours_per_day=day,
        curve_hours=tuple(hours.tolist()),
        curve_setup_cost=tuple((wheel.setup_cost_per_hour * wheel.cycle / hours).tolist()),
        curve_holding_cost=tuple(np.maximum(curve, 0).tolist()),
        limits=tuple(cycle_limits(wheel)),
        nearby=tuple(sorted(_nearby(wheel, day, needed), key=lambda cycle: cycle.hours)),
        products=tuple(_products(wheel, day)),
        once_cost_per_hour=once.cost_per_hour if once and not once.breach else None,
    )


def _nearby(wheel: Wheel, day: float, needed: float) -> Iterator[NearbyCycle]:
    free = wheel.line.with_settings(cycle="lowest_cost")
    week = wheel.line.plan.units.hours_in("week")
    offers: dict[float, NearbyCycle] = {}
    for step, noun in ((_whole_lot_step(wheel), ""), (day, "day"), (week, "week")):
        if not step:
            continue
        for count in {math.ceil(wheel.cycle / step - 1 - 1e-9), math.floor(wheel.cycle / step + 1 + 1e-9)}:
            hours = count * step
            if hours < needed or not 0.5 <= hours / wheel.cycle <= 2:
                continue
            other = stretched(replace(wheel, line=free), hours)
            if not other.breach:
                label = counted(count, noun) if noun else f"Whole lots, {figure(hours)} h"
                offers[hours] = NearbyCycle(hours, other.cost_per_hour, "days" if noun else "lots", label)
    yield from offers.values()


def _whole_lot_step(wheel: Wheel) -> float | None:
    """The least cycle in which every average lot is a whole number of its multiple, or of units where it has none."""
    line = wheel.line
    steps = column(line.plan, "lot_multiple", 1.0)[line.rows] * wheel.counts / line.demand
    common = Fraction(0)
    for step in steps.tolist():
        ratio = Fraction(step).limit_denominator(1_000_000)
        numerator = math.lcm(common.numerator or 1, ratio.numerator)
        common = Fraction(numerator, math.gcd(common.denominator if common else 0, ratio.denominator))
        if not 0 < common <= 2 * wheel.cycle:
            return None
    return float(common)


def _products(wheel: Wheel, day: float) -> Iterator[ProductLots]:
    lots: dict[int, list[float]] = {}
    for row, lot in zip(wheel.line.rows[wheel.order].tolist(), wheel.lots.tolist(), strict=True):
        lots.setdefault(row, []).append(lot)
    for row, product in enumerate(wheel.line.plan.products):
        if own := lots.get(row):
            cover = wheel.cycle / len(own)
            yield ProductLots(product.name, len(own), sum(own) / len(own), min(own), max(own), cover, cover / day)
        else:
            yield ProductLots(product.name, 0, 0.0, 0.0, 0.0, 0.0, 0.0)
