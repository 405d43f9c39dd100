"""What there is to say about a sheet's columns, before any cell is read."""

import re
from difflib import get_close_matches

from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_at, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_search import columns_called
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.target import Target


def check_columns(sheet: Sheet, layout: Layout, target: Target, choices: Choices, report: Report) -> None:
    for key in choices.columns:
        if not columns_called(key, layout.titles):
            hint = did_you_mean(key, layout.titles) or " Give its header or its letter."
            report.refuse(f"There is no column {quoted(key)}.{hint}", Spot(layout.header), "columns")
    spare = [layout.titles[column] for column in _unused(layout)]
    for name in layout.missing(target):
        label = target.fields[name].column.label
        if (only := target.only_name(name)) and layout.columns:
            report.note(f'There is no column for "{label}", so every row is for {quoted(only)}.')
            continue
        found = f" The other headers are {listed([quoted(title) for title in spare])}." if spare else ""
        message = (
            f'No column was found for "{label}".{did_you_mean(label, spare) or found} Choose it, or rename its header.'
        )
        report.refuse(message, Spot(layout.header), "columns")
    for column, rival in layout.rivals.items():
        if (used := layout.column_of(rival.field.name)) is None:
            continue
        both = f'This and {report.title(used)} could both be "{rival.field.column.label}".'
        differ = any(cell_at(row, used) != cell_at(row, column) for row in sheet.rows[layout.body :])
        if differ and layout.columns[used].rank == rival.rank:
            report.refuse(f"{both} Choose which to ignore.", Spot(layout.header, column), "columns")
        elif differ:
            report.warn(f"{both} This one was ignored.", Spot(layout.header, column))


def note_unused(layout: Layout, target: Target, report: Report) -> None:
    """A header that is nearly a field's is probably misspelt, and its numbers would be missed."""
    titles = {column: layout.titles[column] for column in _unused(layout)}
    if titles:
        report.note(f"Columns that were not used: {listed([quoted(title) for title in titles.values()], most=12)}.")
    for column, title in titles.items() if layout.matrix else ():
        if re.search("due|backlog|late", title, re.IGNORECASE):
            report.warn("This column was not used. To import it, give it a date.", Spot(layout.header, column))
    labels = [field.column.label for name, field in target.fields.items() if layout.column_of(name) is None]
    for column, title in titles.items() if not layout.matrix else ():
        if near := get_close_matches(title[:100].partition("(")[0].strip().capitalize(), labels, 1, cutoff=0.8):
            report.warn(f'This column was not used. Did you mean "{near[0]}"?', Spot(layout.header, column))


def check_widths(sheet: Sheet, layout: Layout, positions: list[int], report: Report) -> None:
    """In a text file, a separator inside a cell without quotes, as in 1,200, shifts all that follows."""
    if not sheet.separator or not layout.header:
        return
    width = sheet.widths[sheet.numbers.index(layout.header)]
    for position in positions:
        if len(row := sheet.rows[position]) > width and row[width] is not None:
            message = (
                f"{quoted(cell_text(row[width]))} lies beyond the last header, so a cell before it may have been split "
                f"at a {quoted(sheet.separator)}. Put that cell in quotes, or give this column a header."
            )
            report.refuse(message, Spot(sheet.numbers[position], width))


def _unused(layout: Layout) -> list[int]:
    used = {
        *layout.columns,
        *layout.rivals,
        *layout.times.values(),
        *layout.ignored,
        *(layout.matrix.columns if layout.matrix else ()),
    }
    return [column for column, title in enumerate(layout.titles) if title and column not in used]
