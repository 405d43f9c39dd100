"""What a column's cells show about it, whatever its header says."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta

from lotsched.sheets.dates import date_readings
from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.numbers import Unreadable, is_money, parse_duration, readings
from lotsched.sheets.typed_cells import parse_flag

_CELLS_TESTED = 30


def holds_numbers(cells: Sequence[Cell]) -> bool:
    return _mostly(cells, lambda cell: isinstance(cell, float) or (isinstance(cell, str) and bool(readings(cell))))


def holds_amounts(cells: Sequence[Cell]) -> bool:
    """Numbers or durations."""
    return holds_numbers(cells) or _mostly(cells, lambda cell: isinstance(cell, timedelta) or _is_duration(cell))


def holds_money(cells: Sequence[Cell]) -> bool:
    return _mostly(cells, lambda cell: isinstance(cell, str) and is_money(cell))


def holds_dates(cells: Sequence[Cell]) -> bool:
    return _mostly(cells, lambda cell: isinstance(cell, date) or (isinstance(cell, str) and bool(date_readings(cell))))


def holds_times_of_day(cells: Sequence[Cell]) -> bool:
    return _mostly(cells, lambda cell: isinstance(cell, timedelta) or bool(re.match(r"\d\d?:\d\d", str(cell))))


def holds_flags(cells: Sequence[Cell]) -> bool:
    try:
        return bool([parse_flag(cell_text(cell)) for cell in cells])
    except Unreadable:
        return False


def holds_words(cells: Sequence[Cell]) -> bool:
    return _mostly(cells, lambda cell: isinstance(cell, str) and cell[0] != "#" and bool(re.search(r"[^\W\d]", cell)))


def _is_duration(cell: Cell) -> bool:
    try:
        return isinstance(cell, str) and parse_duration(cell, ".") is not None
    except Unreadable:
        return False


def _mostly(cells: Sequence[Cell], test: Callable[[Cell], bool]) -> bool:
    tested = cells[:_CELLS_TESTED]
    return 2 * sum(map(test, tested)) > len(tested)
