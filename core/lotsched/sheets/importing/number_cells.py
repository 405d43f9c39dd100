"""Cells that hold numbers and durations. The decimal mark is decided once for each column."""

from collections.abc import Callable
from datetime import date, timedelta

from lotsched.plan.columns import Column
from lotsched.plan.units import Units
from lotsched.plan.wording import figure, quoted
from lotsched.sheets.files.grid import Cell
from lotsched.sheets.importing.header_units import Measure, measure_of
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.numbers import Ambiguous, DecimalMark, Unreadable, parse_duration, readings, settle, tidy
from lotsched.sheets.typed_cells import DURATIONS, parse_rate

# These may be negative in a row. What counts is their sum, or what is left to deliver.
_SIGNED = ("opening_stock", "more_stock", "open_quantity")


class NumberCells:
    def __init__(
        self, strips: list[Strip], units: Units, chosen: DecimalMark | None, separator: str | None, report: Report
    ) -> None:
        self._units, self._chosen, self._separator, self._report = units, chosen, separator, report
        self._readings = {
            strip: {cell: readings(cell) for cell in strip.distinct if isinstance(cell, str)}
            for strip in strips
            if strip.field.column.holds not in ("text", "flag", "choice")
        }
        # A text with only one reading shows the mark.
        self._shown = {
            strip: {mark for found in texts.values() if len(found) == 1 for mark in found}
            for strip, texts in self._readings.items()
        }

    def reader(self, strip: Strip) -> Callable[[Cell], float]:
        column, texts, mark = strip.field.column, self._readings[strip], self._mark_of(strip)
        measure = measure_of(column, strip.unit, self._units)
        if strip.field.name == "run_time" and not measure.period and not measure.problem:
            measure = Measure(problem="names no unit of time. Choose its unit, or put one such as (min) in the header.")
        is_signed = strip.field.name in _SIGNED
        has_numbers = any(texts.values()) or any(isinstance(cell, float) for cell in strip.distinct)
        if measure.note and has_numbers:
            self._report.note(measure.note, strip.header.column)

        def read(cell: Cell) -> float:
            try:
                if isinstance(cell, float):
                    number = _converted(cell, measure)
                elif isinstance(cell, str) and (found := texts[cell]):
                    number = _converted(settle(found, mark), measure)
                elif (rate := parse_rate(str(cell), column, self._units, mark)) is not None:
                    number = rate
                else:
                    number = _duration(cell, column, measure, mark)
                return number if is_signed and -column.most <= number < 0 else within_limits(number, column)
            except Ambiguous as doubt:
                raise OpenChoice(str(doubt), "decimal_mark") from None

        return read

    def _mark_of(self, strip: Strip) -> DecimalMark | None:
        marks = self._shown[strip] or set().union(*self._shown.values())
        if self._chosen or marks or self._separator != ",":
            return self._chosen or (next(iter(marks)) if len(marks) == 1 else None)
        # Where the decimal mark is a comma, spreadsheets separate cells with something else.
        for text, found in self._readings[strip].items():
            if "," in text and len(set(found.values())) > 1:
                message = f"{quoted(text)} was read as {found['.']:.0f}, since commas also separate this file's cells."
                self._report.note(f"{message} If that is wrong, choose the decimal mark.", strip.header.column)
                break
        return "."


def _converted(number: float, measure: Measure) -> float:
    if measure.problem:
        raise OpenChoice(measure.problem, "columns")
    if measure.factor == 1 and not measure.inverse:
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return tidy(measure.in_file_units(number))


def _duration(cell: Cell, column: Column, measure: Measure, mark: DecimalMark | None) -> float:
    if isinstance(cell, date):
        raise Unreadable("is a date, not a number. Format the cell as a number, and enter it again.")
    if column.unit not in DURATIONS:
        raise Unreadable("is not a number. Enter one, such as 1250 or 12.5.")
    hours = cell / timedelta(hours=1) if isinstance(cell, timedelta) else parse_duration(str(cell), mark)
    if hours is None:
        raise Unreadable("is not a duration. Enter a number, or one such as 1:30 or 90 min.")
    if isinstance(cell, str) and cell.count(":") == 1 and measure.period in ("minute", "second"):
        raise Unreadable(
            f"could be hours and minutes, or minutes and seconds. Enter {measure.period}s, or add the seconds: 1:30:00."
        )
    return tidy(hours)


def within_limits(number: float, column: Column) -> float:
    if not column.least <= number <= column.most:
        if number > column.most:
            raise Unreadable(f"is too large. Enter at most {figure(column.most)}.")
        if column.may_be_past:
            raise Unreadable(f"is too far in the past. Enter at least {figure(column.least)}.")
        wanted = "a number above 0" if column.positive else "a number, 0 or more"
        raise Unreadable(f"is {'negative' if number < 0 else 'too small'}. Enter {wanted}.")
    if column.holds == "count" and number != int(number):
        raise Unreadable("is not a whole number. Round it.")
    return number
