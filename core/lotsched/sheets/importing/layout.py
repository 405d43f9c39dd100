"""Finds a sheet's headers, and whether it is a list or a matrix."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from lotsched.plan import refusal
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.dates import date_readings, parse_month
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text, column_letters
from lotsched.sheets.importing.choices import IGNORE, Choices
from lotsched.sheets.importing.header_units import CURRENCIES, PERIODS, words_of
from lotsched.sheets.importing.headers import Meaning, is_unit, unit_words
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.target import Target
from lotsched.sheets.numbers import readings

_ROWS_SEARCHED = 60
_ROWS_SAMPLED = 200
# The field down the side, the field across the top, and what the cells may hold.
MATRICES = {
    "orders": ("product", "due", ("quantity",)),
    "demand_changes": ("product", "start", ("demand_rate",)),
    "changeovers": ("from", "to", ("hours", "cost")),
    "routings": ("product", "machine", ("rate", "setup_hours", "setup_cost")),
}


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

    `columns` are those in use, and `rivals` those that lost to another with the same meaning.
    """

    header: int
    body: int
    cells: list[Cell]
    titles: list[str]
    columns: dict[int, Meaning] = field(default_factory=dict)
    rivals: dict[int, Meaning] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)
    matrix: Matrix | None = None

    def column_of(self, name: str) -> int | None:
        return next((column for column, meaning in self.columns.items() if meaning.field.name == name), None)

    def missing(self, target: Target) -> list[str]:
        spread = (self.matrix.across, self.matrix.cells.field.name) if self.matrix else ()
        return [name for name in target.required if self.column_of(name) is None and name not in spread]

    def fit(self, target: Target) -> tuple[int, int, int]:
        """Orders the readings of a sheet, the best last."""
        missing = self.missing(target)
        is_whole = bool(self.columns) and all(target.only_name(name) for name in missing)
        grade = 0 if not is_whole else 1 if missing else 2 if self.matrix else 3
        size = len(self.columns) + (len(self.matrix.columns) if self.matrix else 0)
        return grade, size, sum(isinstance(cell, str) or bool(self.matrix) for cell in self.cells)


def find_layout(sheet: Sheet, target: Target, choices: Choices) -> Layout:
    """Raises `PlanError` for a choice that makes no sense here."""
    if choices.header_row == 0:
        width = max(map(len, sheet.rows[:_ROWS_SAMPLED]))
        return _as_list(Layout(0, 0, [None] * width, [""] * width), sheet, target, choices)
    positions = list(range(min(len(sheet.rows), _ROWS_SEARCHED)))
    if choices.header_row is not None:
        if choices.header_row not in sheet.numbers:
            raise refusal(f"Row {choices.header_row} is empty. Choose the row that holds the headers.")
        positions = [sheet.numbers.index(choices.header_row)]
    layouts = (_with_headers_at(position, sheet, target, choices) for position in positions)
    return max(layouts, key=lambda layout: layout.fit(target))


def _with_headers_at(position: int, sheet: Sheet, target: Target, choices: Choices) -> Layout:
    cells = sheet.rows[position]
    titles = [" ".join(cell_text(cell).split()) for cell in cells]
    layout = Layout(sheet.numbers[position], position + 1, cells, titles)
    below = sheet.rows[position + 1] if position + 1 < len(sheet.rows) else []
    if below and below[0] is None and all(cell is None or is_unit(cell_text(cell)) for cell in below):
        # The units stand in a row of their own.
        layout.body += 1
        for column, cell in enumerate(below[: len(titles)]):
            titles[column] += f" ({cell_text(cell).strip('()[]')})" if cell else ""
    _as_list(layout, sheet, target, choices)
    if target.table.name in MATRICES:
        _try_matrix(layout, sheet, target, choices)
    return layout


def _as_list(layout: Layout, sheet: Sheet, target: Target, choices: Choices) -> Layout:
    chosen = dict(chosen_columns(layout.titles, choices))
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
        is_taken = layout.column_of(meanings[column].field.name) is not None
        (layout.rivals if is_taken else layout.columns)[column] = meanings[column]
    layout.columns = dict(sorted(layout.columns.items()))
    return layout


def chosen_columns(titles: list[str], choices: Choices) -> Iterator[tuple[int, str]]:
    for key, choice in choices.columns.items():
        yield from ((column, choice) for column in columns_called(key, titles))


def columns_called(key: str, titles: list[str]) -> list[int]:
    """By header, or else by letters."""
    named = [column for column, title in enumerate(titles) if title and folded(title) == folded(key)]
    return named or [column for column in range(len(titles)) if column_letters(column) == key.upper()]


def known_below(layout: Layout, sheet: Sheet, target: Target, column: int, name: str) -> int:
    """How many of a column's first cells are names that the field could hold."""
    known = target.names_for(target.fields[name])
    rows = sheet.rows[layout.body : layout.body + _ROWS_SAMPLED] if known.exact else []
    return sum(cell_text(cell_at(row, column)) in known for row in rows)


def _try_matrix(layout: Layout, sheet: Sheet, target: Target, choices: Choices) -> None:
    side, across, values = MATRICES[target.table.name]
    is_dated = target.fields[across].column.holds == "moment"
    # In the corner of a matrix, "From / To" is no header of a list.
    if layout.column_of(across) is not None and (is_dated or layout.column_of(side) is not None):
        return
    free = [column for column in range(len(layout.cells)) if column not in layout.ignored]
    if is_dated:
        columns = _dated_columns(layout, target, free)
    else:
        side, across = _sides(layout, target, side, across)
        known = target.names_for(target.fields[across])
        columns = [column for column in free if column and layout.titles[column] in known]
    before = [column for column in free if columns and column < columns[0]]
    corner = layout.column_of(side)
    if corner is None and before:
        corner = max(before, key=lambda column: known_below(layout, sheet, target, column, side))
        # A row of data also has a date, or a name after a name.
        is_data = layout.titles[corner] in target.names_for(target.fields[side])
        if is_data or not known_below(layout, sheet, target, corner, side):
            return
    if corner is None or not columns:
        return
    cells = _what_cells_hold(layout, sheet, target, corner, values, choices)
    kept = {column: meaning for column, meaning in layout.columns.items() if column not in columns}
    layout.columns = {column: meaning for column, meaning in kept.items() if meaning.field.name != cells.field.name}
    layout.columns[corner] = Meaning(target.fields[side], 0)
    layout.matrix = Matrix(side, across, columns, cells)


def _dated_columns(layout: Layout, target: Target, free: list[int]) -> list[int]:
    cells = {column: cell for column in free if (cell := layout.cells[column]) is not None}
    dated = [
        column
        for column, cell in cells.items()
        if isinstance(cell, date) or (isinstance(cell, str) and (date_readings(cell) or parse_month(cell)))
    ]
    hours = [column for column in cells if readings(layout.titles[column])]
    return dated or (hours if layout.column_of("product") is not None and len(hours) > 1 else [])


def _sides(layout: Layout, target: Target, side: str, across: str) -> tuple[str, str]:
    """A matrix is turned if its corner says so, or if the products run across."""
    if layout.column_of(side) is not None:
        return side, across
    named = [word for word in words_of(layout.titles[0]) if word in (side, across)]
    if across == "machine" and layout.column_of(across) is None:
        known = (target.names_for(target.fields[name]) for name in (side, across))
        products, machines = (sum(title in names for title in layout.titles[1:]) for names in known)
        return (across, side) if products > machines else (side, across)
    return (across, side) if layout.column_of(across) is not None or named[:1] == [across] else (side, across)


def _what_cells_hold(
    layout: Layout, sheet: Sheet, target: Target, corner: int, values: tuple[str, ...], choices: Choices
) -> Meaning:
    """The corner says so, or else a title above it, or the sheet's name."""
    if choices.cells:
        chosen = target.vocabulary.chosen(choices.cells, layout.titles[corner])
        if chosen is None or chosen.field.name not in values:
            raise refusal(f"The cells of this matrix cannot be {quoted(choices.cells)}. Use {listed(values, 'or')}.")
        return chosen
    above = [cell for row in sheet.rows[: layout.body - 1][::-1] for cell in row if isinstance(cell, str)]
    hints = [layout.titles[corner], *above, sheet.name] if values[0] != "quantity" else []
    for hint in hints:
        words, meaning = words_of(hint), target.vocabulary.meaning(hint)
        timed = [word for word in unit_words(hint) if word in PERIODS]
        if meaning and meaning.field.name in values and (meaning.unit or meaning.field.name != values[0]):
            return meaning
        if "cost" in values and not timed and not {"cost", "costs", "kosten", *CURRENCIES}.isdisjoint(words):
            return Meaning(target.fields["cost"], 0)
        if timed and hint is not hints[0] and values[0] == "hours":
            # A title may speak of days or weeks for other reasons.
            timed = [word for word in timed if PERIODS[word] in ("second", "minute", "hour")]
        if timed and values[0] == "hours":
            return Meaning(target.fields["hours"], 0, tuple(timed))
        if timed and "per" in words:
            return Meaning(target.fields[values[0]], 0, unit_words(hint))
    return Meaning(target.fields[values[0]], 0)
