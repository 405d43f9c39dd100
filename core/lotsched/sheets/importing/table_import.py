"""One sheet into one table."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from lotsched.plan import PlanError, migrated, refusal
from lotsched.plan.names import names_in
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.dates import date_readings
from lotsched.sheets.files.book import Book, open_book
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.body import data_positions
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_checks import check_columns, check_widths, note_unused
from lotsched.sheets.importing.header_search import find_layout
from lotsched.sheets.importing.headers import is_known_header
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.names import Names
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.product_sheet import new_machines, split_routings
from lotsched.sheets.importing.records import Records, joined
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.strips import unfold
from lotsched.sheets.importing.target import Target, table_named
from lotsched.sheets.importing.values import ValueReader


def open_for(draft: Mapping[str, Any], content: bytes | str, choices: Choices) -> Book:
    """Opens a file's content, or pasted text. Raises `PlanError`."""
    names = Names(names_in(draft, ("products", "machines", "families")))
    return open_book(content, partial(_may_head_a_column, names), names.exact, choices.encoding, choices.separator)


def import_table(draft: Mapping[str, Any], table: str, book: Book, choices: Choices) -> Outcome:
    outcome = Outcome(Report())
    try:
        target = Target(migrated(draft), table)
        outcome.sheet = book.sheet(choices.sheet) if choices.sheet else _sheet_for(book, target, choices)
        read_table(outcome, outcome.sheet, target, choices, names_sheet=len(book.names) > 1)
    except PlanError as error:
        outcome.report.refuse(str(error))
    except OpenChoice as choice:
        outcome.report.refuse(str(choice), remedy=choice.remedy)
    outcome.warn_of_what_is_left(draft)
    return outcome


def read_table(outcome: Outcome, sheet: Sheet, target: Target, choices: Choices, *, names_sheet: bool) -> None:
    """Adds to the outcome. Raises `PlanError` where there is no going on."""
    report = outcome.report
    report.sheet, errors_before = sheet.name if names_sheet else "", report.errors
    if not sheet.rows:
        raise refusal("There is nothing to import: all the cells are empty. Choose another file or sheet.")
    layout = outcome.layout = find_layout(sheet, target, choices)
    report.titles = layout.titles
    for note in sheet.notes:
        report.note(note)
    _drop_partial_routings(layout, target, report)
    check_columns(sheet, layout, target, choices, report)
    if report.errors > errors_before:
        return
    note_unused(layout, target, report)
    records = _read_records(sheet, layout, target, choices, report)
    parts = [records]
    if target.routings and layout.has_run_times:
        parts = list(split_routings(records, target.routings, report))
        if added := new_machines(parts[1], target, report):
            outcome.changes["machines"] = [*(target.draft.get("machines") or ()), *added]
    for part in parts:
        if part.table.name == "routings" and not layout.matrix:
            _refuse_untimed(part, report)
        old = list(target.draft.get(part.table.name) or ())
        outcome.records[part.table.name] = part
        outcome.changes[part.table.name] = joined(part, old * choices.append, report, fills_in=bool(layout.matrix))
        if old and not choices.append:
            _warn_of_losses(part, old, report)
    if report.refused:
        outcome.changes.clear()


def _may_head_a_column(names: Names, text: str) -> bool:
    return is_known_header(text) or text.strip() in names or bool(date_readings(text))


def _sheet_for(book: Book, target: Target, choices: Choices) -> Sheet:
    named = [name for name in book.shown if table_named(target.draft, name) is target.table]
    sheets = [sheet for name in named or book.shown if (sheet := book.sheet(name)).rows]
    if len(sheets) < 2:
        return sheets[0] if sheets else book.sheet((named or book.shown)[0])
    fits = {sheet: find_layout(sheet, target, replace(choices, header_row=None)).fit(target) for sheet in sheets}
    whole = [sheet for sheet in sheets if fits[sheet][0] > 1] or [sheet for sheet in sheets if fits[sheet][0]]
    if len(whole) > 1:
        names = listed([quoted(sheet.name) for sheet in whole], "or")
        raise OpenChoice(f"{target.table.label} could be on the sheet {names}. Choose the sheet.", "sheet")
    return max(sheets, key=fits.__getitem__)


def _drop_partial_routings(layout: Layout, target: Target, report: Report) -> None:
    extra = [column for column, meaning in layout.columns.items() if meaning.field.name not in target.table.fields]
    has_machine = layout.column_of("machine") is not None or target.only_name("machine") if extra else False
    if extra and not (has_machine and layout.has_run_times):
        report.note('A product sheet fills Routings only if it has a "Machine" column, and a rate or a batch time.')
        layout.columns = {column: meaning for column, meaning in layout.columns.items() if column not in extra}


def _read_records(sheet: Sheet, layout: Layout, target: Target, choices: Choices, report: Report) -> Records:
    positions = data_positions(sheet, layout, target, report)
    check_widths(sheet, layout, positions, report)
    numbers, strips = unfold(sheet, layout, target, positions)
    reader = ValueReader(strips, target, choices, sheet.separator, report)
    by_name = {strip.field.name: strip for strip in strips}
    columns: dict[str, list[object]] = {}
    for name, field in target.fields.items():
        if strip := by_name.get(name):
            known = None
            if field.column.refers_to == (target.table.name,):
                kept = names_in(target.draft, [target.table.name]) * choices.append
                known = Names([*kept, *map(str, columns["name"])])
            columns[name] = reader.read(strip, known)
        elif name in target.required:
            columns[name] = [target.only_name(name)] * len(numbers)
    if target.routings and layout.has_run_times and "machine" not in columns:
        times = zip(*(columns[name] for name in ("rate", "batch_hours") if name in columns), strict=True)
        columns["machine"] = [target.only_name("machine") if any(cells) else None for cells in times]
    rows = [
        {name: cell for name, cell in zip(columns, cells, strict=False) if cell is not None}
        for cells in zip(*columns.values(), strict=True)
    ]
    return Records(target.table, rows, numbers, {name: layout.column_of(name) for name in columns}, report.sheet)


def _refuse_untimed(routings: Records, report: Report) -> None:
    for index, row in enumerate(routings.rows):
        if "rate" not in row and "batch_hours" not in row:
            message = '"Rate" is empty. Fill it in, give a batch size and a batch time, or remove the routing.'
            report.refuse(message, routings.spot(index, "rate"))


def _warn_of_losses(records: Records, old: list[dict[str, Any]], report: Report) -> None:
    table = records.table
    if not records.rows:
        report.warn(f"There are no rows under the headers, so {table.label} becomes empty.")
    elif lost := [
        f'"{field.column.label}"'
        for name, field in table.fields.items()
        if name not in records.columns and any(row.get(name) not in (None, "", field.default) for row in old)
    ]:
        report.warn(f"The file has no column for {listed(lost, 'or')}, so {table.label} loses those values.")
