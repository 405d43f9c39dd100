"""Unfolds a list or a matrix into one strip of cells for each field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from lotsched.plan import refusal
from lotsched.plan.columns import Field
from lotsched.plan.limits import MAX_ROWS
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.header_units import PERIODS
from lotsched.sheets.importing.headers import Meaning
from lotsched.sheets.importing.layout import Layout, Matrix
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.report import Spot
from lotsched.sheets.importing.target import Target
from lotsched.sheets.numbers import readings, spell_number

DASHES = frozenset({"-", "--", "–", "—"})
_NOTHING = DASHES | {"n/a", "N/A", "n.a."}
_SUMMARY = re.compile(r"tota|\bsum|\bsom|gesamt|average|\bavg", re.IGNORECASE)


@dataclass(eq=False)
class Strip:
    """A field's cell for each row to be made. `spot` finds one in the sheet, and `header` the place of its unit.

    `neighbours` make no row, but show how the cells are written, as does a date over an empty column.
    """

    field: Field
    cells: list[Cell]
    spot: Callable[[int], Spot]
    header: Spot
    unit: tuple[str, ...] = ()
    neighbours: Sequence[Cell] = ()

    @cached_property
    def distinct(self) -> dict[Cell, None]:
        return dict.fromkeys([*self.cells, *self.neighbours])


def unfold(sheet: Sheet, layout: Layout, target: Target, positions: list[int]) -> tuple[list[int], list[Strip]]:
    """The position in the sheet of each row to be made, and the strips."""
    matrix = layout.matrix
    columns: list[int] = []
    if matrix:
        _take_in_misspelt(matrix, sheet, layout, positions)
        positions, columns = _filled_cells(matrix, sheet, layout, positions, keeps_zeros=target.updates)
    numbers, rows = (
        [sheet.numbers[position] for position in positions],
        [sheet.rows[position] for position in positions],
    )

    def down(column: int) -> Callable[[int], Spot]:
        return lambda index: Spot(numbers[index], column)

    def cells_of(column: int) -> list[Cell]:
        cells = [row[column] if column < len(row) else None for row in rows]
        if (other := layout.times.get(column, layout.time_units.get(column))) is None:
            return cells
        join = _at_time if column in layout.times else _in_unit
        return [join(cell, cell_at(row, other)) for cell, row in zip(cells, rows, strict=True)]

    def spread(meaning: Meaning, places: list[int | None], header: Spot) -> Strip:
        cells = [None if column is None else cell_at(row, column) for row, column in zip(rows, places, strict=True)]
        return Strip(meaning.field, cells, lambda at: Spot(numbers[at], places[at]), header, meaning.unit)

    strips = [
        Strip(meaning.field, cells_of(column), down(column), Spot(layout.header, column), meaning.unit)
        for column, meaning in layout.columns.items()
    ]
    if matrix:
        corner = Spot(layout.header, layout.column_of(matrix.side or ""))
        tops = [layout.cells[column] for column in columns]
        across = Strip(target.fields[matrix.across], tops, lambda at: Spot(layout.header, columns[at]), corner)
        strips += [
            replace(across, unit=matrix.period, neighbours=[layout.cells[column] for column in matrix.columns]),
            spread(matrix.cells, list(columns), corner),
            *(spread(meaning, list(map(own.get, columns)), corner) for meaning, own in matrix.beside.items()),
        ]
    return positions, strips


def _at_time(day: Cell, time: Cell) -> Cell:
    return day if day is None or time is None else f"{cell_text(day).removesuffix(' 00:00')} {cell_text(time)}"


def _in_unit(duration: Cell, unit: Cell) -> Cell:
    """As a duration is typed: "30 minute"."""
    if not readings(text := cell_text(duration)) or unit is None:
        return duration
    word = cell_text(unit).lower().rstrip(".")
    return f"{spell_number(duration) if isinstance(duration, float) else text} {PERIODS.get(word, word)}"


def _take_in_misspelt(matrix: Matrix, sheet: Sheet, layout: Layout, positions: list[int]) -> None:
    """Numbers under a header that is no date or name must not vanish: such a column is read, and so refused."""
    is_dated = matrix.across in ("due", "start")
    first = min((layout.column_of(matrix.side or "") or 0) + 1, matrix.columns[0])
    taken = {*matrix.all_columns, *layout.columns, *layout.ignored}
    last = matrix.columns[-1]
    for column in range(first, len(layout.titles)):
        title = layout.titles[column]
        is_beside = is_dated and not matrix.columns[0] < column < last and not re.search(r"\d", title)
        if column in taken or _SUMMARY.search(title) or is_beside:
            continue
        if any(readings(cell_text(cell_at(sheet.rows[position], column))) for position in positions):
            matrix.columns.append(column)
    matrix.columns.sort()


def _filled_cells(
    matrix: Matrix, sheet: Sheet, layout: Layout, positions: list[int], *, keeps_zeros: bool
) -> tuple[list[int], list[int]]:
    """An order of 0 is no order and a rate of 0 no routing, but a changeover may take no time.

    An update `keeps_zeros` of orders, since they take away what the plan has.
    """
    zero_is_nothing = matrix.cells.field.name in ("rate", "run_time", *["quantity"] * (not keeps_zeros))
    side = layout.column_of(matrix.side or "") or 0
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
