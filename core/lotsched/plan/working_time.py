"""Working hours to clock times and back."""

from bisect import bisect_left, bisect_right
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from lotsched.plan.calendar import FIRST_YEAR, LAST_YEAR, MINUTES_A_DAY, ROUND_THE_CLOCK, Calendar
from lotsched.plan.intervals import merged
from lotsched.plan.limits import MAX_CALENDAR_YEARS

Edge = Literal["start", "end"]
_MOST_DAYS = MAX_CALENDAR_YEARS * 366
_DAYS_BEFORE_START = 60
_HOUR = 3600.0


class _Stretches(NamedTuple):
    """Unbroken stretches of work as POSIX times; `worked` is the working seconds at the beginning of each."""

    days: int
    begins: list[float]
    ends: list[float]
    worked: list[float]


class WorkingTime:
    """A calendar laid out in time. Hours before the start are negative: a wheel's first setup lies there."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.zone = ZoneInfo(calendar.timezone)
        self._shifts = calendar.shifts or ROUND_THE_CLOCK
        self._holidays = frozenset(calendar.holidays)
        self._origin = self._instant(calendar.start)
        self._stretches = self._lay_out(400)
        week = {
            (day * MINUTES_A_DAY + shift.start + minute) % (7 * MINUTES_A_DAY)
            for shift in set(self._shifts)
            for day in shift.days
            for minute in range(shift.minutes)
        }
        self.hours_per_week = len(week) / 60
        self.hours_per_day = self.hours_per_week / len({day for shift in self._shifts for day in shift.days})

    def hour_of(self, moment: date | datetime, edge: Edge = "end") -> float:
        """The working hour at a local time, or at the `edge` of a date's work."""
        instant = self._instant(moment) if isinstance(moment, datetime) else self._edge_of_day(moment, edge)
        while self._stretches.ends[-1] <= instant and self._grow():
            pass
        return _worked_by(self._stretches, instant) / _HOUR

    def moment_of(self, hour: float, edge: Edge = "start") -> datetime:
        """The local time of a working hour, to the second.

        The last hour of one shift is also the first of the next, so `edge` says whether work starts or ends there.
        """
        seconds = round(hour * _HOUR)
        while self._stretches.worked[-1] <= seconds and self._grow():
            pass
        _, begins, _, worked = self._stretches
        index = max(0, (bisect_left if edge == "end" and seconds else bisect_right)(worked, seconds) - 1)
        return datetime.fromtimestamp(begins[index] + seconds - worked[index], self.zone)

    def minute_of(self, hour: float, edge: Edge = "start") -> datetime:
        """The local time to the nearest minute, as the window and the exports show it."""
        return datetime.fromtimestamp((self.moment_of(hour, edge).timestamp() + 30) // 60 * 60, self.zone)

    def stretches(self, first_hour: float, last_hour: float) -> list[tuple[float, float]]:
        """The unbroken stretches of work that touch a span of hours, as POSIX times. Between them lies time off."""
        self.moment_of(last_hour)
        _, begins, ends, worked = self._stretches
        first, last = max(0, bisect_left(worked, first_hour * _HOUR) - 1), bisect_right(worked, last_hour * _HOUR)
        return list(zip(begins[first:last], ends[first:last], strict=True))

    def _instant(self, moment: datetime) -> float:
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()

    def _shifts_on(self, day: date) -> list[tuple[float, float]]:
        if day in self._holidays:
            return []
        midnight = datetime.combine(day, time(), self.zone)
        return [
            (
                (midnight + timedelta(minutes=shift.start)).timestamp(),
                (midnight + timedelta(minutes=shift.start + shift.minutes)).timestamp(),
            )
            for shift in self._shifts
            if day.weekday() in shift.days
        ]

    def _edge_of_day(self, day: date, edge: Edge) -> float:
        today = self._shifts_on(day)
        if edge == "start" and today:
            return min(begin for begin, _ in today)
        # Yesterday's night shift is yesterday's work, though it ends today.
        ends = [end for _, end in today + self._shifts_on(day - timedelta(days=1))]
        return max([*ends, self._instant(datetime.combine(day, time()))])

    def _lay_out(self, days: int) -> _Stretches:
        first = self.calendar.start.date()
        spans = [span for day in range(-_DAYS_BEFORE_START, days) for span in self._shifts_on(first + timedelta(day))]
        # A short shift can vanish in the spring clock change.
        begins, ends = map(list, zip(*merged(spans) or [(self._origin, self._origin)], strict=True))
        # An empty last stretch marks how far the layout reaches.
        begins.append(ends[-1])
        ends.append(ends[-1])
        worked = [0.0, *accumulate(end - begin for begin, end in zip(begins[:-1], ends[:-1], strict=True))]
        before = _worked_by(_Stretches(days, begins, ends, worked), self._origin)
        return _Stretches(days, begins, ends, [seconds - before for seconds in worked])

    def _grow(self) -> bool:
        days = self._stretches.days
        if days < _MOST_DAYS:
            longer = self._lay_out(min(4 * days, _MOST_DAYS))
            # Another thread may have got further meanwhile.
            self._stretches = max(longer, self._stretches, key=attrgetter("days"))
        return days < _MOST_DAYS


def _worked_by(stretches: _Stretches, instant: float) -> float:
    index = max(0, bisect_right(stretches.begins, instant) - 1)
    return stretches.worked[index] + max(0.0, min(instant, stretches.ends[index]) - stretches.begins[index])


@lru_cache(maxsize=8)
def working_time(calendar: Calendar) -> WorkingTime:
    return WorkingTime(calendar)


class DatedHour(float):
    """A working hour that was given as a date. It keeps the date, so that saving writes the date back."""

    text: str = ""
    before_start: bool = False


def parse_moment(text: str) -> date | datetime:
    """An ISO date or date-time. Raises `ValueError`."""
    if text[4:5] != "-":  # Python would read a bare number such as 20270304 as a date too
        raise ValueError(text)
    return date.fromisoformat(text) if len(text) <= len("2027-03-04") else datetime.fromisoformat(text)


@lru_cache(maxsize=20_000)
def read_moment(text: str, edge: Edge, clock: WorkingTime | None) -> DatedHour:
    """A cell's date as a working hour. What lies before the start of the plan is at hour 0."""
    try:
        moment = parse_moment(text)
    except ValueError:
        example = "a date such as 2027-03-04 or 2027-03-04T14:30, or " if clock else ""
        raise ValueError(f"is not a time. Enter {example}a number of working hours.") from None
    if clock is None:
        raise ValueError("is a date, but the plan has no usable calendar. Set one up, or enter working hours.")
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"is not between the years {FIRST_YEAR} and {LAST_YEAR}. Check the year.")
    hours = clock.hour_of(moment, edge)
    hour = DatedHour(max(0.0, hours))
    hour.text, hour.before_start = text, hours < 0
    return hour


def when(hour: float, clock: WorkingTime | None, edge: Edge = "end") -> str:
    """A moment for a message: "hour 12.5", or with a calendar "Thu 4 Mar 2027 14:30"."""
    if clock is None:
        return f"hour {round(hour, 2) + 0.0:,.10g}"
    moment = clock.minute_of(hour, edge)
    return f"{moment:%a} {moment.day} {moment:%b %Y %H:%M}"
