"""What many ERP systems save under the name xls: a web page with a table, or Excel's XML of 2003."""

import re
from html.parser import HTMLParser

from lotsched.sheets.files.grid import MAX_COLUMNS, Cell, Sheet, text_cell

_BEGINNING = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body|style|div|workbook)\b", re.IGNORECASE)


def is_markup(text: str) -> bool:
    return bool(_BEGINNING.match(text))


def read_markup(text: str) -> list[Sheet]:
    reader = _TableReader()
    reader.feed(text)
    reader.close()
    reader.end_row()
    return reader.sheets


class _TableReader(HTMLParser):
    """A page's tables follow each other on one sheet, as Excel shows them."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets = [Sheet()]
        self._number = 0
        self._cells: list[Cell] = []
        self._text: list[str] | None = None
        self._kind: str | None = None
        self._span = 1
        self._merged_until: dict[int, tuple[int, Cell]] = {}
        self._height = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        counts = {name: int(value) for name, value in given.items() if value.isdecimal() and len(value) < 9}
        if tag == "worksheet":
            self.end_row()
            self.sheets = [sheet for sheet in self.sheets if sheet.name] + [Sheet(given.get("name", "Sheet"))]
            self._number = 0
        elif tag in ("tr", "row"):
            self.end_row()
            self._number = counts.get("index", self._number + 1)
        elif tag in ("td", "th", "cell"):
            self._end_cell()
            while (above := self._merged_until.get(len(self._cells))) and above[0] >= self._number:
                self._cells.append(above[1])
            self._cells += [None] * (min(counts.get("index", 0), MAX_COLUMNS + 2) - 1 - len(self._cells))
            self._span = min(counts.get("colspan", counts.get("mergeacross", 0) + 1), MAX_COLUMNS)
            self._text, self._kind, self._height = [], None, counts.get("rowspan", 1)
        elif tag == "data":
            self._kind = self._kind or given.get("type")
        elif tag == "comment":
            self._end_cell()
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "tr", "table"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def end_row(self) -> None:
        self._end_cell()
        self.sheets[-1].add(self._number, self._cells)
        self._cells = []

    def _end_cell(self) -> None:
        if self._text is None:
            return
        text = text_cell(" ".join("".join(self._text).split()))
        cell: Cell = text
        if text and self._kind == "Number":
            cell = float(text)
        elif text and self._kind == "DateTime":
            cell = re.sub(r"T00:00:00(\.0*)?$|^1899-12-3[01]T", "", text).removesuffix(".000")
        if self._height > 1:
            is_number = bool(text and re.fullmatch(r"[1-9][\d.,]*", text))
            self._merged_until[len(self._cells)] = (self._number + self._height - 1, None if is_number else cell)
        self._cells += [cell, *[None] * (self._span - 1)]
        self._text = None
