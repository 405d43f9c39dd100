"""Finds the row that holds a sheet's headers, and the field of each column."""

from lotsched.plan import refusal
from lotsched.sheets.files.grid import Sheet, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_choice import as_list
from lotsched.sheets.importing.content import holds_dates, holds_numbers
from lotsched.sheets.importing.headers import VAGUE, is_unit
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.matrices import MATRICES, try_matrix
from lotsched.sheets.importing.stacked_headers import stacked_layout
from lotsched.sheets.importing.target import Target

ROWS_SEARCHED = 60
_COLUMNS_COMPARED = 40


def find_layout(sheet: Sheet, target: Target, choices: Choices) -> Layout:
    """Raises `PlanError` for a choice that makes no sense here."""
    if choices.header_row == 0:
        return _without_headers(sheet, target, choices)
    positions = list(range(min(len(sheet.rows), ROWS_SEARCHED)))
    if choices.header_row is not None:
        if choices.header_row not in sheet.numbers:
            raise refusal(f"Row {choices.header_row} is empty. Choose the row that holds the headers.")
        positions = [sheet.numbers.index(choices.header_row)]
    layouts = [_with_headers_at(position, sheet, target, choices) for position in _candidates(sheet, positions)]
    if target.table.name in MATRICES and not any(_is_whole_list(layout, target) for layout in layouts):
        for layout in layouts:
            try_matrix(layout, sheet, target, choices)
    # The last row of some other list may read "no", as a header "No." does.
    layouts = [layout for layout in layouts if layout is layouts[0] or not _is_stray_word(layout, sheet)]
    best = max(layouts, key=lambda layout: layout.fit(target))
    # The best single row is one of the two.
    at = sheet.numbers.index(best.header)
    for position in (position for position in (at, at + 1) if position in positions):
        if (stacked := stacked_layout(position, sheet, target, choices)) and _is_better(stacked, best, target):
            best = stacked
    if choices.header_row is None and _is_data(best, sheet, target):
        return _without_headers(sheet, target, choices)
    return best


def _candidates(sheet: Sheet, positions: list[int]) -> list[int]:
    """A row that is laid out like the two above it, with figures in the same columns, is one more row of data."""

    def figures(position: int) -> list[int]:
        return [at for at, cell in enumerate(sheet.rows[position][:_COLUMNS_COMPARED]) if cell_text(cell)[:1].isdigit()]

    return [
        at for at in positions if at < 3 or not figures(at) or not figures(at) == figures(at - 1) == figures(at - 2)
    ] or positions


def _is_stray_word(layout: Layout, sheet: Sheet) -> bool:
    return layout.body == len(sheet.rows) and all(meaning.rank >= VAGUE for meaning in layout.columns.values())


def _is_whole_list(layout: Layout, target: Target) -> bool:
    """Where few columns are needed, as in an update, the corner of a matrix would pass as a list."""
    side, across, values = MATRICES[target.table.name]
    if side not in target.fields:
        return bool(layout.columns_of(across) and layout.columns_of(*values))
    has_axes = bool(layout.columns_of(across, "reference")) or not target.updates
    return bool(layout.columns) and not layout.missing(target) and has_axes


def _is_better(stacked: Layout, single: Layout, target: Target) -> bool:
    grade, size, _ = stacked.fit(target)
    return grade > 0 and (stacked.matrix is not None or (grade, size) >= single.fit(target)[:2])


def _is_data(best: Layout, sheet: Sheet, target: Target) -> bool:
    """Whether the sheet begins with a row of data, and no row is plainly one of headers."""
    names = [target.names_for(target.fields[name]) for name in target.required]
    first = [cell for cell in sheet.rows[0] if cell is not None]
    has_name = any(cell_text(cell) in known for cell in first for known in names)
    has_figure = any(holds_numbers([cell]) or holds_dates([cell]) for cell in first)
    is_unexplained = all(meaning.rank < 0 for meaning in best.columns.values()) and not best.matrix
    return has_name and (has_figure or len(first) == 1) and (best.fit(target)[0] == 0 or is_unexplained)


def _without_headers(sheet: Sheet, target: Target, choices: Choices) -> Layout:
    width = max(map(len, sheet.rows[:ROWS_SEARCHED]))
    return as_list(Layout(0, 0, [None] * width, [""] * width), sheet, target, choices)


def _with_headers_at(position: int, sheet: Sheet, target: Target, choices: Choices) -> Layout:
    cells = sheet.rows[position]
    titles = [" ".join(cell_text(cell).split()) for cell in cells]
    layout = Layout(sheet.numbers[position], position + 1, cells, titles)
    below = sheet.rows[position + 1] if position + 1 < len(sheet.rows) else []
    if below and below[0] is None and all(cell in (None, "-") or is_unit(cell_text(cell)) for cell in below):
        # The units stand in a row of their own.
        layout.body += 1
        for column, cell in enumerate(below[: len(titles)]):
            titles[column] += f" ({cell_text(cell).strip('()[]')})" if cell not in (None, "-") else ""
    return as_list(layout, sheet, target, choices)
