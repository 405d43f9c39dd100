"""The sheets of a plan workbook that hold no table: the settings, and those of the calendar."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import Any, NamedTuple, TypeVar

from lotsched.plan import KINDS, Draft, PlanError
from lotsched.plan.base import FORMAT
from lotsched.plan.calendar import DAYS, read_calendar
from lotsched.plan.columns import Field, fields_of
from lotsched.plan.units import Display
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.dates import (
    DATE_ORDERS,
    clock_text,
    date_readings,
    days_between,
    days_in,
    iso_text,
    parse_date,
    start_text,
)
from lotsched.sheets.files.book import Book
from lotsched.sheets.files.grid import Cell, cell_at, cell_text
from lotsched.sheets.files.number_formats import serial_date
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.headers import Meaning, Vocabulary
from lotsched.sheets.importing.names import Names, folded
from lotsched.sheets.importing.phrases import is_among
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import ValueReader, refuse_faults
from lotsched.sheets.importing.words import headers as words
from lotsched.sheets.numbers import Unreadable, parse_number, tidy

SETTINGS, SHIFTS, HOLIDAYS = "Settings", "Shifts", "Holidays"
PATTERNS, EXTRA_SHIFTS, RESOURCE_SHIFTS = "Shift patterns", "Extra shifts", "Capacity by shift"
_SHEETS = (SETTINGS, SHIFTS, HOLIDAYS, PATTERNS, EXTRA_SHIFTS, RESOURCE_SHIFTS)
KIND, NAME, DESCRIPTION, START, ZONE = "Kind of plan", "Name", "Description", "Calendar starts", "Time zone"
DISPLAY = "Display: "
_DAYS_TO_1971 = 25_934
T = TypeVar("T")


class _Placed(NamedTuple):
    cell: Cell
    spot: Spot


def settings_sheets(book: Book) -> dict[str, str]:
    """The book's own spelling of those that it has."""
    holidays = [name for name in book.shown if is_among(name, words.HOLIDAYS)]
    found = {HOLIDAYS: holidays[0]} if holidays else {}
    return found | {own: name for name in book.shown for own in _SHEETS if folded(name) == folded(own)}


class SettingsReader:
    def __init__(self, book: Book, choices: Choices, report: Report) -> None:
        self._book, self._choices, self._report = book, choices, report
        self._sheets = settings_sheets(book)
        self._order = choices.date_order
        rows = self._rows_of(SETTINGS, "setting", "value")
        self._rows = {folded(cell_text(label.cell)): (label, value) for label, value in rows if label.cell is not None}

    def applied_to(self, old: Mapping[str, Any]) -> Draft:
        """A setting that has no row stays as it is, and an empty one is removed."""
        kind = self._take(KIND, _kind) or old["kind"]
        draft = dict(old) if kind == old["kind"] else {"format": FORMAT, "kind": kind, "name": "", "settings": {}}
        for title, section in ((NAME, "name"), (DESCRIPTION, "description")):
            if folded(title) in self._rows:
                draft[section] = self._take(title, cell_text) or ("" if section in draft else None)
        draft["calendar"] = self._calendar(draft.get("calendar") or {})
        self._enter(SETTINGS)
        blocks = {"display": fields_of(Display), "settings": fields_of(KINDS[kind].SETTINGS)}
        for section, fields in blocks.items():
            draft[section] = self._block(draft, section, fields) or ({} if section == "settings" else None)
        labels = [field.column.label for field in blocks["settings"].values()]
        for label, value in self._rows.values():
            if value.cell is not None:
                text = cell_text(label.cell)
                hint = did_you_mean(text, [*labels, KIND, START, ZONE]) or " Remove it."
                self._report.refuse(f"{quoted(text)} is not a setting of this kind of plan.{hint}", label.spot)
        return {name: section for name, section in draft.items() if section is not None}

    def _block(self, draft: Draft, section: str, fields: Mapping[str, Field]) -> dict[str, Any]:
        vocabulary, block = Vocabulary(fields.values()), dict(draft.get(section) or {})
        strips = []
        for key, (label, value) in list(self._rows.items()):
            is_display, text = key.startswith(folded(DISPLAY)), cell_text(label.cell)
            meaning = vocabulary.meaning(text.partition(":")[2].strip() if is_display else text)
            if meaning and is_display == (section == "display"):
                del self._rows[key]
                block.pop(meaning.field.name, None)
                strips += [] if value.cell is None else [_one_cell(meaning, *value)]
        reader = ValueReader(strips, Target(draft, "products"), self._choices, None, self._report)
        block |= {strip.field.name: reader.read(strip, Names(()))[0] for strip in strips}
        refuse_faults(reader.faults, self._report)
        return {name: value for name, value in block.items() if value is not None}

    def _calendar(self, old: Mapping[str, Any]) -> dict[str, Any] | None:
        calendar, errors_before = dict(old), self._report.errors
        for label, name, reader in ((START, "start", self._start), (ZONE, "timezone", cell_text)):
            if folded(label) in self._rows:
                calendar[name] = self._take(label, reader)
        if SHIFTS in self._sheets:
            calendar["shifts"] = [self._shift(*row) for row in self._rows_of(SHIFTS, "days", "start", "end")]
        if HOLIDAYS in self._sheets:
            calendar["holidays"] = self._holidays()
        if PATTERNS in self._sheets:
            calendar["shift_patterns"] = [
                {"name": self._read(_name, name), **self._shift(*shift)}
                for name, *shift in self._rows_of(PATTERNS, "pattern", "days", "start", "end")
            ]
        if EXTRA_SHIFTS in self._sheets:
            calendar["extra_shifts"] = self._extra_shifts()
        if RESOURCE_SHIFTS in self._sheets:
            rows = self._rows_of(RESOURCE_SHIFTS, "resource", "days", "start", "end", "capacity")
            calendar["resource_shifts"] = [
                {"resource": self._read(_name, name), **self._shift(*shift), "capacity": self._read(self._number, most)}
                for name, *shift, most in rows
            ]
        calendar = {name: value for name, value in calendar.items() if value or (value == [] and name in old)}
        self._enter(SETTINGS)
        if calendar and "start" not in calendar and SETTINGS not in self._sheets:
            self._report.refuse(
                "The workbook has holidays or shifts, but the plan has no calendar. Set one up.", None, "calendar"
            )
        try:
            if calendar and self._report.errors == errors_before:
                read_calendar(calendar)
        except PlanError as error:
            for finding in error.findings:
                self._report.refuse(str(finding))
        return calendar or None

    def _holidays(self) -> list[str]:
        """A row has a date, a range in one cell, or a first and a last day. Its other cells may name the holiday."""
        sheet, rows = self._book.sheet(self._sheets[HOLIDAYS]), list[list[_Placed]]()
        self._enter(HOLIDAYS)
        for number, row in zip(sheet.numbers, sheet.rows, strict=True):
            cells = [_Placed(cell, Spot(number, column)) for column, cell in enumerate(row) if cell is not None]
            # Titles and headers come first, and have no day in them.
            if (dated := [placed for placed in cells if _may_be_days(placed.cell)]) or rows:
                rows.append(dated[:2] or cells[:1])
        self._settle_date_order([placed for row in rows for placed in row if date_readings(cell_text(placed.cell))])
        days: list[date] = []
        for first, *last in rows:
            if last and (end := self._read(self._date, last[0])):
                days += self._read(partial(self._days_until, end), first) or ()
            elif not last:
                days += self._read(self._days_in, first) or ()
        return list(dict.fromkeys(day.isoformat() for day in days))

    def _days_in(self, cell: Cell) -> list[date]:
        return days_in(cell, self._order) if isinstance(cell, str) else self._days_until(self._date(cell), cell)

    def _days_until(self, last: date, first: Cell) -> list[date]:
        return days_between(self._date(first), last)

    def _shift(self, days: _Placed, start: _Placed, end: _Placed) -> dict[str, Any]:
        return {"days": self._read(_days, days), **self._times(start, end)}

    def _times(self, start: _Placed, end: _Placed) -> dict[str, Any]:
        return {"start": self._read(_clock, start), "end": self._read(_clock, end)}

    def _extra_shifts(self) -> list[dict[str, Any]]:
        """The sheet has a row for each machine, since a name may hold any separator."""
        rows = list(self._rows_of(EXTRA_SHIFTS, "date", "start", "end", optional="machine"))
        self._settle_date_order([row[0] for row in rows])
        shifts: list[dict[str, Any]] = []
        for day, start, end, machine in rows:
            shift = {"date": self._read(self._day, day), **self._times(start, end)}
            if machine.cell is None:
                shifts.append(shift)
            elif shifts and "machines" in shifts[-1] and shift.items() <= shifts[-1].items():
                shifts[-1]["machines"].append(cell_text(machine.cell))
            else:
                shifts.append(shift | {"machines": [cell_text(machine.cell)]})
        return shifts

    def _settle_date_order(self, days: list[_Placed]) -> None:
        fitting = {"dmy", "mdy"}.intersection(*(date_readings(cell_text(day.cell)) for day in days))
        self._order = self._order or next((order for order in DATE_ORDERS if fitting == {order}), None)

    def _rows_of(self, name: str, *headers: str, optional: str | None = None) -> Iterator[list[_Placed]]:
        """The cells under these headers, or with no headers those of the first columns. `optional` comes last."""
        if name not in self._sheets:
            return
        sheet, body, columns = self._book.sheet(self._sheets[name]), 0, list(range(len(headers) + bool(optional)))
        self._enter(name)
        for position, row in enumerate(sheet.rows):
            if set(headers) <= set(titles := [folded(cell_text(cell)) for cell in row]):
                body, columns = position + 1, [titles.index(header) for header in headers]
                if optional:
                    beyond = max(map(len, sheet.rows))
                    columns.append(next((at for at, title in enumerate(titles) if title.startswith(optional)), beyond))
                break
        for number, row in zip(sheet.numbers[body:], sheet.rows[body:], strict=True):
            if any(cell_at(row, column) is not None for column in columns):
                yield [_Placed(cell_at(row, column), Spot(number, column)) for column in columns]

    def _enter(self, sheet: str) -> None:
        self._report.sheet, self._report.titles = self._sheets.get(sheet, ""), []

    def _take(self, label: str, reader: Callable[[Cell], T]) -> T | None:
        row = self._rows.pop(folded(label), None)
        return self._read(reader, row[1]) if row and row[1].cell is not None else None

    def _read(self, reader: Callable[[Cell], T], placed: _Placed) -> T | None:
        try:
            return reader(placed.cell)
        except Unreadable as fault:
            self._report.refuse(f"{quoted(cell_text(placed.cell))} {fault}", placed.spot)
            return None

    def _date(self, cell: Cell) -> date:
        # A date that has lost its format is a count of days.
        cell = serial_date(cell, with_time=True) if isinstance(cell, float) and cell > _DAYS_TO_1971 else cell
        return cell if isinstance(cell, date) else parse_date(cell_text(cell), self._order, "start")

    def _start(self, cell: Cell) -> str:
        return start_text(self._date(cell))

    def _number(self, cell: Cell) -> float:
        return tidy(cell if isinstance(cell, float) else parse_number(cell_text(cell), self._choices.decimal_mark))

    def _day(self, cell: Cell) -> str:
        return iso_text(self._date(cell))[:10]


def _one_cell(meaning: Meaning, cell: Cell, spot: Spot) -> Strip:
    return Strip(meaning.field, [cell], lambda _: spot, spot, meaning.unit)


def _may_be_days(cell: Cell) -> bool:
    if isinstance(cell, float):
        return cell > _DAYS_TO_1971
    return (
        isinstance(cell, date) or len(re.findall(r"\d+", cell_text(cell))) > 1 or bool(date_readings(cell_text(cell)))
    )


def _kind(cell: Cell) -> str:
    for name, kind in KINDS.items():
        if folded(cell_text(cell)) in (name, folded(kind.LABEL)):
            return name
    raise Unreadable(f"is not a kind of plan. Use {listed([kind.LABEL for kind in KINDS.values()], 'or')}.")


def _name(cell: Cell) -> str:
    if cell is None:
        raise Unreadable("is no name. Fill it in, or delete the row.")
    return cell_text(cell)


def _days(cell: Cell) -> list[str]:
    """From "mon, tue" or "Mon-Fri"."""
    days = []
    for part in re.split(r"[,;/ ]+", re.sub(r" *(?:[-–]|\bto\b) *", "-", cell_text(cell).lower())):
        ends = [DAYS.index(name[:3]) for name in part.split("-") if name[:3] in DAYS]
        if len(ends) != part.count("-") + 1:
            raise Unreadable("is not a list of days. Enter one such as Mon-Fri or Mon, Wed.")
        days += [DAYS[(ends[0] + step) % 7] for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _clock(cell: Cell) -> str:
    return clock_text(cell_text(cell))
