"""A whole plan from a workbook with a sheet for each table."""

from collections.abc import Mapping
from typing import Any

from lotsched.plan import KINDS, Draft, PlanError, migrated, refusal
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.book import Book
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.settings_sheets import SettingsReader, settings_sheets
from lotsched.sheets.importing.table_import import read_table
from lotsched.sheets.importing.target import Target, table_named

WHOLE_PLAN = "all"


def holds_a_plan(draft: Mapping[str, Any], book: Book) -> bool:
    tables = {table.name for name in book.shown if (table := table_named(draft, name))}
    return len(tables) + len(settings_sheets(book)) > 1


def import_plan(draft: Mapping[str, Any], book: Book, choices: Choices) -> Outcome:
    """What has no sheet stays as it is, unless the workbook holds another kind of plan."""
    outcome, draft = Outcome(Report()), migrated(draft)
    choices = Choices(date_order=choices.date_order, decimal_mark=choices.decimal_mark)
    try:
        new = SettingsReader(book, choices, outcome.report).applied_to(draft)
        if new["kind"] != draft["kind"] and draft.get("products"):
            outcome.report.sheet = ""
            outcome.report.warn("The workbook holds another kind of plan, so nothing of the old one is in the new one.")
        if not outcome.report.refused:
            new = _with_tables(new, book, choices, outcome)
        if not outcome.report.refused:
            outcome.changes = {name: new.get(name) for name in {**draft, **new} if new.get(name) != draft.get(name)}
    except PlanError as error:
        outcome.report.refuse(str(error))
    outcome.report.sheet = ""
    outcome.warn_of_what_is_left(draft)
    return outcome


def _with_tables(draft: Draft, book: Book, choices: Choices, outcome: Outcome) -> Draft:
    tables = KINDS[draft["kind"]].TABLES
    sheets: dict[str, str] = {}
    for name in book.shown:
        if (table := table_named(draft, name)) and sheets.setdefault(table.name, name) != name:
            raise refusal(f"{quoted(sheets[table.name])} and {quoted(name)} both hold {table.label}. Rename one.")
    if not sheets:
        labels = listed([table.label for table in tables], "or", len(tables))
        raise refusal(f"No sheet is named for a table. Name them {labels}, or import one table at a time.")
    if others := [name for name in book.shown if name not in {*sheets.values(), *settings_sheets(book).values()}]:
        outcome.report.note(f"Sheets that were not used: {listed([quoted(name) for name in others])}.")
    # Names must be known before they are used. A product sheet may name machines, and a machine a product.
    for name in dict.fromkeys(("stores", "machines", "products", *(table.name for table in tables))):
        # The product sheet may have filled the routings already.
        if name not in sheets or (name in outcome.records and len(book.sheet(sheets[name]).rows) < 2):
            continue
        known = draft
        if name == "machines" and "products" in sheets:
            ahead = _read(draft, "products", book.sheet(sheets["products"]), choices, Report())
            known = draft | {"products": ahead.changes.get("products")}
        step = _read(known, name, book.sheet(sheets[name]), choices, outcome.report)
        outcome.records |= step.records
        draft = draft | {table: rows for table, rows in step.changes.items() if rows or draft.get(table)}
        if outcome.report.refused and name == "products":
            break
    return draft


def _read(draft: Draft, table: str, sheet: Sheet, choices: Choices, report: Report) -> Outcome:
    step = Outcome(report)
    if sheet.rows:
        read_table(step, sheet, Target(draft, table), choices, names_sheet=True)
    return step
