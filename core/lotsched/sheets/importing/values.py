"""Reads strips of cells as the plan's values. Each distinct cell is read once, which makes long lists quick."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from lotsched.plan.wording import quoted
from lotsched.sheets.files.grid import NOT_CALCULATED, Cell, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.moment_cells import MomentCells
from lotsched.sheets.importing.name_cells import NameCells, UnknownName
from lotsched.sheets.importing.names import Names
from lotsched.sheets.importing.number_cells import NumberCells
from lotsched.sheets.importing.report import OpenChoice, Remedy, Report, Spot
from lotsched.sheets.importing.strips import DASHES, Strip
from lotsched.sheets.importing.target import Target
from lotsched.sheets.numbers import Unreadable
from lotsched.sheets.typed_cells import parse_choice, parse_flag

EMPTY = "The cell is empty. Fill it in, or delete the row."
# The tables whose names an import offers to add.
ADDABLE = ("products", "machines")
_FORMULA_ERROR = re.compile(r"#(N/A|NV|N/D|N/B|[¡¿]?[A-ZÜ/0_]{3,}[!?]|##+)|Err:\d+")


class Faulty(str):
    """Stands in the preview for a cell that could not be read."""


class Fault(NamedTuple):
    """What is wrong with one cell of a strip. `row` is its index there."""

    row: int
    strip: Strip
    reason: Unreadable


def refuse_faults(faults: Iterable[Fault], report: Report, *, can_skip: bool = False) -> None:
    """A problem that one choice settles is reported once for its column."""
    reported: set[tuple[Strip, Remedy]] = set()
    for fault in faults:
        _, strip, reason = fault
        if not isinstance(reason, OpenChoice):
            is_unknown = isinstance(reason, UnknownName) and reason.table in ADDABLE
            remedy: Remedy | None = None if not can_skip else "unknown" if is_unknown else "skip_bad_rows"
            report.refuse(*told(fault), remedy)
        elif (strip, reason.remedy) not in reported:
            reported.add((strip, reason.remedy))
            place = (f"The column {reason}", strip.header) if reason.remedy == "columns" else told(fault)
            report.refuse(*place, reason.remedy)


def told(fault: Fault) -> tuple[str, Spot]:
    cell = fault.strip.cells[fault.row]
    return f"{'' if cell is None else quoted(cell_text(cell))} {fault.reason}".lstrip(), fault.strip.spot(fault.row)


class ValueReader:
    """Reads the strips of one sheet. Where a column does not show its decimal mark or date order, the others may.

    `faults` are not yet in the report, since their rows may still be left out.
    """

    def __init__(
        self, strips: list[Strip], target: Target, choices: Choices, separator: str | None, report: Report
    ) -> None:
        self._target, self._report = target, report
        self._moments = MomentCells(strips, target, choices.date_order, report)
        self._numbers = NumberCells(strips, target.units, choices.decimal_mark, separator, report)
        self.faults: list[Fault] = []

    def read(self, strip: Strip, known: Names | None = None, *, is_needed: bool = False) -> list[object]:
        """A value for each cell: None if it is empty, and `Faulty` if it cannot be read.

        `known` are the names that a cell may spell, if they are not yet the plan's.
        """
        field = strip.field
        names = self._target.names_for(field) if known is None else known
        read_cell = self._reader(strip, names)
        values: dict[Cell, object] = {}
        faults: dict[Cell, Unreadable] = {}
        for cell in strip.distinct:
            try:
                if cell is None and is_needed:
                    raise Unreadable(EMPTY)
                is_dash = cell in DASHES and not is_needed and not field.column.is_label
                if isinstance(cell, str) and cell[0] in "#E" and cell not in names.exact:
                    refuse_formula_error(cell)
                values[cell] = None if cell is None or (is_dash and cell not in names.exact) else read_cell(cell)
            except Unreadable as fault:
                values[cell], faults[cell] = Faulty(cell_text(cell)), fault.with_traceback(None)
        if faults:
            self.faults += [Fault(at, strip, faults[cell]) for at, cell in enumerate(strip.cells) if cell in faults]
        return [values[cell] for cell in strip.cells]

    def _reader(self, strip: Strip, names: Names) -> Callable[[Cell], object]:
        column = strip.field.column
        if column.holds == "text":
            return NameCells(strip, names, self._report).read
        if column.holds == "flag":
            return lambda cell: parse_flag(cell_text(cell))
        if column.holds == "choice":
            return lambda cell: parse_choice(cell_text(cell), column)
        read_number = self._numbers.reader(strip)
        if column.holds == "moment":
            return self._moments.reader(strip, read_number)
        if column.holds == "choice_or_number":
            return lambda cell: parse_choice(str(cell), column) if cell_text(cell)[0].isalpha() else read_number(cell)
        return read_number


def refuse_formula_error(text: str) -> None:
    if text == NOT_CALCULATED:
        raise Unreadable(
            "stands for a formula that has no value yet. Open the workbook, let it calculate, and save it."
        )
    if _FORMULA_ERROR.fullmatch(text):
        raise Unreadable("is a formula's error. Correct the formula in the spreadsheet, or enter the value.")
