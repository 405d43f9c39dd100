"""Weeks and months where dates belong: "KW 10", 10 under "Due week", "Mar", "03/2027"."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Literal, NamedTuple

from lotsched.plan.wording import quoted
from lotsched.sheets.dates import date_readings, either_date, month_named, parse_month
from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.phrases import words_of
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.words.headers import MONTH, WEEK

Kind = Literal["week", "month"]
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("w", "s", *WEEK.split()), "week"),
    **dict.fromkeys(MONTH.split(), "month"),
}
# A period with no year is the first of its number that ends no further than this before the plan's start.
_OVERDUE_DAYS = 91
_FIRST_PERIOD_DAYS = 21
_MOST_WEEKS = 53


class _Period(NamedTuple):
    kind: Kind | None
    number: int
    year: int | None = None


def names_a_period(text: str) -> bool:
    return (period := _period(text)) is not None and (period.kind is not None or period.year is not None)


def kind_named(words: Sequence[str]) -> Kind | None:
    return next((_KINDS[word] for word in words if word in _KINDS and len(word) > 1), None)


def with_dates(
    strip: Strip, years: Sequence[Cell] | None, target: Target, choices: Choices, report: Report, *, is_across: bool
) -> Strip:
    """The strip with a date for each week or month: its last day, or its first if the column holds a start."""
    clock, edge = target.units.clock, strip.field.column.edge
    stated = None if choices.periods == "hours" else kind_named([(choices.periods or "")[:-1], *strip.unit])
    periods = {cell: found for cell in strip.distinct if (found := _period(cell, stated))}
    if clock is None:
        # Plain numbers then count from the start. Anything else is a date, and asks for a calendar.
        dated = {cell: date(found.year or 2000, 1, 1) for cell, found in periods.items() if found.kind or found.year}
        unit = (stated,) if stated else strip.unit
        return replace(strip, cells=[dated.get(cell, cell) for cell in strip.cells], unit=unit)
    plain = [found.number for found in periods.values() if not found.kind and not found.year]
    if is_across and plain and not stated and not choices.periods and _may_be_periods(plain):
        message = "The numbers across the top could be weeks, months or working hours. Choose what they count."
        report.refuse(message, strip.header._replace(column=None), "periods")
    elif not stated and not choices.periods:
        _warn_of_doubtful_periods(strip, plain, report, is_across=is_across)
    paired = [found.number for found in periods.values() if found.year and not found.kind]
    assumed: Kind = stated or ("week" if any(number > 12 for number in paired) else "month")
    periods = {cell: p._replace(kind=p.kind or assumed) for cell, p in periods.items() if p.kind or p.year or stated}
    periods = _with_short_years(periods, strip)
    if not periods:
        return strip
    start, pairs = clock.calendar.start.date(), list(zip(strip.cells, years or [None] * len(strip.cells), strict=True))
    days = {
        (cell, year): _day(periods[cell], year, start, edge) for cell, year in dict.fromkeys(pairs) if cell in periods
    }
    if example := next(((cell, day) for (cell, _), day in days.items() if isinstance(day, date)), None):
        meant = f"{periods[example[0]].kind}, which stands for {either_date([example[1]])}"
        report.note(f"{quoted(cell_text(example[0]))} was read as a {meant}.", strip.spot(0).column)
    if not years and _counts_from_one(list(periods.values()), start, days):
        message = (
            "These begin at 1, and so may count from the plan's start or from New Year. Give dates, or add the year."
        )
        report.refuse(message, strip.header)
    return replace(strip, cells=[days.get(pair, pair[0]) for pair in pairs], unit=(), neighbours=())


def _period(cell: Cell, stated: Kind | None = None) -> _Period | None:
    if stated == "month" and isinstance(cell, str) and len(found := set(date_readings(cell).values())) == 1:
        cell = found.pop()
    if isinstance(cell, date):
        return _Period("month", cell.month, cell.year) if stated == "month" else None
    text = cell_text(cell)
    if len(text) > 30 or not re.fullmatch(r"[\w ./'-]+", text) or date_readings(text):
        return None
    if stated and re.fullmatch(r"20\d{4}", text):
        return _Period(None, int(text[4:]), int(text[:4]))
    parts = [part for word in words_of(text) if word not in ("per", "de") for part in re.findall(r"\d+|\D+", word)]
    years = [part for part in parts if re.fullmatch(r"2[01]\d\d", part)]
    # 2027.5 and 3.2027 are working hours, but 03.2027 is a month.
    if years and re.fullmatch(r"\d+\.\d+", text) and not stated and not re.fullmatch(r"\d\d\.\d{4}", text):
        return None
    year, rest = int(years[0]) if years else None, [part for part in parts if part not in years[:1]]
    if len(rest) == 1 and (month := month_named(rest[0])):
        return _Period("month", month, year)
    if (
        rest
        and rest[-1].isdecimal()
        and len(rest[-1]) <= 2
        and (len(rest) == 1 or (len(rest) == 2 and rest[0] in _KINDS))
    ):
        return None if text[0] == "-" else _Period(_KINDS.get(rest[0]), int(rest[-1]), year)
    return None


def _with_short_years(periods: dict[Cell, _Period], strip: Strip) -> dict[Cell, _Period]:
    """ "Mar-27" alone could be 27 March. It is a month where each of several months comes once, in a year or two."""
    texts = [cell for cell in strip.distinct if isinstance(cell, str) and cell not in periods]
    found = {
        text: parts
        for text in texts[: _MOST_WEEKS + 1]
        if (parts := re.fullmatch(r"([^\W\d]+)\.?[-/' ]+([2-9]\d)", text))
    }
    months = {text: _Period("month", n, 2000 + int(p[2])) for text, p in found.items() if (n := month_named(p[1]))}
    counts = sorted(12 * (month.year or 0) + month.number for month in months.values())
    is_run = len(counts) > 1 and counts[-1] - counts[0] < 2 * len(counts)
    return periods | (dict(months.items()) if is_run else {})


def _warn_of_doubtful_periods(strip: Strip, plain: list[int], report: Report, *, is_across: bool) -> None:
    place = Spot(0, None if is_across else strip.header.column)
    # The plan's own exports have hours under the column's label.
    is_stated = bool(strip.unit) or (
        not is_across and report.titles[strip.header.column or 0] == strip.field.column.label
    )
    if plain and len(plain) == len(strip.distinct) and max(plain) <= _MOST_WEEKS and not is_stated:
        report.warn(
            "The numbers where dates belong were read as working hours, not as weeks or months.", place, "periods"
        )
    elif (
        is_across
        and strip.field.name == "due"
        and len(strip.distinct) > 1
        and all(map(_is_first_of_month, strip.distinct))
    ):
        message = (
            "Each date across the top is the first of a month, and orders are due on that day, not at the month's end."
        )
        report.warn(message, place, "periods")


def _is_first_of_month(cell: Cell) -> bool:
    return any(day.day == 1 for day in date_readings(cell_text(cell)).values())


def _may_be_periods(numbers: list[int]) -> bool:
    return max(numbers) <= _MOST_WEEKS and any(number + 1 in numbers for number in numbers)


def _counts_from_one(periods: list[_Period], start: date, days: dict[tuple[Cell, Cell], Cell]) -> bool:
    numbers = sorted(period.number for period in periods if period.year is None and period.kind == "week")
    first = min((day for day in days.values() if isinstance(day, date)), default=start)
    return bool(numbers) and numbers[0] == 1 and numbers[-1] < 40 and abs((first - start).days) > _FIRST_PERIOD_DAYS


def _day(period: _Period, stated_year: Cell, start: date, edge: Literal["start", "end"]) -> Cell:
    """What is no week or month of any year becomes text, which is then refused."""
    year = period.year or (int(text) if re.fullmatch(r"2[01]\d\d", text := cell_text(stated_year)) else None)
    for candidate in [year] if year else range(start.year - 1, start.year + 2):
        text = f"{candidate}-{'W' * (period.kind == 'week')}{period.number:02}"
        last, day = (date_readings(text, side).get("ymd") or parse_month(text, side) for side in ("end", edge))
        if day and last and (year or last >= start - timedelta(_OVERDUE_DAYS)):
            return day
    return f"{period.kind} {period.number}"
