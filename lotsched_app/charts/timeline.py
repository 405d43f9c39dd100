"""The time axis. Its x is elapsed hours since the plan's start; schedules count working hours only."""

import math
from datetime import date, datetime, time, timedelta

import numpy as np
from numpy.typing import ArrayLike

from lotsched.plan import Plan
from lotsched.plan.working_time import Edge, when
from lotsched.schedule.curve import Curve, Floats

_HOUR = 3600.0
_HALF_SECOND = 0.5 / _HOUR
_MINUTE_STEPS = (1, 5, 15, 30, 60, 120, 180, 360, 720)
_MONTH_STEPS = (1, 3, 6, 12, 24, 60, 120, 600)
_DATE_LABEL_PIXELS = 72
_HOUR_LABEL_PIXELS = 64


class Timeline:
    """Without a calendar, x and working hours are the same."""

    def __init__(self, plan: Plan | None = None, first: float = 0.0, last: float = 1.0) -> None:
        self.clock = clock = plan.clock if plan else None
        self._begins = self._ends = self._worked = np.zeros(1)
        if clock:
            self._origin = clock.moment_of(0).timestamp()
            stretches = np.array(clock.stretches(first - 24, 1.1 * last + 24))
            self._begins, self._ends = (stretches.T - self._origin) / _HOUR
            opening = clock.hour_of(self.moment(self._begins[0]))
            self._worked = opening + np.append(0.0, np.cumsum(self._ends - self._begins)[:-1])
        self.first, self.last = float(self.x(first)), float(self.x(last, "end"))

    def x(self, hours: ArrayLike, edge: Edge = "start") -> Floats:
        """Work that ends with a shift lies before the time off, and work that starts then lies after it."""
        worked = np.asarray(hours, dtype=np.float64)
        if self.clock is None:
            return worked
        nudge = np.where((edge == "end") & (worked != 0), -_HALF_SECOND, _HALF_SECOND)
        index = np.maximum(np.searchsorted(self._worked, worked + nudge) - 1, 0)
        return np.asarray(self._begins[index] + worked - self._worked[index])

    def hour(self, x: float) -> float:
        if self.clock is None:
            return x
        index = max(int(np.searchsorted(self._begins, x)) - 1, 0)
        inside = x if index == len(self._ends) - 1 else min(x, self._ends[index])
        return float(self._worked[index] + inside - self._begins[index])

    def moment(self, x: float) -> datetime:
        assert self.clock
        return datetime.fromtimestamp(self._origin + x * _HOUR, self.clock.zone)

    def time_off(self, left: float, right: float) -> tuple[Floats, Floats]:
        starts, ends = self._ends[:-1], self._begins[1:]
        seen = (ends > left) & (starts < right) & (ends > starts)
        return starts[seen], ends[seen]

    def line(self, curve: Curve) -> tuple[Floats, Floats]:
        """Points to draw. The level rests during time off."""
        hours, levels = curve.line()
        x = self.x(hours, "end")
        breaks = (self._worked[1:] > hours[0]) & (self._worked[1:] < hours[-1])
        if not breaks.any():
            return x, levels
        resting = curve.at(self._worked[1:][breaks])
        x = np.concatenate([x, self._ends[:-1][breaks], self._begins[1:][breaks]])
        order = np.argsort(x.round(7), kind="stable")
        return x[order], np.concatenate([levels, resting, resting])[order]

    def text(self, hour: float, edge: Edge = "start") -> str:
        """A run's time as tables show it."""
        if self.clock is None:
            return f"{round(hour, 2) + 0.0:,.2f}"
        return when(hour, self.clock, edge)

    def phrase(self, hour: float, edge: Edge = "start") -> str:
        return when(hour, self.clock, edge)

    def ticks(self, left: float, right: float, pixels: float) -> list[tuple[float, str]]:
        if pixels < 1 or right <= left:
            return []
        if self.clock is None:
            step = round_step((right - left) * _HOUR_LABEL_PIXELS / pixels)
            marks = np.arange(math.ceil(left / step), math.floor(right / step) + 1) * step
            return [(float(mark), f"{mark + 0.0:,.10g} h") for mark in marks]
        least = (right - left) * _DATE_LABEL_PIXELS / pixels
        labelled = _date_ticks(self.moment(left).date(), self.moment(right).date(), least)
        ticks = {}
        for local, label in labelled:
            x = (local.replace(tzinfo=self.clock.zone).timestamp() - self._origin) / _HOUR
            # An hour that the spring clock change skips has no place on the axis.
            if left <= x <= right and self.moment(x + _HALF_SECOND).hour == local.hour:
                ticks[x] = label
        return list(ticks.items())


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 … (or 0.1, 0.2 …) that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-12))


def _date_ticks(first: date, last: date, least_hours: float) -> list[tuple[datetime, str]]:
    if least_hours > 14 * 24:
        months = next((step for step in _MONTH_STEPS if step * 730 >= least_hours), _MONTH_STEPS[-1])
        counts = range(first.year * 12, last.year * 12 + 12)
        firsts = [datetime(count // 12, count % 12 + 1, 1) for count in counts if count % months == 0]
        return [(moment, f"{moment:%b %Y}" if months < 12 else f"{moment:%Y}") for moment in firsts]
    days = [datetime.combine(first + timedelta(day), time()) for day in range((last - first).days + 1)]
    if minutes := next((step for step in _MINUTE_STEPS if step / 60 >= least_hours), None):
        moments = [day + timedelta(minutes=minute) for day in days for minute in range(0, 24 * 60, minutes)]
        return [(m, f"{m:%a %H:%M}" if m.time() != time() else f"{m:%a} {m.day} {m:%b}") for m in moments]
    every = next(step for step in (1, 2, 7, 14) if step * 24 >= least_hours)
    # Ordinal 1 is a Monday.
    return [(day, f"{day:%a} {day.day} {day:%b}") for day in days if (day.toordinal() - 1) % every == 0]
