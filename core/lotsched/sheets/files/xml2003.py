"""The XML spreadsheet of Excel 2003, which ERP systems also save under the name xls."""

import io
import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse

from lotsched.sheets.files.grid import MAX_COLUMNS, NOT_CALCULATED, Cell, Sheet, text_cell
from lotsched.sheets.files.number_formats import Shown, shown_as

_DAY_ZERO = datetime(1899, 12, 30)
# The formats that go by a name, reduced to what they show.
_NAMED_FORMATS = {"General Date": "d h", "Percent": "0%"} | {
    f"{length} {name}": code for length in ("Short", "Medium", "Long") for name, code in (("Date", "d"), ("Time", "h"))
}


def is_xml2003(text: str) -> bool:
    return bool(re.search(r"<(\w+:)?Workbook[\s>]", text[:4000])) and "<html" not in text[:4000].lower()


def read_xml2003(text: str) -> list[Sheet]:
    sheets, number = [Sheet()], 0
    styles: dict[str, Shown | None] = {}
    hidden: set[int] = set()
    merged: list[tuple[int, int, int]] = []
    for _, element in iterparse(io.StringIO(_well_formed(text))):
        tag = element.tag.rpartition("}")[2]
        if tag == "Style":
            styles[_given(element).get("ID", "")] = _shown(element)
        elif tag == "Row":
            given = _given(element)
            number = int(given.get("Index", number + 1))
            sheets[-1].add(number, _cells(element, number, styles, merged))
            hidden |= {number} if given.get("Hidden") == "1" else set()
            number += int(given.get("Span", 0))
            element.clear()
        elif tag == "Worksheet":
            sheet = sheets[-1]
            sheet.name = _given(element).get("Name", "Sheet")
            sheet.is_hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            sheet.fill_merged(merged)
            sheet.note_hidden(hidden)
            sheets.append(Sheet())
            number, hidden, merged = 0, set(), []
            element.clear()
    return sheets[:-1]


def _well_formed(text: str) -> str:
    """Reports that are glued together from strings leave out the namespace, and escape no "&"."""
    # The text is decoded already, whatever its declaration says.
    text = re.sub(r"^\s*<\?xml\s[^>]*>", "", text)
    if "xmlns:ss" not in text[:4000]:
        text = text.replace("<Workbook", '<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"', 1)
    return re.sub(
        r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#\w+;|(?:amp|lt|gt|quot|apos);)", lambda m: m[1] or "&amp;", text
    )


def _given(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _shown(style: Element) -> Shown | None:
    code = next((_given(child).get("Format", "") for child in style.iterfind("{*}NumberFormat")), "")
    is_other_name = re.fullmatch(r"[A-Z][a-z]{3,}( [A-Z][a-z]+)?|\w+/\w{2,5}", code) and not re.search("[yd]{2}", code)
    return shown_as(0, _NAMED_FORMATS.get(code, "" if is_other_name else code))


def _cells(
    row: Element, number: int, styles: dict[str, Shown | None], merged: list[tuple[int, int, int]]
) -> list[Cell]:
    cells: list[Cell] = []
    for element in row.iterfind("{*}Cell"):
        given = _given(element)
        cells += [None] * (min(int(given.get("Index", 0)), MAX_COLUMNS + 2) - 1 - len(cells))
        if "MergeDown" in given:
            merged.append((len(cells), number, number + int(given["MergeDown"])))
        data = element.find("{*}Data")
        blank = NOT_CALCULATED if "Formula" in given else None
        cells.append(blank if data is None else _cell(data, styles.get(given.get("StyleID", ""))))
        cells += [None] * min(int(given.get("MergeAcross", 0)), MAX_COLUMNS)
    return cells


def _cell(data: Element, shown: Shown | None) -> Cell:
    text, kind = text_cell("".join(data.itertext())), _given(data).get("Type")
    if text and kind == "Number" and re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", text):
        return shown(float(text)) if shown else float(text)
    if text and kind == "DateTime":
        if shown and not text.startswith("1899"):
            return shown((datetime.fromisoformat(text).replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1))
        return re.sub(r"T00:00:00(\.0*)?$|^1899-12-3[01]T", "", text).removesuffix(".000")
    return ("TRUE" if text == "1" else "FALSE") if kind == "Boolean" else text
