"""Excel's xls, from before 2007."""

import io
from typing import Any

import xlrd

from lotsched.sheets.files.grid import Cell, Sheet, text_cell
from lotsched.sheets.files.number_formats import shown_as


class XlsBook:
    def __init__(self, content: bytes) -> None:
        book = self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        self.names: list[str] = book.sheet_names()
        self.hidden = {name for name, state in zip(self.names, book._sheet_visibility, strict=False) if state}
        codes = {number: entry.format_str for number, entry in book.format_map.items()}
        self._styles = [shown_as(xf.format_key, codes.get(xf.format_key), bool(book.datemode)) for xf in book.xf_list]

    def read(self, name: str) -> Sheet:
        source, sheet = self._book.sheet_by_name(name), Sheet(name)
        for index in range(source.nrows):
            sheet.add(index + 1, [self._cell(cell) for cell in source.row(index)])
        sheet.fill_merged([(column, top + 1, bottom) for top, bottom, column, _ in source.merged_cells])
        sheet.note_hidden({index + 1 for index, row in source.rowinfo_map.items() if row.hidden})
        return sheet

    def _cell(self, cell: Any) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            shown = self._styles[cell.xf_index]
            return shown(float(cell.value)) if shown else float(cell.value)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        return text_cell(cell.value)
