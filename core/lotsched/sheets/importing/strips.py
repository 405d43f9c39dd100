"""Unfolds a list or a matrix into one strip of cells for each field."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from lotsched.plan import refusal
from lotsched.plan.columns import Field
from lotsched.plan.limits import MAX_ROWS
from lotsched.sheets.dates import parse_month
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.layout import Layout, Matrix
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.report import Spot
from lotsched.sheets.importing.target import Target
from lotsched.sheets.numbers import readings

DASHES = frozenset({"-", "--", "–", "—"})
_NOTHING = DASHES | {"n/a", "N/A", "n.a."}
_SUMMARY = re.compile(r"total|\bsum|gesamt|average|\bavg", re.IGNORECASE)


@dataclass(eq=False)
class Strip:
    """A field's cell for each row to be made. `spot` finds one in the sheet, and `header` the place of its unit."""

    field: Field
    cells: list[Cell]
    spot: Callable[[int], Spot]
    header: Spot
    unit: tuple[str, ...] = ()

    @cached_property
    def distinct(self) -> dict[Cell, None]:
        return dict.fromkeys(self.cells)


def unfold(sheet: Sheet, layout: Layout, target: Target, positions: list[int]) -> tuple[list[int], list[Strip]]:
    """The sheet's row number for each row to be made, and the strips."""
    matrix = layout.matrix
    columns: list[int] = []
    if matrix:
        _take_in_misspelt(matrix, sheet, layout, positions)
        positions, columns = _filled_cells(matrix, sheet, layout, positions)
    numbers, rows = (
        [sheet.numbers[position] for position in positions],
        [sheet.rows[position] for position in positions],
    )

    def down(column: int) -> Callable[[int], Spot]:
        return lambda index: Spot(numbers[index], column)

    def cells_of(column: int) -> list[Cell]:
        cells = [row[column] if column < len(row) else None for row in rows]
        if (times := layout.times.get(column)) is None:
            return cells
        return [_at_time(day, cell_at(row, times)) for day, row in zip(cells, rows, strict=True)]

    strips = [
        Strip(field, cells_of(column), down(column), Spot(layout.header, column), unit)
        for column, (field, _, unit) in layout.columns.items()
    ]
    if matrix:
        across, corner = target.fields[matrix.across], Spot(layout.header, layout.column_of(matrix.side))
        tops = {column: _top(layout.cells[column], across) for column in matrix.columns}
        cells = [row[column] for row, column in zip(rows, columns, strict=True)]
        strips += [
            Strip(across, [tops[column] for column in columns], lambda at: Spot(layout.header, columns[at]), corner),
            Strip(matrix.cells.field, cells, lambda at: Spot(numbers[at], columns[at]), corner, matrix.cells.unit),
        ]
    return numbers, strips


def _at_time(day: Cell, time: Cell) -> Cell:
    return day if day is None or time is None else f"{cell_text(day).removesuffix(' 00:00')} {cell_text(time)}"


def _top(cell: Cell, across: Field) -> Cell:
    is_dated = across.column.holds == "moment" and isinstance(cell, str)
    return (is_dated and parse_month(cell_text(cell), across.column.edge)) or cell


def _take_in_misspelt(matrix: Matrix, sheet: Sheet, layout: Layout, positions: list[int]) -> None:
    """Numbers under a header that is no date or name must not vanish: such a column is read, and so refused."""
    is_dated = matrix.across in ("due", "start")
    first = min((layout.column_of(matrix.side) or 0) + 1, matrix.columns[0])
    taken = {*matrix.columns, *layout.columns, *layout.ignored}
    last = matrix.columns[-1]
    for column in range(first, len(layout.titles)):
        title = layout.titles[column]
        is_beside = is_dated and not matrix.columns[0] < column < last and not re.search(r"\d", title)
        if column in taken or _SUMMARY.search(title) or is_beside:
            continue
        if any(readings(cell_text(cell_at(sheet.rows[position], column))) for position in positions):
            matrix.columns.append(column)
    matrix.columns.sort()


def _filled_cells(matrix: Matrix, sheet: Sheet, layout: Layout, positions: list[int]) -> tuple[list[int], list[int]]:
    """An order of 0 is no order and a rate of 0 no routing, but a changeover may take no time."""
    zero_is_nothing = matrix.cells.field.name in ("quantity", "rate")
    side = layout.column_of(matrix.side) or 0
    amounts: dict[Cell, set[float]] = {}
    rows, columns = [], []
    for position in positions:
        row = sheet.rows[position]
        for column in matrix.columns:
            if (cell := cell_at(row, column)) is None or cell in _NOTHING:
                continue
            if (amount := amounts.get(cell)) is None:
                amount = amounts[cell] = set(readings(cell_text(cell)).values())
            is_crossed_out = cell in ("x", "X") and folded(cell_text(cell_at(row, side))) == folded(
                layout.titles[column]
            )
            if not is_crossed_out and not (zero_is_nothing and amount == {0}):
                rows.append(position)
                columns.append(column)
        if len(rows) > MAX_ROWS:
            raise refusal(f"The matrix has more than the limit of {MAX_ROWS:,} filled cells. Split the plan.")
    return rows, columns
