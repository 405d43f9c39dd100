"""A schedule by hour, day or week: projected stock, and the load on each machine."""

import math
from datetime import date, timedelta
from typing import Literal, NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Plan, Shop
from lotsched.plan.intervals import merged
from lotsched.plan.working_time import WorkingTime
from lotsched.schedule.account import Account
from lotsched.schedule.curve import Floats
from lotsched.schedule.stock import Stock

Length = Literal["hour", "day", "week"]


class Periods(NamedTuple):
    """`edges` are working hours from 0 to the end of the plan, and one more than the `labels`."""

    edges: Floats
    labels: list[str]


class ProjectedStock(NamedTuple):
    """Usable stock for each period. Below 0 it is a shortage."""

    closing: Floats
    lowest: Floats


class PeriodLoad(NamedTuple):
    """A machine's hours in each period. Part load counts in proportion."""

    running: Floats
    setting_up: Floats
    available: Floats


def periods_of(plan: Plan, span: float, length: Length) -> Periods:
    """On a calendar, days off are left out, a night shift counts on its first day, and weeks begin on Monday."""
    if plan.clock and length != "hour":
        ends = _calendar_ends(plan.clock, span, length)
        return Periods(np.array([0.0, *ends.values()]), [_label(day, length) for day in ends])
    hours = plan.units.hours_in(length)
    starts = np.arange(max(1, math.ceil((span - HOUR_TOLERANCE) / hours))) * hours
    if clock := plan.clock:
        labels = [f"{clock.minute_of(hour):%a %H:%M}" for hour in starts.tolist()]
    else:
        labels = [f"{length.capitalize()} {number + 1}" for number in range(len(starts))]
    return Periods(np.append(starts, span), labels)


def projected_stock(stock: Stock, periods: Periods) -> ProjectedStock:
    """A lot that arrives a rounding error after its order leaves no shortage."""
    usable, edges = stock.usable, periods.edges
    closing = usable.settled_at(edges[1:], HOUR_TOLERANCE)
    hours = np.union1d(usable.hours.clip(0, edges[-1]), edges)
    lasts = np.diff(hours) > HOUR_TOLERANCE
    starts, middles = hours[:-1][lasts], ((hours[:-1] + hours[1:]) / 2)[lasts]
    # Each piece is straight, so its start and its middle give its level just before the next jump.
    first, middle = usable.at(starts), usable.at(middles)
    lowest = closing.copy()
    np.minimum.at(lowest, edges.searchsorted(middles) - 1, np.minimum(first, 2 * middle - first))
    return ProjectedStock(*(np.where(abs(levels) > stock.tolerance, levels, 0.0) for levels in (closing, lowest)))


def period_load(shop: Shop, account: Account, machine: str, periods: Periods) -> PeriodLoad:
    times, edges = account.times, periods.edges
    # What a repeating wheel does before hour 0, it also does at the end of its cycle.
    shifts = (0.0,) if shop.horizon else (-account.span, 0.0, account.span)
    busy = []
    for spans, shares in ((times.work, times.runs.load), (times.setups, np.ones(len(times.runs.row)))):
        at = times.positions[spans.owner]
        own = times.runs.machine[at] == shop.machines.index(machine)
        hours = [_hours_within(edges + shift, spans.start[own], spans.end[own], shares[at][own]) for shift in shifts]
        busy.append(np.sum(hours, axis=0))
    starts, ends = np.array(merged([*shop.downtime_of(machine), *shop.pauses_of(machine)])).reshape(-1, 2).T
    return PeriodLoad(busy[0], busy[1], np.diff(edges) - _hours_within(edges, starts, ends, np.ones(len(starts))))


def _calendar_ends(clock: WorkingTime, span: float, length: Length) -> dict[date, float]:
    """The hour at which each period ends, by its first working day."""
    ends: dict[date, float] = {}
    # The plan may start in a night shift that began the day before.
    day, reached = clock.calendar.start.date() - timedelta(days=1), 0.0
    first = None
    while reached < span - HOUR_TOLERANCE:
        if (end := min(clock.hour_of(day, "end"), span)) > reached + HOUR_TOLERANCE:
            if first is None or length == "day" or first.isocalendar()[:2] != day.isocalendar()[:2]:
                first = day
            ends[first] = reached = end
        day += timedelta(days=1)
    return ends


def _label(day: date, length: Length) -> str:
    return f"{day:%a} {day.day} {day:%b}" if length == "day" else f"Week {day.isocalendar().week}, {day.day} {day:%b}"


def _hours_within(edges: Floats, starts: Floats, ends: Floats, weights: Floats) -> Floats:
    """How much of the weighted spans lies between each two edges."""

    def hours_since(moments: Floats) -> Floats:
        order = np.argsort(moments)
        passed = moments[order].searchsorted(edges)
        weight, weighted = (np.append(0.0, np.cumsum(each[order]))[passed] for each in (weights, weights * moments))
        return np.asarray(weight * edges - weighted)

    return np.diff(hours_since(starts) - hours_since(ends))
