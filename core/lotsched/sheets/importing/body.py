"""Tells a table's rows from the totals, page headers and footers among them."""

import re

from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.names import Names
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.totals import counts_that_sum_to, is_total, total_of

_FOOTER = re.compile(
    r"[-=_*+` ]{3,}$|#\s|\W*(?:(?:printed|generated|exported|created|prepared|run) (?:on|by|at|from|\d)"
    r"|page \d|seite \d|end of (?:report|list|file|data)|report generated"
    r"|(?:sources?|notes?|printed|generated|exported|count) ?:"
    r"|\d[\d,.]* (?:rows?|records?|lines?|items?)(?:\(s\))?(?: selected| affected| exported| listed)?\W*$)",
    re.IGNORECASE,
)
_LONGEST_LABEL = 300


def data_positions(sheet: Sheet, layout: Layout, target: Target, report: Report) -> list[int]:
    """The positions in the sheet of the rows to import. A note lists the others."""
    sorter = _Sorter(sheet, layout, target)
    positions, skipped, footer = [], [], sorter.footer_position(sheet.numbers)
    for position in range(layout.body, len(sheet.rows)):
        row = sheet.rows[position]
        if position < footer and (sorter.is_plain(row) or sorter.is_data(position)):
            positions.append(position)
        else:
            label = next(cell_text(cell) for cell in row if cell is not None)
            skipped.append(f"{sheet.numbers[position]} ({quoted(label[:30])})")
    if skipped:
        report.note(f"Left out as totals, headings or remarks: row{'s' * (len(skipped) > 1)} {listed(skipped)}.")
    return positions


class _Sorter:
    def __init__(self, sheet: Sheet, layout: Layout, target: Target) -> None:
        self._rows, self._layout = sheet.rows, layout
        self._used = [*layout.columns, *(layout.matrix.columns if layout.matrix else ())]
        fields = {column: meaning.field for column, meaning in layout.columns.items()}
        needed = {*target.required, *["open_quantity"] * (not layout.columns_of("quantity"))}
        self._needed = [column for column, field in fields.items() if field.name in needed] or self._used[:1]
        self._texts = [column for column, field in fields.items() if field.column.holds == "text"]
        self._key = next((column for column in self._needed if column in self._texts), None)
        self._known = Names(()) if self._key is None else target.names_for(fields[self._key])
        self._width = max(self._needed) + 1
        self._ordinary: dict[Cell, bool] = {None: False}
        self._headers = {layout.cells[column] for column in self._needed}

    def footer_position(self, numbers: list[int]) -> int:
        """Where lines of text begin that stand alone at the end, after an empty row."""
        footer = position = len(self._rows)
        while position - 1 > self._layout.body and self._is_lone_text(self._rows[position - 1]):
            position -= 1
            footer = position if numbers[position] > numbers[position - 1] + 1 else footer
        return footer if sum(cell is not None for cell in self._rows[position - 1]) > 1 else len(self._rows)

    def _is_lone_text(self, row: list[Cell]) -> bool:
        """Where a name alone makes a row, only a sentence counts."""
        text, *others = (cell for cell in row if cell is not None)
        is_text = not others and isinstance(text, str) and text not in self._known
        return is_text and (len(self._needed) > 1 or len(str(text).split()) > 3)

    def is_plain(self, row: list[Cell]) -> bool:
        """The quick test that nearly all rows pass."""
        if len(row) < self._width:
            return False
        for column in self._needed:
            if (ordinary := self._ordinary.get(cell := row[column])) is None:
                ordinary = self._ordinary[cell] = cell not in self._headers and not _may_be_label(cell)
            if not ordinary:
                return False
        return True

    def is_data(self, position: int) -> bool:
        row = self._rows[position]
        cells = [cell_at(row, column) for column in self._used]
        if all(cell is None for cell in cells):
            return False
        name = "" if self._key is None else cell_text(cell_at(row, self._key))
        is_known = bool(name) and name in self._known
        # One cell is no sign of a page header: a machine may be called "Machine".
        if len(cells) > 1 and cells == [self._layout.cells[column] for column in self._used]:
            return False
        is_whole = all(cell_at(row, column) is not None for column in self._needed)
        labels = {column: cell for column, cell in enumerate(row) if isinstance(cell, str) and _may_be_label(cell)}
        for column, label in labels.items():
            if (column == self._key and is_known) or (is_whole and column not in self._needed):
                continue
            if is_total(label) or (not is_known and _FOOTER.match(label)):
                return False
            if (whose := total_of(label)) and (not is_whole or whose in self._known or self._sums_up(position)):
                return False
        if is_whole or is_known:
            return True
        filled = [cell for cell in row if cell is not None]
        is_remark = (
            len(filled) == 1 and isinstance(filled[0], str) and bool(re.search(r":\s|(\S+\s+){3}", filled[0][:300]))
        )
        return not is_remark and not (not name and self._sums_up(position))

    def _sums_up(self, position: int) -> bool:
        """Whether this is one of the last rows, and holds only the sums of those above."""
        if position < len(self._rows) - 3 or position < self._layout.body + 2:
            return False
        above, row = self._rows[self._layout.body : position], self._rows[position]
        columns = [column for column in self._used if column not in self._texts and cell_at(row, column) is not None]
        parts = [[cell_at(other, column) for column in columns] for other in above]
        return len(parts) in counts_that_sum_to([row[column] for column in columns], parts)


def _may_be_label(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > _LONGEST_LABEL or (cell[0].isdigit() and cell[-1].isdigit()):
        return False
    return bool(is_total(cell) or total_of(cell) or _FOOTER.match(cell))
