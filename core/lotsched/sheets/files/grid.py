"""A sheet's filled rows, under the spreadsheet's own row numbers."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from lotsched.plan import PlanError, refusal
from lotsched.plan.limits import MAX_ROWS
from lotsched.sheets.dates import iso_text

Cell = str | float | date | timedelta | None
MAX_COLUMNS = 2_000
MAX_CELLS = 12_000_000
NOT_CALCULATED = "#NOT CALCULATED"
# Titles, totals and page headers come on top of the rows that a table may have.
_MOST_LINES = MAX_ROWS + 10_000


@dataclass(eq=False)
class Sheet:
    """Rows end at their last filled cell, and columns count from 0. Text files have an encoding and a separator."""

    name: str = ""
    numbers: list[int] = field(default_factory=list)
    rows: list[list[Cell]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    encoding: str | None = None
    separator: str | None = None
    # How many cells each line of a text file had, the empty ones included.
    widths: list[int] = field(default_factory=list)
    is_hidden: bool = False
    _cells: int = 0
    _has_strays: bool = False

    def add(self, number: int, cells: list[Cell]) -> None:
        """Raises `PlanError` as soon as the sheet is too large."""
        width = len(cells)
        if width > MAX_COLUMNS:
            beyond = next((column for column in range(MAX_COLUMNS, width) if cells[column] is not None), None)
            if beyond is not None:
                self.leave_out(number, beyond)
            del cells[MAX_COLUMNS:]
        while cells and cells[-1] is None:
            cells.pop()
        if not cells:
            return
        self.numbers.append(number)
        self.rows.append(cells)
        self.widths.append(width)
        self._cells += len(cells)
        if len(self.rows) > _MOST_LINES:
            raise self._too_large(f"{MAX_ROWS:,} rows")
        if self._cells > MAX_CELLS:
            raise self._too_large(f"{MAX_CELLS:,} cells")

    def leave_out(self, number: int, column: int) -> None:
        """Takes note of a filled cell beyond the last column that is read."""
        if column == MAX_COLUMNS:
            raise self._too_large(f"{MAX_COLUMNS:,} columns")
        if not self._has_strays:
            self._has_strays = True
            self.notes.append(f"Cell {column_letters(column)}{number} lies far beyond the table, and was left out.")

    def note_hidden(self, numbers: set[int]) -> None:
        if filtered := numbers.intersection(self.numbers):
            self.notes.append(f"Rows that are hidden or filtered out were read too: {len(filtered):,}.")

    def fill_merged(self, blocks: list[tuple[int, int, int]]) -> None:
        """A name or date that is merged down (column, first row, last row) is in each row. A number counts once."""
        positions = {number: position for position, number in enumerate(self.numbers)} if blocks else {}
        for column, first, last in blocks:
            top = positions.get(first)
            if top is None or not isinstance(value := cell_at(self.rows[top], column), str | date):
                continue
            for position in range(top + 1, len(self.rows)):
                row = self.rows[position]
                if self.numbers[position] > last or cell_at(row, column) is not None:
                    break
                row += [None] * (column + 1 - len(row))
                row[column] = value

    def _too_large(self, limit: str) -> PlanError:
        subject = f'Sheet "{self.name}"' if self.name else "The file"
        return refusal(f"{subject} has more than the limit of {limit}. Remove what the plan does not need.")


def cell_at(row: list[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else None


def text_cell(text: str) -> str | None:
    if not text.isascii():
        text = text.replace("\u200b", "").replace("\ufeff", "")
    return text.strip() or None


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    if isinstance(cell, date):
        return iso_text(cell).replace("T", " ")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return cell or ""


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    return 26 * (column_index(letters[:-1]) + 1) + ord(letters[-1]) - ord("A") if letters else -1
