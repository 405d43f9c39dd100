"""The date or period in a header such as "Stock on 31.01.2027"."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from lotsched.sheets.dates import DATE_ORDERS, DateOrder, date_readings, is_dotted, parse_month

_MOST_WORDS = 12
_BEFORE_A_DATE = re.compile(r"(?i)(?:\b(?:as|of|at|on|per|am|zum|stand|au|le|al|a|en|em|end of)\b|[\s:(\[,-])+$")


@lru_cache(maxsize=4096)
def split_date(title: str) -> tuple[str, str]:
    """The title without its date, and the date as it is written, if there is one."""
    words = list(re.finditer(r"[^\s()\[\]]+", title))
    if len(words) > _MOST_WORDS or not re.search(r"\d", title):
        return title, ""
    for length in range(len(words), 0, -1):
        for first in range(len(words) - length + 1):
            start, end = words[first].start(), words[first + length - 1].end()
            if days_meant(text := title[start:end]):
                rest = title[end:].lstrip(")] ")
                return f"{_BEFORE_A_DATE.sub('', title[:start])} {rest}".strip(), text
    return title, ""


def without_date(title: str) -> str:
    return split_date(title)[0]


def days_meant(text: str) -> list[date]:
    """Each first day that the text may stand for."""
    found: list[date | None] = [*date_readings(text, "start").values()] or [parse_month(text, "start")]
    return sorted({date(day.year, day.month, day.day) for day in found if day})


def latest_by(texts: Sequence[str], day: date) -> int | None:
    """The index of the last date that is not after `day`, if every way to read them gives the same."""
    readings = [
        date_readings(text, "start") or dict.fromkeys(DATE_ORDERS, parse_month(text, "start")) for text in texts
    ]
    picks = set()
    orders: list[DateOrder] = ["dmy"] if all(map(is_dotted, texts)) else ["dmy", "mdy"]
    for order in orders:
        days = [moment.toordinal() for found in readings if (moment := found.get(order))]
        if len(days) == len(texts):
            latest = max((other for other in days if other <= day.toordinal()), default=None)
            picks.add(days.index(latest) if latest and days.count(latest) == 1 else None)
    return picks.pop() if len(picks) == 1 else None
