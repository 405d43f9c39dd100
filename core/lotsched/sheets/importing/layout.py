"""Where a sheet's headers are, what they mean, and whether it is a list or a matrix."""

from dataclasses import dataclass, field

from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.headers import VAGUE, Meaning
from lotsched.sheets.importing.target import Target

_ROWS_SAMPLED = 200
_TITLE_ROWS = 10
_TIMES = ("rate", "batch_hours", "run_time")


@dataclass
class Matrix:
    """The headers of `columns` are values of the field `across`, and the cells under them hold `cells`.

    Under two rows of headers, each of those columns may have others `beside` it, as a machine's setup beside its rate.
    `period` is the word that says what numbers across the top count, if there is one.
    """

    side: str | None
    across: str
    columns: list[int]
    cells: Meaning
    beside: dict[Meaning, dict[int, int]] = field(default_factory=dict)
    period: tuple[str, ...] = ()

    @property
    def all_columns(self) -> list[int]:
        return [*self.columns, *(column for others in self.beside.values() for column in others.values())]


@dataclass
class Layout:
    """`header` is the row number of the headers, or 0, and `body` the position in the sheet of the first row of data.

    `columns` are those in use, and `rivals` those that lost to another with the same meaning. `times` gives for a
    column of dates the one with their times of day, and `time_units` for a column of durations the one with their
    units. `assumed` says, by column, what was concluded from more than its header.
    """

    header: int
    body: int
    cells: list[Cell]
    titles: list[str]
    columns: dict[int, Meaning] = field(default_factory=dict)
    rivals: dict[int, Meaning] = field(default_factory=dict)
    times: dict[int, int] = field(default_factory=dict)
    time_units: dict[int, int] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)
    matrix: Matrix | None = None
    assumed: dict[int, str] = field(default_factory=dict)

    def column_of(self, name: str) -> int | None:
        return next((column for column, meaning in self.columns.items() if meaning.field.name == name), None)

    def columns_of(self, *names: str) -> list[int]:
        return [column for column, meaning in self.columns.items() if meaning.field.name in names]

    @property
    def has_run_times(self) -> bool:
        return bool(self.columns_of(*_TIMES))

    @property
    def unused(self) -> list[int]:
        """The columns that have no meaning, and that the planner has not set aside."""
        used = {*self.columns, *self.rivals, *self.times.values(), *self.time_units.values(), *self.ignored}
        used |= {*self.matrix.all_columns} if self.matrix else set()
        counts_untitled = not self.header or self.matrix is not None
        return [column for column, title in enumerate(self.titles) if column not in used and (title or counts_untitled)]

    def missing(self, target: Target) -> list[str]:
        given = {meaning.field.name for meaning in self.columns.values()}
        given |= {self.matrix.across, self.matrix.cells.field.name} if self.matrix else set()
        given |= {"rate"} if not given.isdisjoint(_TIMES) else set()
        given |= {"quantity"} if "open_quantity" in given else set()
        if target.updates and target.holds_orders and "reference" in given and len(given) > 2:
            given |= {"due", "quantity"}
        return [name for name in target.required if name not in given]

    def fit(self, target: Target) -> tuple[int, int, int]:
        """Orders the readings of a sheet, the best last."""
        missing = self.missing(target)
        is_whole = bool(self.columns or self.matrix) and all(target.only_name(name) for name in missing)
        grade = 0 if not is_whole else 1 if missing else 2 if self.matrix else 3
        # The headers of a matrix are its data, so one that was found is more than a list's lone corner.
        grade = 1 if grade == 3 and not target.required and len(self.columns) == 1 else grade
        sure = [m for m in self.columns.values() if m.rank < VAGUE or m.field.name in target.required]
        size = len(sure) + (len(self.matrix.all_columns) if self.matrix else 0)
        return grade, size, sum(isinstance(cell, str) or bool(self.matrix) for cell in self.cells)

    def drop_partial_routings(self, target: Target) -> bool:
        """Whether a product sheet had columns of routings, but too few to make them."""
        extra = (
            self.columns_of(*target.routings.fields, "run_time", "operation", "base_quantity")
            if target.routings
            else []
        )
        if not extra or (self.has_run_times and (self.columns_of("machine") or target.only_name("machine"))):
            return False
        self.columns = {column: meaning for column, meaning in self.columns.items() if column not in extra}
        return True

    def sample(self, sheet: Sheet, column: int) -> list[Cell]:
        """The first filled cells of a column."""
        cells = (cell_at(row, column) for row in sheet.rows[self.body : self.body + _ROWS_SAMPLED])
        return [cell for cell in cells if cell is not None]

    def above(self, sheet: Sheet) -> list[str]:
        """The titles over the headers, the nearest first, and the sheet's name."""
        rows = sheet.rows[: sheet.numbers.index(self.header)][-_TITLE_ROWS:] if self.header else []
        return [*(cell for row in rows[::-1] for cell in row if isinstance(cell, str)), sheet.name]


def known_below(layout: Layout, sheet: Sheet, target: Target, column: int, name: str) -> float:
    """The share of a column's first cells that are names that the field could hold."""
    known = target.names_for(target.fields[name])
    cells = layout.sample(sheet, column) if known.exact else []
    return sum(cell_text(cell) in known for cell in cells) / max(len(cells), 1)
