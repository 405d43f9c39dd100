"""The coarsest grid of equal time slots that a plan's dates and durations keep to."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from lotsched.solvers.batch.bounds.plan_data import PlanData


def slot_count(data: PlanData, most: int) -> int | None:
    """The fewest slots in which every date and duration is whole, or None if that is more than `most`."""
    slots, seen = 1, set[float]()
    for hours in _dates_and_durations(data):
        for hour in set(hours) - seen:
            data.checkpoint()
            share = Fraction(hour / data.horizon).limit_denominator(most)
            slots = math.lcm(slots, share.denominator)
            if slots > most or not math.isclose(share, hour / data.horizon, rel_tol=1e-12):
                return None
            seen.add(hour)
    return slots


def _dates_and_durations(data: PlanData) -> Iterator[list[float]]:
    shop = data.shop
    yield [shop.stock_count_hours or 0.0, *(use.lead_hours for use in shop.components)]
    yield [min(hour, data.horizon) for machine in shop.machines for stop in shop.downtime_of(machine) for hour in stop]
    yield [recipe.lot_multiple / recipe.rate for own in data.recipes.values() for recipe in own.values()]
    for name, item in data.items.items():
        data.checkpoint()
        yield [item.transport_hours, *np.unique(data.orders(name)[0]).tolist()]
    for machine in data.made_on:
        yield data.setups(machine).distinct_hours()
