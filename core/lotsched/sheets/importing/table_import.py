"""One sheet into one table."""

from dataclasses import replace
from itertools import compress

from lotsched.plan import PlanError, refusal
from lotsched.plan.names import NAME_COLUMNS, names_in
from lotsched.plan.wording import counted, did_you_mean, listed, quoted
from lotsched.sheets.files.book import Book
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_checks import check_columns, note_unused
from lotsched.sheets.importing.double_counts import warn_of_double_counts
from lotsched.sheets.importing.header_search import find_layout
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.merging import Earlier, merged
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.product_sheet import new_machines, split_routings
from lotsched.sheets.importing.records import Record, Records, joined
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.rows import read_rows
from lotsched.sheets.importing.target import Target, table_named

_MOST_SUGGESTIONS = 5


def find_sheet(book: Book, target: Target, choices: Choices, *, is_refresh: bool) -> Sheet:
    """The chosen one, the one that is named for the table, or the only one that fits. Raises `OpenChoice`."""
    if choices.sheet:
        # An export's only sheet is often named after its date.
        is_renamed = is_refresh and len(book.shown) == 1
        try:
            return book.sheet(book.shown[0] if is_renamed else choices.sheet)
        except PlanError as error:
            raise OpenChoice(str(error), "sheet") from None
    named = [name for name in book.shown if table_named(target.draft, name) is target.table]
    own = [name for name in named if name.strip().casefold() == target.table.label.casefold()]
    sheets = [sheet for name in own or named or book.shown if (sheet := book.sheet(name)).rows]
    if len(sheets) < 2:
        return sheets[0] if sheets else book.sheet((named or book.shown)[0])
    fits = {sheet: find_layout(sheet, target, replace(choices, header_row=None)).fit(target) for sheet in sheets}
    whole = [sheet for sheet in sheets if fits[sheet][0] > 1] or [sheet for sheet in sheets if fits[sheet][0]]
    if len(whole) > 1:
        names = listed([quoted(sheet.name) for sheet in whole], "or")
        raise OpenChoice(f"{target.table.label} could be on the sheet {names}. Choose the sheet.", "sheet")
    return max(sheets, key=fits.__getitem__)


def lay_out(outcome: Outcome, sheet: Sheet, target: Target, choices: Choices) -> Layout:
    """Raises `PlanError`."""
    if not sheet.rows:
        raise refusal("There is nothing to import: all the cells are empty. Choose another file or sheet.")
    layout = outcome.layout = find_layout(sheet, target, choices)
    outcome.report.titles = layout.titles
    for note in sheet.notes:
        outcome.report.note(note)
    if layout.drop_partial_routings(target):
        outcome.report.note('A product sheet fills Routings only if it has a "Machine" column, and a rate or a time.')
    return layout


def read_table(
    outcome: Outcome, sheet: Sheet, layout: Layout, target: Target, choices: Choices, earlier: Earlier | None
) -> None:
    """Adds the rows and the changes to the outcome. Raises `PlanError` where there is no going on."""
    report = outcome.report
    check_columns(sheet, layout, target, choices, report)
    if report.refused:
        return
    records = read_rows(outcome, sheet, layout, target, choices)
    note_unused(sheet, layout, target, [each.column for each in outcome.filters if each.taken != each.values], report)
    if choices.merges and NAME_COLUMNS.get(target.table.name) == (target.table.name, "name"):
        records = _with_new_names_settled(records, target, choices, report)
    parts = [records]
    if target.routings and layout.has_run_times:
        parts = list(split_routings(records, target.routings, report))
        outcome.add_rows(target.draft, "machines", new_machines(parts[1], target, report))
    for part in parts:
        name = part.table.name
        own_work, old = _split_own_work(part, target.draft.get(name) or [])
        outcome.records[name] = part
        if choices.merges:
            syncs = choices.mode == "sync" and part is parts[0]
            outcome.changes[name] = merged(part, old, report, syncs=syncs, earlier=earlier)
        else:
            kept = old * (choices.mode == "append")
            outcome.changes[name] = joined(part, kept, report, fills_in=bool(layout.matrix))
        if own_work:
            outcome.changes[name] = [*own_work, *outcome.changes[name]]
            report.note(f"Receipts keeps the plant's own work in progress: {counted(len(own_work), 'row')}.")
        if old and choices.mode == "replace":
            _warn_of_losses(part, old, report)
    if report.refused:
        outcome.changes.clear()
    else:
        warn_of_double_counts(parts[0], target, earlier, report)


def _split_own_work(records: Records, old: list[Record]) -> tuple[list[Record], list[Record]]:
    """A roll forward puts work in progress among the receipts, and a list of purchases knows nothing of that."""
    if records.table.name != "receipts" or not records.columns.keys().isdisjoint(("run", "step")):
        return [], list(old)
    is_own = [row.get("run") is not None or row.get("step") is not None for row in old]
    return list(compress(old, is_own)), [row for row, own in zip(old, is_own, strict=True) if not own]


def _with_new_names_settled(records: Records, target: Target, choices: Choices, report: Report) -> Records:
    """A stock list may name much that is not planned here, or misspell what is."""
    known = dict.fromkeys(names_in(target.draft, [target.table.name]))
    new = list(dict.fromkeys(row["name"] for row in records.rows if "name" in row and row["name"] not in known))
    if not new or not known or report.refused:
        return records
    names = listed([quoted(name) for name in new], most=20)
    if choices.unknown != "skip":
        absent = known.keys() - {row.get("name") for row in records.rows}
        hint = next(filter(None, (did_you_mean(name, absent) for name in new[:_MOST_SUGGESTIONS])), "")
        report.warn(f"New in {target.table.label}: {names}.{hint}", None, "unknown")
        return records
    report.warn(f"{counted(len(new), 'name')} left out, which the plan does not have: {names}.", None, "unknown")
    kept = [index for index, row in enumerate(records.rows) if row["name"] in known]
    return replace(records, rows=[records.rows[at] for at in kept], numbers=[records.numbers[at] for at in kept])


def _warn_of_losses(records: Records, old: list[Record], report: Report) -> None:
    table = records.table
    if not records.rows:
        report.warn(f"There are no rows to import, so {table.label} becomes empty.")
        return
    given = {name for row in records.rows for name in row}
    if lost := [
        f'"{field.column.label}"'
        for name, field in table.fields.items()
        if name not in given and any(row.get(name) not in (None, "", field.default) for row in old)
    ]:
        report.warn(
            f"The file has nothing for {listed(lost, 'or')}, so {table.label} loses those values. "
            "To keep them, update the table instead of replacing it."
        )
