"""The calendar as the planner states it: a start, a time zone, shifts and holidays."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from lotsched.plan.findings import Finding, Place, PlanError
from lotsched.plan.wording import quoted

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
CALENDAR_FIELDS = ("start", "timezone", "shifts", "holidays")
SHIFT_FIELDS = ("days", "start", "end")
MINUTES_A_DAY = 24 * 60
FIRST_YEAR, LAST_YEAR = 1971, 2500
T = TypeVar("T")


@dataclass(frozen=True)
class Shift:
    """Days count from Monday as 0, and times are minutes after midnight."""

    days: tuple[int, ...]
    start: int
    end: int

    @property
    def minutes(self) -> int:
        return (self.end - self.start) % MINUTES_A_DAY or MINUTES_A_DAY


ROUND_THE_CLOCK = (Shift(tuple(range(7)), 0, MINUTES_A_DAY),)


@dataclass(frozen=True)
class Calendar:
    """With no shifts, work goes on round the clock."""

    start: datetime
    timezone: str = "UTC"
    shifts: tuple[Shift, ...] = ()
    holidays: tuple[date, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "start": self.start.isoformat(timespec="auto" if self.start.second else "minutes"),
            "timezone": self.timezone,
            "shifts": [
                {"days": [DAYS[day] for day in shift.days], "start": _clock(shift.start), "end": _clock(shift.end)}
                for shift in self.shifts
            ],
            "holidays": [day.isoformat() for day in self.holidays],
        }


def read_calendar(typed: Mapping[str, Any]) -> Calendar:
    """Raises `PlanError` with every problem. A place's row is the row of the shift."""
    findings = []

    def read(reader: Callable[[Any], T], value: object, place: Place, wanted: str, instead: T) -> T:
        try:
            return reader(value)
        except (ValueError, TypeError, KeyError, OSError):
            problem = "This is empty" if value is None else f"{quoted(value)} cannot be used"
            findings.append(Finding("error", f"{problem}. Enter {wanted}.", place))
            return instead

    wanted = f"a local date and time between {FIRST_YEAR} and {LAST_YEAR}, such as 2027-03-01T06:00"
    start = read(_local_time, typed.get("start"), Place("calendar", None, "start"), wanted, datetime.min)
    wanted = "a time zone, such as Europe/Berlin"
    zone = read(_zone, typed.get("timezone") or "UTC", Place("calendar", None, "timezone"), wanted, "")
    shifts = []
    for row, shift in enumerate(typed.get("shifts") or ()):
        wanted = f"a list of days from {', '.join(DAYS)}"
        days: tuple[int, ...] = read(_days, shift.get("days"), Place("calendar", row, "days"), wanted, ())
        first, last = (
            read(_minutes, shift.get(edge), Place("calendar", row, edge), "a time from 00:00 to 24:00", 0)
            for edge in ("start", "end")
        )
        shifts.append(Shift(days, first, last))
    place = Place("calendar", None, "holidays")
    wanted = "a date, such as 2027-12-24"
    holidays = tuple(read(date.fromisoformat, day, place, wanted, date.min) for day in typed.get("holidays") or ())
    if findings:
        raise PlanError(findings)
    return Calendar(start, zone, tuple(shifts), holidays)


def _local_time(text: str) -> datetime:
    moment = datetime.fromisoformat(text)
    if moment.tzinfo or not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(text)
    return moment


def _zone(name: str) -> str:
    return ZoneInfo(name).key


def _days(names: list[str]) -> tuple[int, ...]:
    if not names or not isinstance(names, list):
        raise ValueError(names)
    return tuple(DAYS.index(str(name).lower()) for name in names)


def _minutes(text: str) -> int:
    clock = re.fullmatch(r"(\d?\d):([0-5]\d)(:00)?", text)
    if not clock or (minutes := 60 * int(clock[1]) + int(clock[2])) > MINUTES_A_DAY:
        raise ValueError(text)
    return minutes


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
