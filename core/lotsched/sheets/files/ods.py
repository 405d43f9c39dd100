"""LibreOffice's ods, read as a stream, so that an empty cell repeated a million times costs nothing."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from lotsched.sheets.files.grid import MAX_COLUMNS, NOT_CALCULATED, Cell, Sheet, text_cell
from lotsched.sheets.files.number_formats import month_text

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_ROW, _SHEET, _PARAGRAPH = f"{_TABLE}table-row", f"{_TABLE}table", f"{_TEXT}p"
_KIND, _REPEATED, _SPANNED = f"{_OFFICE}value-type", f"{_TABLE}number-columns-repeated", f"{_TABLE}number-rows-spanned"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(content: IO[bytes]) -> list[Sheet]:
    sheets, number = [Sheet()], 1
    merged: list[tuple[int, int, int]] = []
    hidden_rows: set[int] = set()
    hidden_styles = set()
    for _, element in iterparse(content):
        if element.tag == f"{_STYLE}style":
            if any(child.get(f"{_TABLE}display") == "false" for child in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == _ROW:
            cells = _cells(element, sheets[-1], number, merged)
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            for copy in range(repeats if cells else 0):
                sheets[-1].add(number + copy, cells.copy())
            if cells and element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                hidden_rows.update(range(number, number + repeats))
            number += repeats
            element.clear()
        elif element.tag == _SHEET:
            sheets[-1].name = element.get(f"{_TABLE}name", "")
            sheets[-1].is_hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
            sheets[-1].fill_merged(merged)
            sheets[-1].note_hidden(hidden_rows)
            sheets.append(Sheet())
            number, merged, hidden_rows = 1, [], set()
            element.clear()
    return sheets[:-1]


def _cells(row: Element, sheet: Sheet, number: int, merged: list[tuple[int, int, int]]) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for element in row:
        repeats = int(element.get(_REPEATED, 1))
        if (cell := _cell(element)) is not None:
            if column + repeats > MAX_COLUMNS:
                sheet.leave_out(number, max(column, MAX_COLUMNS))
                break
            cells += [None] * (column - len(cells)) + [cell] * repeats
            if (height := int(element.get(_SPANNED, 1))) > 1:
                merged.append((column, number, number + height - 1))
        column += repeats
    return cells


def _cell(element: Element) -> Cell:
    kind = element.get(_KIND)
    if len(element) == 1 and element[0].tag == _PARAGRAPH and not len(element[0]):
        shown = element[0].text or ""
    else:
        shown = "\n".join([_text(paragraph) for paragraph in element if paragraph.tag == _PARAGRAPH])
    if kind == "string" and shown:
        return text_cell(shown)
    if shown.startswith(("#", "Err:")) and shown.strip("#"):
        return shown
    if kind in ("float", "currency"):
        is_padded_code = shown.startswith("0") and shown.isdigit() and len(shown) > 1
        return shown if is_padded_code else float(element.attrib[f"{_OFFICE}value"])
    if kind == "date":
        value = element.attrib[f"{_OFFICE}date-value"]
        day = _date(value, ":" in (shown or value))
        return month_text(day) if _shows_only_month(shown, day) else day
    if kind == "time" and (parts := _DURATION.fullmatch(element.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if parts[1] else 1)
    if kind == "boolean":
        return "TRUE" if element.get(f"{_OFFICE}boolean-value") == "true" else "FALSE"
    if not kind and not len(element) and element.get(f"{_TABLE}formula"):
        return NOT_CALCULATED
    return text_cell(shown or element.get(f"{_OFFICE}string-value", ""))


@lru_cache(maxsize=4096)
def _date(value: str, shows_time: bool) -> date:
    moment = (datetime.fromisoformat(value) + timedelta(seconds=0.5)).replace(microsecond=0, tzinfo=None)
    return moment if shows_time else moment.date()


@lru_cache(maxsize=4096)
def _shows_only_month(shown: str, day: date) -> bool:
    numbers = [int(digits) for digits in re.findall(r"\d{1,9}", shown)]
    years = [day.year] if day.day == day.year % 100 else [day.year, day.year % 100]
    has_name = bool(re.search(r"[^\W\d]{3}", shown))
    return any(sorted(numbers) == sorted([year] if has_name else [year, day.month]) for year in years)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}line-break":
        return "\n"
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab"):
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    return (element.text or "") + "".join([_text(child) + (child.tail or "") for child in element])
