"""Recognises a matrix: dates or names across the top, and a name down the side."""

import re
from datetime import date

from lotsched.plan import refusal
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.dates import date_readings, parse_month
from lotsched.sheets.files.grid import Sheet, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_units import CURRENCIES, PERIODS
from lotsched.sheets.importing.headers import VAGUE, Meaning, time_unit_in, unit_words
from lotsched.sheets.importing.layout import Layout, Matrix, known_below
from lotsched.sheets.importing.names import Names
from lotsched.sheets.importing.periods import kind_named, names_a_period
from lotsched.sheets.importing.phrases import mentions, words_of
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.words.headers import COST_WORDS
from lotsched.sheets.numbers import readings

_CORNERS_TRIED = 20
# The field down the side, the field across the top, and what the cells may hold.
MATRICES = {
    "orders": ("product", "due", ("quantity",)),
    "receipts": ("product", "due", ("quantity",)),
    "resource_steps": ("resource", "start", ("capacity",)),
    "demand_changes": ("product", "start", ("demand_rate",)),
    "changeovers": ("from", "to", ("hours", "cost")),
    "routings": ("product", "machine", ("rate", "run_time", "setup_hours", "setup_cost")),
}


def try_matrix(layout: Layout, sheet: Sheet, target: Target, choices: Choices) -> None:
    side, across, values = MATRICES[target.table.name]
    is_dated = target.fields[across].column.holds == "moment"
    # In the corner of a matrix, "From / To" is no header of a list.
    is_corner = layout.column_of(across) == 0 and (layout.columns[0].rank >= VAGUE or side not in target.fields)
    if layout.column_of(across) is not None and not is_corner and (is_dated or layout.column_of(side) is not None):
        return
    free = [column for column in range(len(layout.cells)) if column not in layout.ignored]
    unit = ""
    if is_dated:
        columns = _dated_columns(layout, target, free)
    else:
        side, across = _sides(layout, target, side, across)
        known = target.names_for(target.fields[across])
        unit = _without_shared_unit(layout, known)
        columns = [column for column in free if cell_text(layout.cells[column]) in known]
    others = sorted({*free} - {*columns})[:_CORNERS_TRIED]
    corner = layout.column_of(side)
    if side not in target.fields:  # the one resource of a parallel plan has no name
        if len(columns) > 1 and len(sheet.rows) == layout.body + 1:
            layout.columns, layout.matrix = {}, Matrix(None, across, columns, Meaning(target.fields[values[0]], 0))
        return
    if corner is None and columns and others:
        corner = max(others, key=lambda column: known_below(layout, sheet, target, column, side))
        # A row of data also has a date, or a name after a name.
        is_data = layout.titles[corner] in target.names_for(target.fields[side])
        if is_data or not known_below(layout, sheet, target, corner, side):
            return
    if corner is None or not columns:
        return
    cells = _what_cells_hold(layout, sheet, target, corner, values, choices)
    cells = cells._replace(unit=cells.unit or unit_words(unit))
    spread = (cells.field.name, across, "open_quantity", "delivered")
    kept = {column: meaning for column, meaning in layout.columns.items() if column not in columns}
    layout.columns = {column: meaning for column, meaning in kept.items() if meaning.field.name not in spread}
    layout.columns[corner] = Meaning(target.fields[side], 0)
    layout.matrix = Matrix(side, across, columns, cells)
    if is_dated and any(readings(layout.titles[column]) for column in columns):
        hints = (kind_named(words_of(hint)) for hint in (layout.titles[corner], *layout.above(sheet)))
        layout.matrix.period = tuple(filter(None, hints))[:1]


def _dated_columns(layout: Layout, target: Target, free: list[int]) -> list[int]:
    cells = {column: cell for column in free if (cell := layout.cells[column]) is not None}
    dated = [
        column
        for column, cell in cells.items()
        if isinstance(cell, date) or (isinstance(cell, str) and _is_dated(cell))
    ]
    hours = [column for column in cells if readings(layout.titles[column])]
    has_corner = layout.columns_of("product", "resource", "due", "start") or kind_named(words_of(layout.titles[0]))
    return dated or (hours if has_corner and len(hours) > 1 else [])


def _is_dated(title: str) -> bool:
    """A date without its year counts, so that it is refused as that."""
    if date_readings(title) or parse_month(title) or names_a_period(title):
        return True
    return not readings(title) and bool(date_readings(f"{title} 2028"))


def _without_shared_unit(layout: Layout, known: Names) -> str:
    """Takes the unit off headers such as "Filler (pcs/min)", if they all have the same, and returns it."""
    parts = {column: re.fullmatch(r"(.+?) ?([(\[].*[)\]])", title) for column, title in enumerate(layout.titles)}
    named = {column: found for column, found in parts.items() if found and found[0] not in known and found[1] in known}
    units = {found[2] for found in named.values()}
    if len(units) != 1:
        return ""
    layout.cells = [named[column][1] if column in named else cell for column, cell in enumerate(layout.cells)]
    return units.pop()


def _sides(layout: Layout, target: Target, side: str, across: str) -> tuple[str, str]:
    """A matrix is turned if its corner says so, or if the products run across."""
    if layout.column_of(side) is not None:
        return side, across
    named = [word for word in words_of(layout.titles[0]) if word in (side, across)]
    if across == "machine" and layout.column_of(across) is None:
        known = (target.names_for(target.fields[name]) for name in (side, across))
        products, machines = (sum(title in names for title in layout.titles) for names in known)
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
    hints = [layout.titles[corner], *layout.above(sheet)] if values[0] not in ("quantity", "capacity") else []
    for hint in hints:
        words, meaning = words_of(hint), target.vocabulary.meaning(hint)
        timed = [word for word in unit_words(hint) if word in PERIODS] if hint is hints[0] else []
        timed = timed or list(time_unit_in(hint))
        if meaning and meaning.field.name in values and (meaning.unit or meaning.field.name != values[0]):
            return meaning
        if "cost" in values and not timed and mentions(hint, " ".join([COST_WORDS, *CURRENCIES])):
            return Meaning(target.fields["cost"], 0)
        if timed and values[0] == "hours":
            return Meaning(target.fields["hours"], 0, tuple(timed))
        if "per" in words and any(word in PERIODS for word in words) and values[0] != "hours":
            around = words[max(0, words.index("per") - 1) : words.index("per") + 2]
            return Meaning(target.fields[values[0]], 0, tuple(around))
    return Meaning(target.fields[values[0]], 0)
