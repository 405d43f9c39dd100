"""Dates and times of day as people write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Literal

from lotsched.plan.calendar import clock_of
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
_WEEK = re.compile(r"(?:(\d{4})[-/ ]*)?(?:w|wk|cw|kw|week)[-. ]*(\d\d?)(?:[-/,. ]+(\d{4}))?")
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
        since_midnight, zone = _since_midnight(clock), _zone(clock[5])
        days = _days(re.sub(r"(?<=\d)t$", "", text[: clock.start()]))
        return {order: datetime.combine(day, time(), zone) + since_midnight for order, day in days.items()}
    except (ValueError, OverflowError):
        return {}


def parse_date(text: str, order: DateOrder | None = None, edge: Edge = "end") -> date:
    """A date, or a `datetime` if the text has a time. `order` only settles what has two readings, as 03/04/2027."""
    found = date_readings(text, edge)
    if not found:
        raise Unreadable(_NO_DATE)
    if order in found:
        return found[order]
    # A two-digit year is taken to come last, unless it cannot.
    days = list(dict.fromkeys(day for other, day in found.items() if other != "ymd" or len(found) == 1))
    if len(days) > 1:
        raise Ambiguous(f"could be {either_date(days)}. Choose whether the day or the month comes first.")
    return days[0]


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


def clock_text(text: str) -> str:
    """A time of day such as 6:00, 24:00 or 10 pm, as a calendar's shifts hold it."""
    if clock := _TIME.fullmatch(_plain(text)):
        with suppress(ValueError):
            return clock_of(_since_midnight(clock) // timedelta(minutes=1))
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


def _since_midnight(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if hour > (12 if clock[4] else 24) or minute > 59 or second > 59 or (hour == 24 and minute + second):
        raise ValueError(clock[0])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "p")
    return timedelta(seconds=3600 * hour + 60 * minute + second)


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
