"""Working days, and the stretches of time that a chart or a printout is asked for. All times are working hours."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice
from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE, Plan
from lotsched.plan.working_time import Span, WorkingTime

_DAY, _WEEK = 24.0, 7


class Day(NamedTuple):
    """A night shift belongs to the day on which it begins. With no calendar, a day is 24 hours and has no date."""

    date: date | None
    start: float
    end: float


def days_from(plan: Plan, hour: float) -> Iterator[Day]:
    """The days that have work, from the one in which an hour lies."""
    if plan.clock:
        return _dated_days(plan.clock, hour)
    return (Day(None, _DAY * day, _DAY * (day + 1)) for day in count(int((hour + HOUR_TOLERANCE) // _DAY)))


def _dated_days(clock: WorkingTime, hour: float) -> Iterator[Day]:
    day = clock.moment_of(hour).date() - timedelta(2)
    start = clock.hour_of(day)
    while True:
        day += timedelta(1)
        if (end := clock.hour_of(day)) > max(start, hour) + HOUR_TOLERANCE:
            yield Day(day, start, end)
        start = end


def next_days(plan: Plan, hour: float, how_many: int) -> Span:
    days = list(islice(days_from(plan, hour), how_many))
    return days[0].start, days[-1].end


def next_week(plan: Plan, hour: float) -> Span:
    """Seven days of the calendar, from the one in which an hour lies."""
    first = next(days_from(plan, hour))
    if plan.clock and first.date:
        return first.start, plan.clock.hour_of(first.date + timedelta(_WEEK - 1))
    return next_days(plan, hour, _WEEK)
