"""Excel's xlsx, read as a stream.

The usual libraries either hide error cells and number formats, fill in a whole grid up to a stray cell, or take
several times as long as a large import may.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache, cached_property, partial
from xml.etree.ElementTree import Element, parse
from zipfile import ZipFile

from lotsched.sheets.files.grid import MAX_COLUMNS, NOT_CALCULATED, Cell, Sheet, column_index, text_cell
from lotsched.sheets.files.number_formats import Shown, serial_date, shown_as
from lotsched.sheets.files.xlsx_scan import MERGED_BLOCK, ROW_OR_CELL, SHARED_STRING, attributes_in, stretches, text_in

_Reader = Callable[[str], Cell]
_ADDRESS = re.compile(r"""\br\s*=\s*["']\w*["']""")
_VALUE = re.compile(r"<v[\s>].*?</v>", re.DOTALL)
_column_of = cache(column_index)


class XlsxBook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = next(target for kind, target in self._links("").values() if kind == "officeDocument")
        links, root = self._links(main), self._root(main)
        self._parts = dict(links.values())
        self._from_1904 = any(item.get("date1904") in ("1", "true") for item in root.iterfind("{*}workbookPr"))
        # Programs that cannot calculate ask Excel to do so on opening, and store 0 for every formula meanwhile.
        calculation = root.find("{*}calcPr")
        self._awaits_calculation = calculation is None or calculation.get("fullCalcOnLoad") in ("1", "true")
        self._sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            kind, target = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                self._sheets[sheet.attrib["name"]] = target
                if sheet.get("state", "visible") != "visible":
                    self.hidden.add(sheet.attrib["name"])
        self.names = list(self._sheets)

    def read(self, name: str) -> Sheet:
        sheet, number, column, hidden = Sheet(name), 0, -1, set()
        cells: list[Cell] = []
        merged, has_results = [], False
        formulas: list[tuple[int, int]] = []
        readers: dict[str, _Reader] = {}
        for stretch in self._stretches(self._sheets[name], "row"):
            for is_row, place, attributes, value, inside in ROW_OR_CELL.findall(stretch):
                if not place:
                    place = attributes_in(attributes).get("r", "").rstrip("" if is_row else "0123456789")
                    attributes = _ADDRESS.sub("", attributes)
                if is_row:
                    sheet.add(number, cells)
                    number, column, cells = int(place or number + 1), -1, []
                    if "hidden" in attributes and attributes_in(attributes).get("hidden") in ("1", "true"):
                        hidden.add(number)
                    continue
                column = _column_of(place) if place else column + 1
                if not value and not inside:
                    continue
                read = readers.get(attributes) or readers.setdefault(attributes, self._reader(attributes))
                cell = read(value) if value else _unusual_cell(read, attributes, inside)
                if inside and "<f" in inside and not has_results:
                    has_results = text_in(inside) not in ("0", "")
                    formulas += [(number, column)] * (cell is not None)
                if column == len(cells):
                    cells.append(cell)
                elif cell is not None and column >= MAX_COLUMNS:
                    sheet.leave_out(number, column)
                elif cell is not None:
                    cells += [None] * (column + 1 - len(cells))
                    cells[column] = cell
            merged += [(column_index(at), int(first), int(last)) for at, first, last in MERGED_BLOCK.findall(stretch)]
        sheet.add(number, cells)
        sheet.fill_merged(merged)
        sheet.note_hidden(hidden)
        if self._awaits_calculation and not has_results:
            _mark_uncalculated(sheet, formulas)
        return sheet

    def _reader(self, attributes: str) -> _Reader:
        """How the value of a cell with this type and style is read."""
        given = attributes_in(attributes)
        kind, shown = given.get("t", "n"), self._styles.get(given.get("s", "0"))
        if kind == "n":
            return (lambda value: shown(float(value))) if shown else float
        if kind == "s":
            strings = self._strings
            return lambda value: strings[int(value)]
        if kind == "d":
            return partial(self._written_date, shown)
        return (lambda value: "TRUE" if value == "1" else "FALSE") if kind == "b" else text_cell

    def _written_date(self, shown: Shown | None, text: str) -> Cell:
        if text[4:5] != "-":
            return text
        days = (datetime.fromisoformat(text).replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1)
        return shown(days - 1462 * self._from_1904) if shown else serial_date(days, "T" in text)

    @cached_property
    def _strings(self) -> list[str | None]:
        stretches = self._stretches(self._parts["sharedStrings"], "si")
        return [text_cell(plain or text_in(rich)) for part in stretches for plain, rich in SHARED_STRING.findall(part)]

    @cached_property
    def _styles(self) -> dict[str, Shown | None]:
        if self._parts.get("styles") not in self._names:
            return {}
        root = self._root(self._parts["styles"])
        codes = {item.get("numFmtId"): item.get("formatCode") for item in root.iterfind("{*}numFmts/{*}numFmt")}
        formats = [style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/{*}xf")]
        shown = {number: shown_as(int(number), codes.get(number), self._from_1904) for number in set(formats)}
        return {str(index): shown[number] for index, number in enumerate(formats)}

    def _stretches(self, part: str, item: str) -> Iterator[str]:
        with self._archive.open(self._names[part]) as stream:
            yield from stretches(stream, item)

    def _root(self, part: str) -> Element:
        with self._archive.open(self._names[part]) as stream:
            return parse(stream).getroot()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"].replace("\\", "/")))
                .lstrip("/")
                .lower(),
            )
            for link in self._root(posixpath.join(folder, "_rels", f"{name}.rels"))
        }


def _mark_uncalculated(sheet: Sheet, formulas: list[tuple[int, int]]) -> None:
    rows = dict(zip(sheet.numbers, sheet.rows, strict=True)) if formulas else {}
    for number, column in formulas:
        if column < len(rows.get(number, ())):
            rows[number][column] = NOT_CALCULATED


def _unusual_cell(read: _Reader, attributes: str, inside: str) -> Cell:
    """A formula, text within the cell, or a value with escapes."""
    # Some programs write a value beside the text, and the text is what Excel shows.
    if "<is" in inside and (text := text_in(_VALUE.sub("", inside))):
        return text_cell(text)
    if text := text_in(inside):
        return read(text)
    return NOT_CALCULATED if "<f" in inside and attributes_in(attributes).get("t") != "str" else None
