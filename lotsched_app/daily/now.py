"""Where the present lies in a plan."""

import math
from datetime import UTC, datetime, timedelta

from lotsched.plan import HOUR_TOLERANCE, Plan
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.marks import Now

_ROUND_MINUTES = 15


def wall_time() -> datetime:
    return datetime.now(UTC)


def clock_hour(plan: Plan) -> float | None:
    """The working hour at the last quarter of an hour. None unless the plan's calendar takes in this moment."""
    clock, time = plan.clock, wall_time().replace(second=0, microsecond=0)
    if clock is None or time < clock.calendar.start.replace(tzinfo=clock.zone):
        return None
    if time > clock.moment_of(plan.settings.horizon_hours or 0.0, "end"):
        return None
    return max(0.0, clock.hour_of(time - timedelta(minutes=time.minute % _ROUND_MINUTES)))


def now_in(bars: Bars) -> Now | None:
    """By the computer's clock, or failing that, as far as the floor has reported."""
    if (hour := clock_hour(bars.result.plan)) is not None:
        return Now(hour, "Now")
    return Now(max(bars.reported_hours.values()), "Reported") if bars.reported_hours else None


def hour_to_roll_to(bars: Bars) -> float:
    """Now; or else the first start of a working day after the last report."""
    plan = bars.result.plan
    if hour := clock_hour(plan):
        return hour
    reported, horizon = max(bars.reported_hours.values(), default=0.0), plan.settings.horizon_hours or 0.0
    if clock := plan.clock:
        day = clock.moment_of(reported).date()
        starts = (clock.hour_of(day + timedelta(days), "start") for days in range(8))
        hour = next((start for start in starts if start > 0 and start >= reported - HOUR_TOLERANCE), horizon)
    else:
        hour = math.ceil(reported - HOUR_TOLERANCE) or plan.units.hours_in("day")
    return hour if hour < horizon else min(reported, horizon) or horizon / 2
