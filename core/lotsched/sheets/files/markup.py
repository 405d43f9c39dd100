"""What many ERP systems save under the name xls: a web page with a table, alone or packed as a mail (MHTML)."""

import email
import email.policy
import re
from html.parser import HTMLParser

from lotsched.sheets.files.grid import MAX_COLUMNS, Cell, Sheet, text_cell

_FIRST_CHARACTERS = 100_000
_MAIL = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\r?\n(?:[ \t].*\n)*){0,20}?MIME-Version:", re.IGNORECASE)
_CHARSET = re.compile(rb"""<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_BLOCKS = {"br", "p", "div", "li", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "table", "tr", "td", "th"}
_UNSEEN = {"style", "script", "title", "xml"}
_LINE_BREAK = "\x00"


def is_markup(text: str) -> bool:
    start = text[:_FIRST_CHARACTERS].lstrip()
    return start.startswith("<") and bool(
        re.search(r"<(\?xml|!doctype|html|(\w+:)?(table|workbook))[\s>]", start, re.I)
    )


def declared_encoding(content: bytes) -> str | None:
    found = _CHARSET.search(content[:4000]) if content.lstrip()[:1] == b"<" else None
    return found[1].decode().lower() if found else None


def pages_in_mail(content: bytes) -> list[tuple[bytes, str | None]] | None:
    """The web pages with their encodings, or None if this is no MHTML."""
    if not _MAIL.match(content[:4000]):
        return None
    mail = email.message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip(), policy=email.policy.default)
    parts = [part for part in mail.walk() if part.get_content_type() == "text/html"]
    pages = [(part.get_payload(decode=True), part.get_content_charset()) for part in parts]
    return [(page, encoding) for page, encoding in pages if isinstance(page, bytes)]


def read_html(text: str) -> Sheet:
    reader = _PageReader()
    reader.feed(text)
    reader.close()
    reader.end_row()
    reader.sheet.note_hidden(reader.hidden)
    return reader.sheet


class _PageReader(HTMLParser):
    """A page's headings and tables follow each other on one sheet, as Excel shows them."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet, self.hidden = Sheet(), set[int]()
        self._number = 0
        self._cells: list[Cell] = []
        self._text: list[str] = []
        self._attributes: dict[str, str] | None = None  # those of the cell that is open
        self._is_unseen = False
        self._merged_until: dict[int, tuple[int, Cell]] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self._is_unseen = tag in _UNSEEN or (self._is_unseen and tag not in _BLOCKS)
        if tag == "tr":
            self.end_row()
            self._number += 1
            if re.search(r"display\s*:\s*none", given.get("style", "")):
                self.hidden.add(self._number)
        elif tag in ("td", "th"):
            self._end_cell()
            while (above := self._merged_until.get(len(self._cells))) and above[0] >= self._number:
                self._cells.append(above[1])
            self._text, self._attributes = [], given
        elif tag in _BLOCKS:
            self._text.append(_LINE_BREAK)

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen = self._is_unseen and tag not in _UNSEEN
        if tag in ("td", "th", "tr", "table"):
            self._end_cell()
        elif tag in _BLOCKS:
            self._text.append(_LINE_BREAK)

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            self._text.append(data)

    def end_row(self) -> None:
        self._end_cell()
        self.sheet.add(self._number, self._cells)
        self._cells = []
        for heading in self._lines():
            self._number += 1
            self.sheet.add(self._number, [heading])

    def _lines(self) -> list[str]:
        lines = (text_cell(" ".join(line.split())) for line in "".join(self._text).split(_LINE_BREAK))
        self._text = []
        return [line for line in lines if line]

    def _end_cell(self) -> None:
        if (given := self._attributes) is None:
            return
        # Lines stay apart, or 100 over 200 would be read as 100 200.
        text = "\n".join(self._lines()) or None
        width, height = (
            int(size) if (size := given.get(name, "")).isdecimal() and len(size) < 9 else 1
            for name in ("colspan", "rowspan")
        )
        is_number = bool(text and re.fullmatch(r"[1-9][\d.,]*", text))
        # Excel writes the full value of a number that it shows rounded.
        is_plain = bool(text and re.fullmatch(r"-?[1-9]\d{0,2}([., ]?\d{3})*([.,]\d+)?|-?0[.,]\d+", text))
        cell = (
            float(exact)
            if is_plain and re.fullmatch(r"-?\d+(\.\d+)?(E-?\d+)?", exact := given.get("x:num", ""))
            else text
        )
        for column in range(len(self._cells), len(self._cells) + min(width, MAX_COLUMNS)) if height > 1 else ():
            self._merged_until[column] = (
                self._number + height - 1,
                None if is_number or column > len(self._cells) else cell,
            )
        self._cells += [cell, *[None] * (min(width, MAX_COLUMNS) - 1)]
        self._attributes = None
