"""Excel's xlsx, read as a stream.

The usual libraries either hide error cells and number formats, fill in a whole grid up to a stray cell, or take
several times as long as a large import may.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from functools import cache, cached_property
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from lotsched.sheets.files.grid import MAX_COLUMNS, NOT_CALCULATED, Cell, Sheet, column_index, text_cell
from lotsched.sheets.files.number_formats import Shown, serial_date, shown_as

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BLOCK = re.compile(r"([A-Z]{1,3})(\d+):[A-Z]+(\d+)")
_column_of = cache(column_index)


class XlsxBook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = next(target for kind, target in self._links("").values() if kind == "officeDocument")
        links, root = self._links(main), self._root(main)
        self._parts = dict(links.values())
        self._space = root.tag.removesuffix("workbook")
        self._from_1904 = any(item.get("date1904") in ("1", "true") for item in root.iterfind("{*}workbookPr"))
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
        sheet, number, hidden = Sheet(name), 0, 0
        merged = []
        row_tag, merge_tag = f"{self._space}row", f"{self._space}mergeCell"
        for element in self._elements(self._sheets[name], row_tag, merge_tag):
            if element.tag == row_tag:
                number = int(element.get("r") or number + 1)
                cells = self._cells(element, sheet, number)
                hidden += bool(cells) and element.get("hidden") in ("1", "true")
                sheet.add(number, cells)
            elif block := _BLOCK.fullmatch(element.get("ref", "")):
                merged.append((column_index(block[1]), int(block[2]), int(block[3])))
        sheet.fill_merged(merged)
        if hidden:
            sheet.notes.append(f"Rows that are hidden or filtered out were read too: {hidden:,}.")
        return sheet

    def _cells(self, row: Element, sheet: Sheet, number: int) -> list[Cell]:
        cells: list[Cell] = []
        column, value_tag, styles = -1, f"{self._space}v", self._styles
        for element in row:
            address = element.get("r")
            column = _column_of(address.rstrip("0123456789")) if address else column + 1
            if not len(element):
                continue
            kind, text = element.get("t", "n"), element.findtext(value_tag)
            cell: Cell
            if text and kind == "n":
                shown = styles.get(element.get("s", "0"))
                cell = shown(float(text)) if shown else float(text)
            else:
                cell = self._strings[int(text)] if text and kind == "s" else self._other(element, kind, text)
            if cell is None:
                continue
            if column >= MAX_COLUMNS:
                sheet.leave_out(number, column)
                break
            if column > len(cells):
                cells += [None] * (column - len(cells))
            cells.append(cell)
        return cells

    def _other(self, element: Element, kind: str, text: str | None) -> Cell:
        if (inline := element.find(f"{self._space}is")) is not None:
            return self._text(inline)
        if not text:
            return NOT_CALCULATED if kind != "str" and element.find(f"{self._space}f") is not None else None
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        if kind == "d" and text[4:5] == "-":
            days = (datetime.fromisoformat(text).replace(tzinfo=None) - datetime(1899, 12, 30)).total_seconds() / 86_400
            shown = self._styles.get(element.get("s", "0"))
            return shown(days - 1462 * self._from_1904) if shown else serial_date(days, "T" in text)
        return text_cell(text)

    def _text(self, element: Element) -> str | None:
        """Leaves out the phonetic guides of Japanese text."""
        tag = f"{self._space}t"
        text = element.findtext(tag) or "".join(run.findtext(tag, "") for run in element if run.tag.endswith("}r"))
        return text_cell(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)

    @cached_property
    def _strings(self) -> list[str | None]:
        return [self._text(item) for item in self._elements(self._parts["sharedStrings"], f"{self._space}si")]

    @cached_property
    def _styles(self) -> dict[str, Shown | None]:
        if self._parts.get("styles") not in self._names:
            return {}
        root = self._root(self._parts["styles"])
        codes = {item.get("numFmtId"): item.get("formatCode") for item in root.iterfind("{*}numFmts/{*}numFmt")}
        formats = [style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/{*}xf")]
        shown = {number: shown_as(int(number), codes.get(number), self._from_1904) for number in set(formats)}
        return {str(index): shown[number] for index, number in enumerate(formats)}

    def _elements(self, part: str, *tags: str) -> Iterator[Element]:
        with self._archive.open(self._names[part]) as stream:
            for _, element in iterparse(stream):
                if element.tag in tags:
                    yield element
                    element.clear()

    def _root(self, part: str) -> Element:
        with self._archive.open(self._names[part]) as stream:
            return parse(stream).getroot()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower(),
            )
            for link in self._root(posixpath.join(folder, "_rels", f"{name}.rels"))
        }
