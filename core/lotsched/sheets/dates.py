"""Dates and times of day as people write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Literal

from lotsched.plan.working_time import Edge, parse_moment
from lotsched.sheets.numbers import Ambiguous, Unreadable

DateOrder = Literal["dmy", "mdy", "ymd"]
DATE_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

# English, German, French, Spanish, Italian, Dutch and Portuguese. A name may be cut short to three letters.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag "
    "sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado domingo"
)
_FILLERS = {"st", "nd", "rd", "th", "er", "of", "de", "at", "um", "den"} | {
    name[:length] for name in _WEEKDAY_NAMES.split() for length in range(2, len(name) + 1)
}
_TIME = re.compile(
    r"(?:^|(?<=[\s,t]))(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    r" ?(?:([ap])\.?m\.?|uhr|h)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ](?!24)\d\d:\d\d(?::\d\d)?)?")
_WEEK = re.compile(r"(?:(\d{4})[-/ ]*)?(?:w|wk|cw|kw|week|woche|s|sem|semaine|semana)[-. ]*(\d\d?)(?:[-/,. ]+(\d{4}))?")
_RANGE_JOINT = re.compile(r"\s*(?:[-–—]|\.\.+|\b(?:to|until|bis|au|al?|hasta|até)\b)\s*", re.IGNORECASE)
_LONGEST_RANGE_DAYS = 367
_NO_DATE = "is not a date. Enter one such as 2027-03-04 or 4 Mar 2027 14:30."


def date_readings(text: str, edge: Edge = "end") -> dict[DateOrder, date]:
    """What the text means under each order that gives it a meaning. A week stands for its day at that `edge`."""
    try:
        if _ISO.fullmatch(text):
            return dict.fromkeys(DATE_ORDERS, parse_moment(text))
        text = _plain(text)
        if (week := _WEEK.fullmatch(text)) and (year := week[1] or week[3]):
            return dict.fromkeys(DATE_ORDERS, date.fromisocalendar(int(year), int(week[2]), 7 if edge == "end" else 1))
        if not (clock := _TIME.search(text)):
            return dict(_days(text))
        (days_later, time_of_day), day_text = _time_of_day(clock.groups()), text[: clock.start()]
        days = _days(day_text[:-1] if day_text[-2:-1].isdigit() and day_text[-1] == "t" else day_text)
        return {order: datetime.combine(day + days_later, time_of_day) for order, day in days.items()}
    except (ValueError, OverflowError):
        return {}


def parse_date(text: str, order: DateOrder | None = None, edge: Edge = "end") -> date:
    """A date, or a `datetime` if the text has a time. `order` only settles what has two readings, as 03/04/2027."""
    found = date_readings(text, edge)
    if not found:
        raise Unreadable(_NO_DATE)
    order = order or ("dmy" if is_dotted(text) else None)
    if order in found:
        return found[order]
    # A two-digit year is taken to come last, unless it cannot.
    days = list(dict.fromkeys(day for other, day in found.items() if other != "ymd" or len(found) == 1))
    if len(days) > 1:
        raise Ambiguous(f"could be {either_date(days)}. Choose whether the day or the month comes first.")
    return days[0]


def is_dotted(text: str) -> bool:
    """Wherever dates are written with dots, the day comes first."""
    return bool(re.search(r"\d\. ?\d\d?\. ?\d\d", text))


def either_date(days: list[date]) -> str:
    return " or ".join(f"{day.day} {day:%B %Y}" for day in days)


def parse_month(text: str, edge: Edge = "end") -> date | None:
    """The first or last day of "Mar 2027", "2027-03" or "03/2027"."""
    parts = sorted(re.findall(r"\d+|[a-z]+", _plain(text)), key=lambda part: len(part) == 4 and part.isdigit())
    if len(parts) != 2 or not re.fullmatch(r"(19|2\d)\d\d", parts[1]):
        return None
    year, month = int(parts[1]), int(parts[0]) if parts[0].isdigit() else _MONTHS.get(parts[0], 0)
    if not 1 <= month <= 12:
        return None
    return date(year, month, 1) if edge == "start" else date(year + month // 12, month % 12 + 1, 1) - timedelta(1)


def month_named(word: str) -> int | None:
    return _MONTHS.get(_plain(word))


def days_in(text: str, order: DateOrder | None = None) -> list[date]:
    """A date, or all those of a range such as "24 Dec 2027 to 2 Jan 2028". Raises `Unreadable`."""
    if date_readings(text):
        return days_between(*[parse_date(text, order, "start")] * 2)
    for joint in _RANGE_JOINT.finditer(text[:200]):
        first, last = text[: joint.start()], text[joint.end() :]
        if date_readings(first) and date_readings(last):
            fitting = {"dmy", "mdy"}.intersection(date_readings(first), date_readings(last))
            order = order or next((other for other in DATE_ORDERS if fitting == {other}), None)
            return days_between(parse_date(first, order, "start"), parse_date(last, order))
    raise Unreadable(_NO_DATE)


def days_between(first: date, last: date) -> list[date]:
    """Raises `Unreadable`."""
    ordinals = range(first.toordinal(), last.toordinal() + 1)
    if not 0 < len(ordinals) <= _LONGEST_RANGE_DAYS:
        raise Unreadable("must end after it begins, and within a year. Correct the range.")
    return [date.fromordinal(ordinal) for ordinal in ordinals]


def clock_text(text: str) -> str:
    """A time of day such as 6:00, 24:00 or 10 pm, as a calendar's shifts hold it."""
    if clock := _TIME.fullmatch(_plain(text)):
        with suppress(ValueError):
            days_later, time_of_day = _time_of_day(clock.groups())
            return "24:00" if days_later else f"{time_of_day:%H:%M}"
    raise Unreadable("is not a time of day. Enter one from 00:00 to 24:00.")


def iso_text(moment: date) -> str:
    """A date or a date and time as plan files hold it."""
    if isinstance(moment, datetime):
        return moment.isoformat(timespec="seconds" if moment.second else "minutes")
    return moment.isoformat()


def start_text(moment: date) -> str:
    """The start of a calendar always has a time."""
    return iso_text(moment if isinstance(moment, datetime) else datetime.combine(moment, time()))


def _plain(text: str) -> str:
    text = text[:80].lower()
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", re.sub("[年月日년월일‐‑–]", "-", text)))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def _time_of_day(parts: tuple[str, ...]) -> tuple[timedelta, time]:
    """24:00 is midnight a day later."""
    (hour, minute, second), half = (int(part or 0) for part in parts[:3]), parts[3]
    if hour > (12 if half else 24) or (hour == 24 and minute + second):
        raise ValueError(parts)
    hour = hour % 12 + 12 * (half == "p") if half else hour
    return timedelta(hour // 24), time(hour % 24, minute, second, tzinfo=_zone(parts[4]))


def _zone(offset: str | None) -> timezone | None:
    if not offset or offset.isalpha():
        return UTC if offset else None
    size = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
    return timezone(-size if offset[0] == "-" else size)


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[DateOrder, date]:
    if re.fullmatch(r"(19|2\d)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if re.search(r"[^a-z0-9 ,./'()-]", text):
        return {}
    numbers, words = re.findall(r"\d+", text), re.findall("[a-z]+", text)
    if len(numbers) == 2:
        # In "mar. 4 mai" the first word is a Tuesday.
        months = [word for word in words if word in _MONTHS]
        if not months:
            return {}
        words.remove(months[-1])
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        spellings = dict.fromkeys(DATE_ORDERS, (year, str(_MONTHS[months[-1]]), day))
    elif len(numbers) == 3:
        first, second, third = numbers
        spellings = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
        if len(first) == 4:
            spellings = dict.fromkeys(DATE_ORDERS, spellings["ymd"])
    else:
        return {}
    found = {}
    for order, (year, month, day) in spellings.items():
        if len(year) in (2, 4) and len(month) <= 2 and len(day) <= 2:
            with suppress(ValueError):
                found[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return found if _FILLERS.issuperset(words) else {}
