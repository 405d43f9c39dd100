"""Finds the row that holds a sheet's headers, and the field of each column."""

import re
from collections.abc import Iterator

from lotsched.plan import refusal
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_at, cell_text, column_letters
from lotsched.sheets.importing.choices import IGNORE, Choices
from lotsched.sheets.importing.headers import is_unit
from lotsched.sheets.importing.layout import Layout, known_below
from lotsched.sheets.importing.matrices import MATRICES, try_matrix
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.target import Target

ROWS_SEARCHED = 60


def find_layout(sheet: Sheet, target: Target, choices: Choices) -> Layout:
    """Raises `PlanError` for a choice that makes no sense here."""
    if choices.header_row == 0:
        width = max(map(len, sheet.rows[:ROWS_SEARCHED]))
        return _as_list(Layout(0, 0, [None] * width, [""] * width), sheet, target, choices)
    positions = list(range(min(len(sheet.rows), ROWS_SEARCHED)))
    if choices.header_row is not None:
        if choices.header_row not in sheet.numbers:
            raise refusal(f"Row {choices.header_row} is empty. Choose the row that holds the headers.")
        positions = [sheet.numbers.index(choices.header_row)]
    layouts = [_with_headers_at(position, sheet, target, choices) for position in positions]
    if target.table.name in MATRICES and not any(layout.columns and not layout.missing(target) for layout in layouts):
        for layout in layouts:
            try_matrix(layout, sheet, target, choices)
    return max(layouts, key=lambda layout: layout.fit(target))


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
    return _as_list(layout, sheet, target, choices)


def _as_list(layout: Layout, sheet: Sheet, target: Target, choices: Choices) -> Layout:
    chosen = dict(_chosen_columns(layout.titles, choices))
    meanings = {}
    for column, title in enumerate(layout.titles):
        choice = chosen.get(column)
        if choice in (IGNORE, ""):
            layout.ignored.add(column)
        elif meaning := target.vocabulary.chosen(choice, title) if choice else target.vocabulary.meaning(title):
            meanings[column] = meaning
        elif choice:
            fields = listed([*target.fields, IGNORE], "or", 30)
            raise refusal(f"{target.table.label} has no column {quoted(choice)}. Use {fields}.")

    def doubt(column: int) -> tuple[bool, int, int]:
        meaning = meanings[column]
        has_rival = sum(other.field is meaning.field for other in meanings.values()) > 1
        known = known_below(layout, sheet, target, column, meaning.field.name) if has_rival else 0
        return meaning.rank >= 0, -known, meaning.rank

    for column in sorted(meanings, key=doubt):
        meaning, first = meanings[column], layout.column_of(meanings[column].field.name)
        if first is None:
            layout.columns[column] = meaning
        elif meaning.field.column.holds == "moment" and _holds_times(layout, sheet, column):
            layout.times[first] = column
        else:
            layout.rivals[column] = meaning
    layout.columns = dict(sorted(layout.columns.items()))
    return layout


def _holds_times(layout: Layout, sheet: Sheet, column: int) -> bool:
    cells = (cell_at(row, column) for row in sheet.rows[layout.body :])
    return bool(re.match(r"\d\d?:\d\d", cell_text(next((cell for cell in cells if cell is not None), None))))


def _chosen_columns(titles: list[str], choices: Choices) -> Iterator[tuple[int, str]]:
    for key, choice in choices.columns.items():
        yield from ((column, choice) for column in columns_called(key, titles))


def columns_called(key: str, titles: list[str]) -> list[int]:
    """By header, or else by letters."""
    named = [column for column, title in enumerate(titles) if title and folded(title) == folded(key)]
    return named or [column for column in range(len(titles)) if column_letters(column) == key.upper()]
