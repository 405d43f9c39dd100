"""Which rows of a table are shown, and in what order. The plan's own order is not touched."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lotsched.plan.columns import Field
from lotsched.plan.working_time import read_moment
from lotsched_app.model.cell_text import CellText, is_number
from lotsched_app.model.table_edits import Row

_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class RowOrder:
    wanted: str = ""
    sort_by: Field | None = None
    descending: bool = False

    @property
    def is_plain(self) -> bool:
        return not self.wanted and self.sort_by is None

    def positions(self, rows: Sequence[Row], fields: Iterable[Field], text: CellText) -> Sequence[int]:
        shown = matching(rows, fields, text, self.wanted) if self.wanted else range(len(rows))
        if (field := self.sort_by) is None:
            return shown
        values, distinct = _values(rows, field)
        ranked = sorted(distinct, key=lambda value: _key(value, field, text), reverse=self.descending)
        rank = {value: place for place, value in enumerate([*ranked, None])}
        return sorted(shown, key=list(map(rank.__getitem__, values)).__getitem__)


def matching(rows: Sequence[Row], fields: Iterable[Field], text: CellText, wanted: str) -> list[int]:
    """The rows in which some cell shows the wanted text, in any case."""
    wanted = wanted.casefold()
    found: set[int] = set()
    for field in fields:
        column = field.column
        values, distinct = _values(rows, field)
        if column.holds == "text":
            hits = {value for value in distinct if wanted in str(value).casefold()}
        else:
            spellings = ((value, f"{text.shown(value, column)}\n{text.editable(value, column)}") for value in distinct)
            hits = {value for value, spelling in spellings if wanted in spelling.casefold()}
        if hits:
            found.update(index for index, value in enumerate(values) if value in hits)
    return sorted(found)


def kept_in_place(positions: Sequence[int], old: Sequence[Row], new: Sequence[Row]) -> list[int]:
    """After rows were added or removed: the rows that were shown, in their order, and then the new ones."""
    now_at = {id(row): index for index, row in enumerate(new)}
    known = set(map(id, old))
    stayed = [now_at[key] for position in positions if (key := id(old[position])) in now_at]
    return stayed + [index for key, index in now_at.items() if key not in known]


def _values(rows: Sequence[Row], field: Field) -> tuple[list[object], set[object]]:
    """A column's cells, and the different values among those that are filled."""
    name = field.name
    values: list[object] = [row.get(name) for row in rows]
    try:
        distinct = set(values)
    except TypeError:  # a file may hold a list where a cell belongs
        values = [str(value) if isinstance(value, list | dict) else value for value in values]
        distinct = set(values)
    distinct.discard(None)
    return values, distinct


def _key(value: object, field: Field, text: CellText) -> tuple[float, str]:
    """Numbers and dates by size, then text, with "Tyre 2" before "Tyre 10"."""
    if field.column.holds == "moment" and isinstance(value, str):
        with suppress(ValueError):
            return read_moment(value, field.column.edge, text.units.clock), value
    if is_number(value):
        return value, ""
    return math.inf, _DIGITS.sub(lambda digits: digits[0].zfill(12), str(value).casefold())
