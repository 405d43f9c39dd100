"""CSV that opens correctly in Excel: UTF-8 with a byte-order mark, and text that stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date

from lotsched.schedule import Result
from lotsched.sheets.dates import iso_text
from lotsched.sheets.numbers import spell_number
from lotsched.sheets.result_tables import runs_listing

# Excel would work such text out as a formula. Text that already has the guard gets another, so that import can undo it.
FORMULA_LIKE = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")


def runs_csv(result: Result, separator: str = ",", decimal_mark: str = ".") -> bytes:
    """The runs, in clock times if the plan has a calendar and otherwise in working hours."""
    listing = runs_listing(result)
    return table_csv(listing.headers, listing.rows, separator, decimal_mark)


def table_csv(
    headers: Sequence[str], rows: Iterable[Sequence[object]], separator: str = ",", decimal_mark: str = "."
) -> bytes:
    """Cells may be text, numbers, flags, dates, date-times or None."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerow([_spell(header, decimal_mark) for header in headers])
    writer.writerows([_spell(cell, decimal_mark) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _spell(cell: object, decimal_mark: str) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return spell_number(cell, decimal_mark)
    if isinstance(cell, date):
        return iso_text(cell).replace("T", " ")
    text = str(cell)
    return f"'{text}" if FORMULA_LIKE.match(text) else text
