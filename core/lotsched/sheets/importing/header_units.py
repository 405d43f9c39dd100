"""The unit that a header names, as a conversion to the hours of the plan file."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from lotsched.plan.columns import Column, Unit
from lotsched.plan.units import Period, Units
from lotsched.plan.wording import figure
from lotsched.sheets.importing.quantity_units import SIZES
from lotsched.sheets.typed_cells import DURATIONS

PER_TIME = (Unit.RATE, Unit.DEMAND, Unit.STOCK_COST, Unit.MONEY_PER_HOUR)
_PERIOD_WORDS = {
    "second": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos",
    "minute": "min mins minute minutes minuten minuto minutos",
    "hour": "h hr hrs hour hours hourly hh std stunde stunden heure heures hora horas",
    "shift": "shift shifts schicht schichten turno turnos",
    "day": "d day days daily tag tage jour jours dia dias",
    "week": "w wk wks week weeks weekly woche wochen semaine semaines semana semanas",
    "month": "mo mth month months monthly monat monate mois mes meses",
    "year": "y yr yrs year years yearly annual annum jahr jahre an ans ano anos",
}
PERIODS = {word: period for period, words in _PERIOD_WORDS.items() for word in words.split()}
CURRENCIES = {
    "money",
    "eur",
    "euro",
    "usd",
    "gbp",
    "chf",
    "jpy",
    "cny",
    "inr",
    "cad",
    "aud",
    "sek",
    "nok",
    "dkk",
    "pln",
}
GOODS = {"item", "items", "part", "parts", "tons", "cases", *SIZES} - {"to", "no", "mm", "dozen"}
_HARMLESS = {"optional", "required", "avg", "average", "approx", "est", "decimal", "working", "per", "mm", "ss"} | {
    "in",
    "en",
    "em",
}
_MULTIPLES = {"k", "thousand", "thousands", "tsd", "million", "millions", "mio", "dozen", "cent", "cents", "ct"}


class Measure(NamedTuple):
    """The sheet's number is the file's times `factor`, or if `inverse` the time that one piece takes.

    `problem` says why numbers under this header cannot be read, and `note` what was assumed.
    """

    factor: float = 1.0
    inverse: bool = False
    period: str | None = None
    note: str | None = None
    problem: str | None = None

    def in_file_units(self, number: float) -> float:
        return self.factor / number if self.inverse and number else number / self.factor


def measure_of(column: Column, words: Sequence[str], units: Units) -> Measure:
    """With no unit in the words, numbers are in the units that the plan shows."""
    is_time = column.unit in DURATIONS or column.holds == "moment"
    periods = [PERIODS.get(word) or "minute" for word in words if word in PERIODS or (is_time and word == "m")]
    if is_time and "mm" in words:
        periods = ["minute" if "ss" in words and not periods else "hour"]
    if "percent" in words:
        return Measure(problem="is in per cent. Work out the amount for one unit in another column, and import that.")
    if any(word in _MULTIPLES or (word[0].isdigit() and word.strip("s") != "1") for word in words):
        return Measure(problem="counts in multiples. Give the plain figures in another column, and import that.")
    if not is_time and column.unit not in PER_TIME:
        return Measure()
    if len(set(periods)) > 1 or (not periods and _names_another_time(words, is_time)):
        example = "(min)" if is_time else "(per week)"
        return Measure(
            problem=f"has a unit that is not known. Choose its unit, or put one such as {example} in the header."
        )
    if periods:
        return _measure_in(column, periods[0], words, units)
    factor = units.factor(column.unit)
    note = (
        f"The header names no unit, so it was read as the plan shows it: {units.label(column.unit)}."
        if factor != 1
        else None
    )
    return Measure(factor, note=note)


def _names_another_time(words: Sequence[str], is_time: bool) -> bool:
    after_per = words[words.index("per") :] if "per" in words else ()
    known = _HARMLESS | (set() if is_time else GOODS | CURRENCIES)
    return not known.issuperset(words if is_time else after_per)


def _measure_in(column: Column, period: str, words: Sequence[str], units: Units) -> Measure:
    if column.unit is Unit.CLOCK_HOURS and units.clock:
        if period == "shift" or "working" in words:
            return Measure(problem="counts working time, but weekends count here too. Give it in clock hours or days.")
        hours = Units(units.display).hours_in(cast(Period, period)) if period != "second" else 1 / 3600
        note = f"A {period} was taken as {figure(hours)} clock hours." if hours > 1 else None
        return Measure(1 / hours, period=period, note=note)
    calendar = units.clock.calendar if units.clock else None
    shifts = [*calendar.shifts, *(row.shift for row in calendar.shift_patterns)] if calendar else []
    lengths = {shift.minutes / 60 for shift in shifts}
    if period == "shift" and len(lengths) != 1:
        return Measure(problem="counts in shifts, but the calendar has no single length of shift. Give it in hours.")
    if column.holds == "moment" and period != "hour" and units.clock:
        return Measure(problem=f"holds numbers of {period}s, which could count from any day. Give dates instead.")
    hours = (
        1 / 3600 if period == "second" else lengths.pop() if period == "shift" else units.hours_in(cast(Period, period))
    )
    basis = "" if units.clock else ", since the plan has no calendar"
    note = f"A {period} was taken as {figure(hours)} working hours{basis}." if hours > 1 else None
    place = next(index for index, word in enumerate(words) if word in PERIODS or word in ("m", "mm"))
    inverse = column.unit is Unit.RATE and "per" in words[place:] and "per" not in words[:place]
    inverse = inverse and not words[place].endswith("ly") and words[place] in PERIODS
    return Measure(hours if column.unit in PER_TIME and not inverse else 1 / hours, inverse, period, note)
