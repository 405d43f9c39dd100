"""What there is to say about a sheet's columns, before any cell is read."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_at, cell_text, column_letters
from lotsched.sheets.importing import content
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_choice import columns_called, standing
from lotsched.sheets.importing.header_dates import days_meant
from lotsched.sheets.importing.header_units import PERIODS
from lotsched.sheets.importing.headers import CHOSEN, VAGUE, is_other_header
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.phrases import is_among, mentions
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.words.headers import MONEY_WORDS, MOVEMENTS, NOT_ON_HAND, OPEN_WORDS, STOCK_WORDS
from lotsched.sheets.numbers import readings


def check_columns(sheet: Sheet, layout: Layout, target: Target, choices: Choices, report: Report) -> None:
    for key in choices.columns:
        if not columns_called(key, layout.titles):
            hint = did_you_mean(key, layout.titles) or " Give its header or its letter."
            report.refuse(f"There is no column {quoted(key)}.{hint}", Spot(layout.header), "columns")
    _check_missing(layout, target, report)
    _check_rivals(sheet, layout, target, report)
    _check_vague(sheet, layout, report)
    _check_stock(sheet, layout, target, report)
    _check_open(sheet, layout, target, report)
    _check_base(sheet, layout, report)
    _check_steps(sheet, layout, target, report)
    _check_time_units(layout, target, report)
    for column, assumption in layout.assumed.items():
        if column in layout.columns:
            report.warn(assumption, Spot(layout.header, column))


def _check_missing(layout: Layout, target: Target, report: Report) -> None:
    spare = [layout.titles[column] for column in layout.unused if layout.titles[column]]
    if not layout.columns and not layout.matrix and not target.required:
        report.refuse(f"No column was found for {target.table.label}. Choose them.", Spot(layout.header), "columns")
    for name in layout.missing(target):
        label = target.fields[name].column.label
        if (only := target.only_name(name)) and layout.columns:
            report.note(f'There is no column for "{label}", so every row is for {quoted(only)}.')
            continue
        found = f" The other headers are {listed([quoted(title) for title in spare])}." if spare else ""
        remedy = "Choose it, or rename its header." if layout.header else "Choose it, or add a row of headers."
        message = f'No column was found for "{label}".{did_you_mean(label, spare) or found} {remedy}'
        report.refuse(message, Spot(layout.header), "columns")


def _check_rivals(sheet: Sheet, layout: Layout, target: Target, report: Report) -> None:
    for column, rival in layout.rivals.items():
        used, declared = layout.column_of(rival.field.name), rival.field.column
        if used is None or all(cell_at(row, used) == cell_at(row, column) for row in sheet.rows[layout.body :]):
            continue
        if rival.field.name == "quantity" and layout.columns_of("open_quantity"):
            continue
        both = f'This and {report.title(used)} could both be "{declared.label}".'
        is_tie = standing(layout, sheet, target, used, layout.columns[used]) == standing(
            layout, sheet, target, column, rival
        )
        if is_tie and not declared.is_label:
            report.refuse(f"{both} Choose which to ignore.", Spot(layout.header, column), "columns")
        elif declared.holds == "text":
            report.note(f"{both} This one was ignored.", column)
        else:
            report.warn(f"{both} This one was ignored.", Spot(layout.header, column))


def _check_vague(sheet: Sheet, layout: Layout, report: Report) -> None:
    """ "Date" or "Amount" is taken only if no column with an unknown header could be meant instead."""
    for used, meaning in layout.columns.items():
        name, cells = meaning.field.name, layout.sample(sheet, used)
        if meaning.rank < VAGUE or name not in ("due", "quantity", "opening_stock") or layout.matrix:
            continue
        if name == "quantity" and layout.columns_of("open_quantity"):
            continue
        test = content.holds_dates if name == "due" else content.holds_numbers
        for column in layout.unused:
            title, others = layout.titles[column], layout.sample(sheet, column)
            is_known = (
                is_other_header(title)
                or content.holds_money(others)
                or (name == "opening_stock" and mentions(title, NOT_ON_HAND))
            )
            if test(others) and others != cells and not is_known:
                message = f'This and {report.title(used)} could both be "{meaning.field.column.label}". Choose one.'
                report.refuse(message, Spot(layout.header, column), "columns")


def _check_stock(sheet: Sheet, layout: Layout, target: Target, report: Report) -> None:
    """Stock that is missed becomes 0, so a column that may be it is asked about."""
    if "opening_stock" not in target.fields:
        return
    closing = layout.column_of("closing_stock")
    is_ledger = any(is_among(layout.titles[column], MOVEMENTS) for column in layout.unused)
    if is_ledger and closing is not None and layout.columns[closing].rank != CHOSEN:
        message = (
            'In a list of stock movements, this is the stock on hand now. Choose "Opening stock" for it, or ignore it.'
        )
        report.refuse(message, Spot(layout.header, closing), "columns")
    elif closing is not None and layout.columns[closing].rank != CHOSEN and not layout.columns_of("opening_stock"):
        message = (
            'This was taken for the stock to have when the plan ends. If it is on hand now, choose "Opening stock".'
        )
        report.warn(message, Spot(layout.header, closing))
    for column in layout.unused if not layout.columns_of("opening_stock", "more_stock") else ():
        title = layout.titles[column]
        may_be_stock = (
            not title or days_meant(title) or (mentions(title, STOCK_WORDS) and not mentions(title, NOT_ON_HAND))
        )
        if may_be_stock and content.holds_numbers(layout.sample(sheet, column)):
            message = "This may be the stock on hand. Choose what it holds, or ignore it."
            report.refuse(message, Spot(layout.header, column), "columns")
            return


def _check_open(sheet: Sheet, layout: Layout, target: Target, report: Report) -> None:
    """As for "% delivered" or "Cancelled qty"."""
    quantities = [layout.columns[column] for column in layout.columns_of("quantity")]
    if not target.holds_orders or layout.columns_of("open_quantity") or any(each.rank == CHOSEN for each in quantities):
        return
    for column in layout.unused if quantities else ():
        title, cells = layout.titles[column], layout.sample(sheet, column)
        has_figures = any(any(readings(cell_text(cell).rstrip(" %")).values()) for cell in cells)
        if mentions(title, OPEN_WORDS) and not mentions(title, MONEY_WORDS) and has_figures:
            message = "This seems to change what is still open. Import a column with the open quantity, or ignore this."
            report.refuse(message, Spot(layout.header, column), "columns")


def _check_base(sheet: Sheet, layout: Layout, report: Report) -> None:
    if layout.columns_of("component", "run_time") and not layout.columns_of("base_quantity", "batch_size"):
        for column in layout.unused:
            figures = {cell_text(cell).replace(",", "").replace(".", "") for cell in layout.sample(sheet, column)}
            is_round = bool(figures - {"1"}) and figures <= {"1", "100", "1000", "10000"}
            if (
                is_round
                and not is_other_header(layout.titles[column])
                and not mentions(layout.titles[column], "percent")
            ):
                message = 'This looks like the quantity that the figures are for. Choose "Base quantity", or ignore it.'
                report.refuse(message, Spot(layout.header, column), "columns")


def _check_steps(sheet: Sheet, layout: Layout, target: Target, report: Report) -> None:
    """Operations under an unknown header would become a choice of machines."""
    names = layout.columns_of("product", "name")
    if (
        "operation" not in target.fields
        or not names
        or not layout.has_run_times
        or layout.columns_of("step", "operation")
    ):
        return
    products = layout.sample(sheet, names[0])
    for column in (
        layout.unused if len(set(products)) < len(layout.sample(sheet, layout.column_of("machine") or 0)) else ()
    ):
        numbers = [readings(cell_text(cell)).get(".") for cell in layout.sample(sheet, column)]
        if {10, 20} <= set(numbers) and numbers[0] == 10 and all(number and number % 5 == 0 for number in numbers):
            message = 'This looks like the numbers of operations. Choose "Step" for it, or ignore it.'
            report.refuse(message, Spot(layout.header, column), "columns")
        elif numbers[:2] == [1, 2]:
            message = (
                'The machines of a product were taken as a choice. If this numbers its steps, choose "Step" for it.'
            )
            report.warn(message, Spot(layout.header, column))


def _check_time_units(layout: Layout, target: Target, report: Report) -> None:
    run, setup = layout.column_of("run_time"), layout.column_of("setup_hours")
    if run is None or setup is None or setup in layout.time_units or layout.columns[setup].unit:
        return
    if "hour" not in (PERIODS.get(word) for word in layout.columns[run].unit):
        shown = target.units.label(layout.columns[setup].field.column.unit)
        message = f"The header names no unit, so it was read as the plan shows it: {shown}. Check that."
        report.warn(message, Spot(layout.header, setup))


def note_unused(sheet: Sheet, layout: Layout, target: Target, filtering: Collection[int], report: Report) -> None:
    """Every column of numbers that is left out is named, since it may be the one that matters."""
    unused = [column for column in layout.unused if column not in filtering]
    samples = {column: cells for column in unused if (cells := layout.sample(sheet, column)) or layout.titles[column]}
    titles = {column: layout.titles[column] for column in samples}
    numeric = [column for column, cells in samples.items() if content.holds_numbers(cells)]
    doubtful = [column for column in numeric if not is_other_header(titles[column])]

    def names(columns: list[int]) -> str:
        return listed([quoted(titles[at]) if titles[at] else column_letters(at) for at in columns], most=len(columns))

    if doubtful:
        report.warn(f"Columns of numbers that were not used: {names(doubtful)}.")
    if others := [column for column in titles if column not in doubtful]:
        report.note(f"Columns that were not used: {names(others)}.")
    for column, title in titles.items() if layout.matrix else ():
        if re.search("due|backlog|late", title, re.IGNORECASE):
            report.warn("This column was not used. To import it, give it a date.", Spot(layout.header, column))
    # A header that is nearly a field's is probably misspelt.
    labels = [field.column.label for name, field in target.table.fields.items() if layout.column_of(name) is None]
    for column, title in titles.items() if not layout.matrix else ():
        if near := get_close_matches(title[:100].partition("(")[0].strip().capitalize(), labels, 1, cutoff=0.8):
            report.warn(f'This column was not used. Did you mean "{near[0]}"?', Spot(layout.header, column))


def check_widths(sheet: Sheet, layout: Layout, positions: list[int], report: Report) -> None:
    """In a text file, a separator inside a cell without quotes, as in 1,200, shifts all that follows."""
    if not sheet.separator or not layout.header:
        return
    width = max(sheet.widths[sheet.numbers.index(layout.header)], len(layout.titles))
    for position in positions:
        if len(row := sheet.rows[position]) > width and row[width] is not None:
            message = (
                f"{quoted(cell_text(row[width]))} lies beyond the last header, so a cell before it may have been split "
                f"at a {quoted(sheet.separator)}. Put that cell in quotes, or give this column a header."
            )
            report.refuse(message, Spot(sheet.numbers[position], width))
