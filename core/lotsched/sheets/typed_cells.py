"""One cell's text as the value that a plan holds: for typing, pasting and importing alike."""

import re
from contextlib import suppress
from datetime import date, datetime

from lotsched.plan.columns import Column, Unit
from lotsched.plan.units import Period, Units
from lotsched.plan.wording import did_you_mean, listed
from lotsched.plan.working_time import WorkingTime
from lotsched.sheets.dates import DateOrder, date_readings, iso_text, parse_date
from lotsched.sheets.numbers import DecimalMark, Unreadable, parse_duration, parse_number, tidy

DURATIONS = (Unit.HOURS, Unit.CLOCK_HOURS, Unit.SETUP_HOURS)
_PER_TIME = (Unit.RATE, Unit.DEMAND, Unit.STOCK_COST, Unit.MONEY_PER_HOUR)
_PER_PERIOD = re.compile(r"(.{1,60}?) ?(?:/| per | an? ) ?([a-z]+)\.?", re.IGNORECASE)
_PERIOD_WORDS: dict[Period, str] = {
    "minute": "min minute",
    "hour": "h hr hour",
    "day": "d day",
    "week": "w wk week",
    "month": "mo mth month",
    "year": "y yr year",
}
_PERIODS = {word: period for period, words in _PERIOD_WORDS.items() for word in words.split()}
_FLAGS = {
    **dict.fromkeys(
        ("true", "yes", "y", "1", "x", "✓", "on", "wahr", "ja", "j", "vrai", "oui", "si", "sí", "sim"), True
    ),
    **dict.fromkeys(("false", "no", "n", "0", "off", "falsch", "nein", "faux", "non", "não", "nao", "falso"), False),
}


def read_typed(
    text: str,
    column: Column,
    units: Units,
    decimal_mark: DecimalMark | None = None,
    date_order: DateOrder | None = None,
) -> object:
    """Text in display units as the file's value. None if it is empty, and the text itself if it cannot be read.

    The decimal mark and the date order settle only what has two readings. A rate may name its own period, as
    24000/week does.
    """
    text = text.strip()
    if not text or column.holds == "text":
        return text or None
    with suppress(Unreadable):
        if column.holds == "flag":
            return parse_flag(text)
        if column.holds == "moment" and date_readings(text):
            return moment_text(parse_date(text, date_order, column.edge), units.clock)
        if column.choices and not (column.holds == "choice_or_number" and text[0].isdigit()):
            return parse_choice(text, column)
        if (rate := parse_rate(text, column, units, decimal_mark)) is not None:
            return rate
        hours = parse_duration(text, decimal_mark) if column.unit in DURATIONS else None
        return tidy(parse_number(text, decimal_mark) / units.factor(column.unit) if hours is None else hours)
    return text


def parse_rate(text: str, column: Column, units: Units, decimal_mark: DecimalMark | None) -> float | None:
    """24000/week or 50 per day, as so much a working hour. None if the text or the column has no period."""
    per = _PER_PERIOD.fullmatch(text.strip()) if column.unit in _PER_TIME else None
    if per is None or (period := _PERIODS.get(per[2].casefold())) is None:
        return None
    return tidy(parse_number(per[1], decimal_mark) / units.hours_in(period))


def parse_flag(text: str) -> bool:
    if (flag := _FLAGS.get(text.strip().casefold())) is None:
        raise Unreadable("is neither yes nor no. Enter one of them.")
    return flag


def parse_choice(text: str, column: Column) -> str:
    """Takes a choice's name in files or its label."""
    wanted = text.casefold().replace("_", " ").split()
    for value, label in column.choices.items():
        if wanted in (value.split("_"), label.casefold().split()):
            return value
    choices = list(column.choices)
    raise Unreadable(f"is not a choice here. Use {listed(choices, 'or')}.{did_you_mean(text, choices)}")


def moment_text(moment: date, clock: WorkingTime | None) -> str:
    """Local time, which keeps its offset only in the hour that the autumn clock change repeats."""
    if clock and isinstance(moment, datetime) and moment.tzinfo and 1 < moment.year < 9999:
        moment = moment.astimezone(clock.zone)
        moment = moment if moment.fold else moment.replace(tzinfo=None)
    return iso_text(moment)
