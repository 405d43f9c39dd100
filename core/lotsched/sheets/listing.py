"""A table on its way out, to CSV or to a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Listing:
    """Cells are text, numbers, flags, dates, date-times or None.

    The rest is for workbooks, by header: `help` shows when a header is selected, `choices` become drop-down lists, and
    `text_columns` keep the leading zeros of what is typed in later. `exact` shows all the digits of numbers.
    """

    name: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    help: Mapping[str, str] = field(default_factory=dict)
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    text_columns: Sequence[str] = ()
    exact: bool = False
    filtered: bool = True


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
