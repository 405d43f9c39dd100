"""What the planner may decide where the importer would otherwise find out for itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lotsched.sheets.dates import DateOrder
from lotsched.sheets.numbers import DecimalMark

IGNORE = "ignore"


@dataclass(frozen=True)
class Choices:
    """None leaves a choice to the importer.

    `columns` maps a header, or a column's letters, to a field with an optional unit, as "setup_hours (min)", or to
    `IGNORE`. `cells` says in the same way what the cells of a matrix hold. A `header_row` of 0 means no headers.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    cells: str | None = None
    append: bool = False
