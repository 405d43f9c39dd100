"""A plan's tables as they import back unchanged: one at a time, or all in a workbook that is also the template."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from lotsched.plan import KINDS, BatchPlan, migrated, units_of
from lotsched.plan.columns import Column, Field, Table, fields_of
from lotsched.plan.units import Display, Units
from lotsched.plan.working_time import parse_moment
from lotsched.sheets.importing import settings_sheets as names
from lotsched.sheets.listing import Listing, with_unit
from lotsched.sheets.numbers import tidy
from lotsched.sheets.workbook_writer import workbook_bytes

_WEEKLY = ("Days", "Start", "End")
_CALENDAR_HELP = {
    "Days": "Such as Mon-Fri, or Sat, Sun.",
    "End": "An end at or before the start is on the next day.",
    "Machine": "Empty means every machine. For several, repeat the row.",
    "Pattern": "The rows of one name make up a pattern, which a machine can name.",
    "Resource": "A name from Resources.",
    "Capacity": "The most that there is in this shift.",
}


def table_listing(draft: Mapping[str, Any], table: Table, *, all_columns: bool = False) -> Listing:
    """In the units that the plan shows. Columns that are rare and empty are left out, unless all are wanted."""
    rows, units = migrated(draft).get(table.name) or [], units_of(draft)
    columns: dict[str, tuple[Column, list[object]]] = {}

    def is_spare(field: Field) -> bool:
        return field.column.rule is not None and all(row.get(field.name) is None for row in rows)

    # The columns of rules that the plan does not use come last.
    for field in sorted(table.fields.values(), key=is_spare):
        name = field.name
        cells = [row.get(name) for row in rows]
        if all_columns or field.required or field.column.common or any(cell is not None for cell in cells):
            unit, shown = _shown(field.column, cells, units)
            columns[with_unit(field.column.label, unit)] = (field.column, shown)
    return Listing(
        table.label,
        list(columns),
        list(zip(*(cells for _, cells in columns.values()), strict=True)),
        help={header: column.help for header, (column, _) in columns.items()},
        choices={header: _choices(column) for header, (column, _) in columns.items()},
        text_columns=[header for header, (column, _) in columns.items() if column.holds == "text"],
        exact=True,
    )


def plan_workbook(draft: Mapping[str, Any]) -> bytes:
    """All but the schedule and the scenarios."""
    settings, *calendar = settings_listings(draft)
    tables = (table_listing(draft, table, all_columns=True) for table in KINDS[draft["kind"]].TABLES)
    return workbook_bytes([settings, *tables, *calendar], draft.get("name") or "")


def settings_listings(draft: Mapping[str, Any]) -> list[Listing]:
    calendar = draft.get("calendar") or {}
    holidays = [(_dated(day),) for day in calendar.get("holidays") or ()]
    extra = [
        (_dated(shift.get("date")), shift.get("start"), shift.get("end"), machine)
        for shift in calendar.get("extra_shifts") or ()
        for machine in _one_each(shift.get("machines"))
    ]
    listings = [
        Listing(names.SETTINGS, ("Setting", "Value", "Meaning"), list(_settings(draft)), exact=True, filtered=False),
        _calendar_listing(names.SHIFTS, _WEEKLY, [_weekly(shift) for shift in calendar.get("shifts") or ()]),
        Listing(names.HOLIDAYS, ("Date",), holidays),
        _calendar_listing(names.EXTRA_SHIFTS, ("Date", "Start", "End", "Machine"), extra),
    ]
    if KINDS[draft["kind"]] is BatchPlan:
        patterns = [(row.get("name"), *_weekly(row)) for row in calendar.get("shift_patterns") or ()]
        limits = [
            (row.get("resource"), *_weekly(row), row.get("capacity")) for row in calendar.get("resource_shifts") or ()
        ]
        listings += [
            _calendar_listing(names.PATTERNS, ("Pattern", *_WEEKLY), patterns),
            _calendar_listing(names.RESOURCE_SHIFTS, ("Resource", *_WEEKLY, "Capacity"), limits),
        ]
    return listings


def _calendar_listing(name: str, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> Listing:
    hints = {header: _CALENDAR_HELP[header] for header in headers if header in _CALENDAR_HELP}
    text_columns = [header for header in headers if header not in ("Date", "Capacity")]
    return Listing(name, headers, rows, hints, text_columns=text_columns, exact=True)


def _weekly(shift: Mapping[str, Any]) -> tuple[object, ...]:
    return _day_list(shift.get("days")), shift.get("start"), shift.get("end")


def _one_each(machines: object) -> list[object]:
    return (machines or [None]) if isinstance(machines, list) else [machines]


def _settings(draft: Mapping[str, Any]) -> Iterator[tuple[object, ...]]:
    kind, calendar, units = KINDS[draft["kind"]], draft.get("calendar") or {}, units_of(draft)
    yield names.KIND, kind.LABEL, kind.FITS
    yield names.NAME, draft.get("name") or None, None
    yield names.DESCRIPTION, draft.get("description") or None, None
    for field in fields_of(kind.SETTINGS).values():
        yield _setting("", field, draft.get("settings") or {}, units)
    yield names.START, _dated(calendar.get("start")), "With a date and time here, the tables take dates."
    yield names.ZONE, calendar.get("timezone"), "Such as Europe/Berlin or America/Chicago."
    for field in fields_of(Display).values():
        yield _setting(names.DISPLAY, field, draft.get("display") or {}, units)


def _setting(prefix: str, field: Field, block: Mapping[str, Any], units: Units) -> tuple[object, ...]:
    column = field.column
    unit, (value,) = _shown(column, [block.get(field.name)], units)
    choices = [*column.choices.values(), *["a number of hours"] * (column.holds == "choice_or_number")]
    return (
        prefix + with_unit(column.label, unit),
        value,
        column.help + f" One of: {'; '.join(choices)}." * bool(choices),
    )


def _shown(column: Column, cells: list[Any], units: Units) -> tuple[str, list[object]]:
    """The unit and the cells. A column stays in hours if one of its numbers would not come back exactly."""
    if column.holds == "moment":
        return "" if units.clock else "h", [_dated(cell) for cell in cells]
    if column.choices:
        return units.label(column.unit), [column.choices.get(str(cell), cell) for cell in cells]
    factor = units.factor(column.unit)
    numbers = {cell for cell in cells if type(cell) in (int, float) and abs(cell) < 1e100} if factor != 1 else set()
    scaled = {number: tidy(number * factor) for number in numbers}
    if any(tidy(shown / factor) != number for number, shown in scaled.items()):
        return Units(Display(currency=units.display.currency)).label(column.unit), cells
    return units.label(column.unit), [scaled.get(cell, cell) if type(cell) in (int, float) else cell for cell in cells]


def _choices(column: Column) -> list[str]:
    # A drop-down list cannot hold a comma, so such a choice goes by its name in files.
    labels = [value if "," in label else label for value, label in column.choices.items()]
    return ["yes", "no"] if column.holds == "flag" else labels


def _dated(cell: object) -> object:
    with suppress(ValueError):
        return parse_moment(cell) if isinstance(cell, str) else cell
    return cell


def _day_list(days: object) -> object:
    return ", ".join(str(day).capitalize() for day in days) if isinstance(days, list) else days
