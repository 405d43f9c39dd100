"""A workbook holds dates, durations and padded codes as numbers. The cell's format says which it shows."""

import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import lru_cache

from lotsched.sheets.files.grid import Cell

Shown = Callable[[float], Cell]
_DAY = 86_400
# Formats that Excel knows by number alone (ECMA-376, part 1, 18.8.30), reduced to what they show.
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, *range(27, 32), 34, 35, 36, *range(50, 59)), "d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h"),
    17: "my",
    22: "d h",
}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard|e[-+]|am/pm')


def shown_as(format_number: int, code: str | None, from_1904: bool = False) -> Shown | None:
    """How to turn a cell's number into what it shows. None for a plain number."""
    code = _LITERALS.sub("", (code or _BUILT_IN.get(format_number, "")).lower()).split(";")[0]
    has_time = "h" in code or "s" in code or "[m" in code
    if "y" in code and "m" in code and "d" not in code and not has_time:
        return lambda serial: month_text(day) if isinstance(day := serial_date(serial, False, from_1904), date) else day
    if "d" in code or "y" in code or ("m" in code and not has_time):
        return lru_cache(maxsize=4096)(lambda serial: serial_date(serial, has_time, from_1904))
    if has_time:
        return lambda days: timedelta(seconds=round(days * _DAY, 3)) if abs(days) < 1e6 else days
    if "%" in code:
        return lambda share: f"{100 * share:.12g}%"
    if re.fullmatch("00+", code):
        return lambda number: f"{number:0{len(code)}.0f}" if number.is_integer() else number
    return None


def month_text(day: date) -> str:
    """A cell that shows only a month stands for all of it, though it holds one of its days."""
    return f"{_MONTHS[day.month - 1]} {day.year}"


def serial_date(serial: float, with_time: bool, from_1904: bool = False) -> Cell:
    """What no date can be stays a number."""
    if not 0 <= serial < 2_900_000:
        return serial
    moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + timedelta(seconds=round(serial * _DAY))
    return moment if with_time else moment.date()
