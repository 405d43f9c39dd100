"""Where a sheet's headers are, what they mean, and whether it is a list or a matrix."""

from dataclasses import dataclass, field

from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.headers import Meaning
from lotsched.sheets.importing.target import Target

_ROWS_SAMPLED = 200


@dataclass
class Matrix:
    """The headers of `columns` are values of the field `across`, and the cells under them hold `cells`."""

    side: str
    across: str
    columns: list[int]
    cells: Meaning


@dataclass
class Layout:
    """`header` is the row number of the headers, or 0, and `body` the position in the sheet of the first row of data.

    `columns` are those in use, and `rivals` those that lost to another with the same meaning. `times` gives for a
    column of dates the one with their times of day.
    """

    header: int
    body: int
    cells: list[Cell]
    titles: list[str]
    columns: dict[int, Meaning] = field(default_factory=dict)
    rivals: dict[int, Meaning] = field(default_factory=dict)
    times: dict[int, int] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)
    matrix: Matrix | None = None

    def column_of(self, name: str) -> int | None:
        return next((column for column, meaning in self.columns.items() if meaning.field.name == name), None)

    @property
    def has_run_times(self) -> bool:
        return self.column_of("rate") is not None or self.column_of("batch_hours") is not None

    def missing(self, target: Target) -> list[str]:
        spread = (self.matrix.across, self.matrix.cells.field.name) if self.matrix else ()
        given = {*spread, *["rate"] * self.has_run_times}
        return [name for name in target.required if self.column_of(name) is None and name not in given]

    def fit(self, target: Target) -> tuple[int, int, int]:
        """Orders the readings of a sheet, the best last."""
        missing = self.missing(target)
        is_whole = bool(self.columns) and all(target.only_name(name) for name in missing)
        grade = 0 if not is_whole else 1 if missing else 2 if self.matrix else 3
        size = len(self.columns) + (len(self.matrix.columns) if self.matrix else 0)
        return grade, size, sum(isinstance(cell, str) or bool(self.matrix) for cell in self.cells)


def known_below(layout: Layout, sheet: Sheet, target: Target, column: int, name: str) -> int:
    """How many of a column's first cells are names that the field could hold."""
    known = target.names_for(target.fields[name])
    rows = sheet.rows[layout.body : layout.body + _ROWS_SAMPLED] if known.exact else []
    return sum(cell_text(cell_at(row, column)) in known for row in rows)
