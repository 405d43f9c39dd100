"""Working hours to clock times and back."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import accumulate
from threading import Lock
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from lotsched.plan.calendar import FIRST_YEAR, LAST_YEAR, MINUTES_A_DAY, Calendar, Roster, Shift
from lotsched.plan.intervals import merged
from lotsched.plan.limits import MAX_CALENDAR_YEARS
from lotsched.plan.runs import HOUR_TOLERANCE

Edge = Literal["start", "end"]
_MOST_DAYS = MAX_CALENDAR_YEARS * 366
_DAYS_BEFORE_START = 60
_HOUR = 3600.0
_DAY = 24 * _HOUR
_WEEK = 7 * _DAY
# One working hour is both the end of a shift and the start of the next. This far from it, an hour is only one of them.
_MINUTE = 1 / 60
Span = tuple[float, float]


class _Stretches(NamedTuple):
    """Unbroken stretches of work as POSIX times; `worked` is the working seconds at the beginning of each."""

    days_before: int
    days: int
    begins: list[float]
    ends: list[float]
    worked: list[float]


class _Days:
    """A roster's shifts, day by day, as POSIX times."""

    def __init__(self, roster: Roster, holidays: frozenset[date], zone: ZoneInfo) -> None:
        self.weekly, self._holidays, self._zone = roster.weekly, holidays, zone
        self._extra = defaultdict(list)
        for day, shift in roster.extra:
            self._extra[day].append(shift)

    def on(self, day: date) -> list[Span]:
        usual = [] if day in self._holidays else [shift for shift in self.weekly if day.weekday() in shift.days]
        midnight = datetime.combine(day, time(), self._zone)
        return [
            (
                (midnight + timedelta(minutes=shift.start)).timestamp(),
                (midnight + timedelta(minutes=shift.start + shift.minutes)).timestamp(),
            )
            for shift in (*usual, *self._extra.get(day, ()))
        ]

    def around(self, first: date, days_before: int, days: int) -> list[Span]:
        return merged(span for day in range(-days_before, days) for span in self.on(first + timedelta(day)))


class WorkingTime:
    """A calendar laid out in time. Hours before the start are negative: a wheel's first setup lies there."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.zone = ZoneInfo(calendar.timezone)
        self._plant = _Days(calendar.plant_shifts, frozenset(calendar.holidays), self.zone)
        weekly = self._plant.weekly
        self._growing = Lock()
        self._origin = self._instant(calendar.start)
        self._stretches = self._lay_out(_DAYS_BEFORE_START, 400)
        week = {
            (day * MINUTES_A_DAY + shift.start + minute) % (7 * MINUTES_A_DAY)
            for shift in set(weekly)
            for day in shift.days
            for minute in range(shift.minutes)
        }
        self.hours_per_week = len(week) / 60
        self.hours_per_day = self.hours_per_week / len({day for shift in weekly for day in shift.days})

    def hour_of(self, moment: date | datetime, edge: Edge = "end") -> float:
        """The working hour at a local time, or at the `edge` of a date's work."""
        return self._hour_at(self._instant_meant(moment, edge))

    def overdue_hour_of(self, moment: date | datetime, edge: Edge = "end") -> float | None:
        """The working hour of a moment before the start, which is below 0. None for any other moment.

        The time off just before the start would be hour 0, so it counts as one second earlier. A later moment in the
        same time off gets a fraction of a second more, so that the oldest still comes first.
        """
        instant = self._instant_meant(moment, edge)
        hour = self._hour_at(instant)
        is_earlier = instant < self._origin if isinstance(moment, datetime) else moment < self.calendar.start.date()
        if hour >= 0 and not (is_earlier and instant <= self._origin):
            return None
        stretches = self._stretches
        off = max(0.0, instant - stretches.ends[max(0, bisect_left(stretches.begins, instant) - 1)])
        return min(hour, -1 / _HOUR) + off / (off + _WEEK) / 4 / _HOUR

    def moment_of(self, hour: float, edge: Edge = "start") -> datetime:
        """The local time of a working hour, to the second.

        The last hour of one shift is also the first of the next, so `edge` says whether work starts or ends there.
        """
        return datetime.fromtimestamp(self._instant_at(round(hour * _HOUR), edge), self.zone)

    def hour_after(self, hour: float, clock_hours: float, edge: Edge) -> float:
        """The working hour at which so many clock hours have passed since the `edge` of a working hour."""
        return self._hour_at(self._instant_at(hour * _HOUR, edge) + clock_hours * _HOUR)

    def last_start_within(self, hour: float, clock_hours: float) -> float:
        """The last hour at which work can start within so many clock hours of work that ends at `hour`."""
        limit = self._instant_at(hour * _HOUR, "end") + clock_hours * _HOUR
        last = self._hour_at(limit)
        return last - _MINUTE if self._instant_at(last * _HOUR, "start") > limit + 1 else last

    def first_hour_after_start(self, clock_hours: float, edge: Edge) -> float:
        """The first hour whose `edge` lies so many clock hours after the start of the plan."""
        limit = self._origin + clock_hours * _HOUR
        first = self._hour_at(limit)
        return first + _MINUTE if self._instant_at(first * _HOUR, edge) < limit - 1 else first

    def breaks(self, horizon: float) -> list[float]:
        """The hours within the horizon at which the clock stands still."""
        self.moment_of(horizon)
        hours = (seconds / _HOUR for seconds in self._stretches.worked[1:-1])
        return [hour for hour in hours if 0 < hour < horizon]

    def time_off(self, roster: Roster, horizon: float) -> list[Span]:
        """The hours up to the horizon in which the clock runs, but a machine with this roster does not."""
        at_work = self._hours_of(_Days(roster, frozenset(self.calendar.holidays), self.zone), horizon)
        edges = [0.0, *(hour for span in at_work for hour in span), horizon]
        return merged(zip(edges[::2], edges[1::2], strict=True))

    def hours_of_shift(self, shift: Shift, horizon: float) -> list[Span]:
        """The hours up to the horizon that lie in a shift of every week, holidays included."""
        return self._hours_of(_Days(Roster((shift,), ()), frozenset(), self.zone), horizon)

    def minute_of(self, hour: float, edge: Edge = "start") -> datetime:
        """The local time to the nearest minute, as the window and the exports show it."""
        return datetime.fromtimestamp((self.moment_of(hour, edge).timestamp() + 30) // 60 * 60, self.zone)

    def stretches(self, first_hour: float, last_hour: float) -> list[tuple[float, float]]:
        """The unbroken stretches of work that touch a span of hours, as POSIX times. Between them lies time off."""
        self.moment_of(last_hour)
        *_, begins, ends, worked = self._stretches
        first, last = max(0, bisect_left(worked, first_hour * _HOUR) - 1), bisect_right(worked, last_hour * _HOUR)
        return list(zip(begins[first:last], ends[first:last], strict=True))

    def _instant(self, moment: datetime) -> float:
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()

    def _instant_meant(self, moment: date | datetime, edge: Edge) -> float:
        return self._instant(moment) if isinstance(moment, datetime) else self._edge_of_day(moment, edge)

    def _hour_at(self, instant: float) -> float:
        while self._stretches.ends[-1] <= instant and self._grow():
            pass
        while self._stretches.begins[0] > instant and self._grow(back=True):
            pass
        return _worked_by(self._stretches, instant) / _HOUR

    def _instant_at(self, seconds: float, edge: Edge) -> float:
        while self._stretches.worked[-1] <= seconds + 1 and self._grow():
            pass
        while self._stretches.worked[0] >= seconds and self._grow(back=True):
            pass
        stretches, slack = self._stretches, HOUR_TOLERANCE * _HOUR
        ends_work = edge == "end" and abs(seconds) > slack
        index = max(0, bisect_right(stretches.worked, seconds - slack if ends_work else seconds + slack) - 1)
        return stretches.begins[index] + seconds - stretches.worked[index]

    def _hours_of(self, days: _Days, horizon: float) -> list[Span]:
        reach = int((self._instant_at(horizon * _HOUR, "end") - self._origin) / _DAY) + 3
        spans = days.around(self.calendar.start.date(), 1, reach)
        return merged((max(0.0, self._hour_at(begin)), min(horizon, self._hour_at(end))) for begin, end in spans)

    def _edge_of_day(self, day: date, edge: Edge) -> float:
        today = self._plant.on(day)
        if edge == "start" and today:
            return min(begin for begin, _ in today)
        # Yesterday's night shift is yesterday's work, though it ends today.
        ends = [end for _, end in today + self._plant.on(day - timedelta(days=1))]
        return max([*ends, self._instant(datetime.combine(day, time()))])

    def _lay_out(self, days_before: int, days: int) -> _Stretches:
        spans = self._plant.around(self.calendar.start.date(), days_before, days)
        # A short shift can vanish in the spring clock change.
        begins, ends = map(list, zip(*spans or [(self._origin, self._origin)], strict=True))
        # An empty last stretch marks how far the layout reaches.
        begins.append(ends[-1])
        ends.append(ends[-1])
        worked = [0.0, *accumulate(end - begin for begin, end in zip(begins[:-1], ends[:-1], strict=True))]
        before = _worked_by(_Stretches(days_before, days, begins, ends, worked), self._origin)
        return _Stretches(days_before, days, begins, ends, [seconds - before for seconds in worked])

    def _grow(self, back: bool = False) -> bool:
        """Lays out more days, unless the limit is reached."""
        before, after = self._stretches[:2]
        if (before if back else after) >= _MOST_DAYS:
            return False
        with self._growing:  # another thread may have got further meanwhile
            if self._stretches[:2] == (before, after):
                days = (min(4 * before, _MOST_DAYS), after) if back else (before, min(4 * after, _MOST_DAYS))
                self._stretches = self._lay_out(*days)
        return True


def _worked_by(stretches: _Stretches, instant: float) -> float:
    index = max(0, bisect_right(stretches.begins, instant) - 1)
    return stretches.worked[index] + max(0.0, min(instant, stretches.ends[index]) - stretches.begins[index])


@lru_cache(maxsize=8)
def working_time(calendar: Calendar) -> WorkingTime:
    return WorkingTime(calendar)


class DatedHour(float):
    """A working hour that was given as a date. It keeps the date, so that saving writes the date back."""

    text: str = ""


def parse_moment(text: str) -> date | datetime:
    """An ISO date or date-time. Raises `ValueError`."""
    if text[4:5] != "-":  # Python would read a bare number such as 20270304 as a date too
        raise ValueError(text)
    return date.fromisoformat(text) if len(text) <= len("2027-03-04") else datetime.fromisoformat(text)


@lru_cache(maxsize=20_000)
def read_moment(text: str, edge: Edge, clock: WorkingTime | None, may_be_past: bool = False) -> DatedHour:
    """A cell's date as a working hour. What lies before the start of the plan is at hour 0, unless it `may_be_past`."""
    try:
        moment = parse_moment(text)
    except ValueError:
        example = "a date such as 2027-03-04 or 2027-03-04T14:30, or " if clock else ""
        raise ValueError(f"is not a time. Enter {example}a number of working hours.") from None
    if clock is None:
        raise ValueError("is a date, but the plan has no usable calendar. Set one up, or enter working hours.")
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"is not between the years {FIRST_YEAR} and {LAST_YEAR}. Check the year.")
    overdue = clock.overdue_hour_of(moment, edge)
    hour = DatedHour(clock.hour_of(moment, edge) if overdue is None else overdue if may_be_past else 0.0)
    hour.text = text
    return hour


def when(hour: float, clock: WorkingTime | None, edge: Edge = "end") -> str:
    """A moment for a message: "hour 12.5", or with a calendar "Thu 4 Mar 2027 14:30"."""
    if clock is None:
        return f"hour {round(hour, 2) + 0.0:,.10g}"
    moment = clock.minute_of(hour, edge)
    return f"{moment:%a} {moment.day} {moment:%b %Y %H:%M}"
