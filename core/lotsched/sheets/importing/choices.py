"""What the planner may decide where the importer would otherwise find out for itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from lotsched.sheets.dates import DateOrder
from lotsched.sheets.numbers import DecimalMark

IGNORE = "ignore"
# "update" changes the rows that match and adds the others. "sync" also removes the rows that the file no longer has.
Mode = Literal["replace", "append", "update", "sync"]
Periods = Literal["hours", "weeks", "months"]


@dataclass(frozen=True)
class Choices:
    """None leaves a choice to the importer.

    `columns` maps a header, or a column's letters, to a field with an optional unit, as "setup_hours (min)", or to
    `IGNORE`. `cells` says in the same way what the cells of a matrix hold. A `header_row` of 0 means no headers.
    `only` gives, for a header, the values whose rows are taken. `periods` says what plain numbers count where dates
    belong, and `unknown` what becomes of a row for a product or machine that the plan lacks.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    periods: Periods | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    cells: str | None = None
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    unknown: Literal["add", "skip"] | None = None
    skip_bad_rows: bool = False
    mode: Mode = "replace"

    @property
    def merges(self) -> bool:
        return self.mode in ("update", "sync")
