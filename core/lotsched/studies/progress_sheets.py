"""Reads the reports in a work list: any sheet with a column Run, and a column Made or Finished."""

from collections.abc import Iterator
from typing import NamedTuple

from lotsched.plan import refusal
from lotsched.plan.atomic import FilePath
from lotsched.plan.wording import quoted
from lotsched.sheets.files.book import open_book, read_file
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text, column_letters
from lotsched.sheets.numbers import Ambiguous, Unreadable, parse_number
from lotsched.sheets.typed_cells import parse_flag

_HEADERS = ("run", "made", "finished", "product")
# A title or a few lines may have been added above the headers.
_MOST_ROWS_ABOVE = 20


class SheetReport(NamedTuple):
    """`where` names the row for a message."""

    where: str
    number: int
    made: float | None
    finished: bool
    product: str

    def may_name(self, product: str) -> bool:
        """A spreadsheet program may have turned a code into a number or a date, and then it cannot be compared."""
        is_text = any(character.isalpha() for character in self.product) and not self.product[0].isdigit()
        return not is_text or self.product.lstrip("'").casefold().split() == product.lstrip("'").casefold().split()


def reports_in(path: FilePath) -> tuple[list[SheetReport], list[str]]:
    """The rows that report anything, and a message for each cell that cannot be read. Raises `PlanError`."""
    book = open_book(read_file(path), lambda text: text.strip().casefold() in _HEADERS)
    lists = [own for name in book.shown if (own := _WorkList.of(book.sheet(name)))]
    if not lists:
        raise refusal(
            f'{path} has no sheet with the columns "Run" and "Made". Export the schedule, and fill in its work lists.'
        )
    reports = [row for own in lists for row in own.reports()]
    return reports, [problem for own in lists for problem in own.problems]


class _WorkList:
    def __init__(self, sheet: Sheet, header: int, columns: dict[str, int]) -> None:
        self._sheet, self._header, self._columns = sheet, header, columns
        self.problems: list[str] = []

    @classmethod
    def of(cls, sheet: Sheet) -> "_WorkList | None":
        for position, row in enumerate(sheet.rows[:_MOST_ROWS_ABOVE]):
            titles = [cell_text(cell).casefold() for cell in row]
            columns = {name: titles.index(name) for name in _HEADERS if name in titles}
            if "run" in columns and ("made" in columns or "finished" in columns):
                return cls(sheet, position, columns)
        return None

    def reports(self) -> Iterator[SheetReport]:
        sheet, first = self._sheet, self._header + 1
        for line, row in zip(sheet.numbers[first:], sheet.rows[first:], strict=True):
            cells = {name: cell_at(row, column) for name, column in self._columns.items()}
            if cells.get("made") is None and cells.get("finished") is None:
                continue
            where = f"Sheet {quoted(sheet.name)}, row {line}" if sheet.name else f"Row {line}"
            read = {}
            for name in ("run", "made", "finished"):
                try:
                    read[name] = _value(name, cells.get(name))
                except Unreadable as error:
                    column = column_letters(self._columns[name])
                    self.problems.append(f"{where}, column {column}: {quoted(cell_text(cells[name]))} {error}")
                    break
            else:
                if read["made"] is not None or read["finished"]:
                    product = cell_text(cells.get("product"))
                    yield SheetReport(where, int(read["run"] or 0), read["made"], bool(read["finished"]), product)


def _value(column: str, cell: Cell) -> float | None:
    if column == "finished":
        return cell is not None and parse_flag(cell_text(cell))
    try:
        number = cell if cell is None or isinstance(cell, float) else parse_number(cell_text(cell))
    except Ambiguous:
        raise Unreadable("has two readings. Write it with no thousands separator, or with a fourth decimal.") from None
    if column == "run" and (number is None or not number.is_integer()):
        raise Unreadable("is not the number of a run. Take it from the work list.")
    return number
