"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from lotsched.plan import refusal
from lotsched.plan.limits import MAX_ROWS
from lotsched.sheets.csv_export import FORMULA_LIKE
from lotsched.sheets.files.grid import MAX_COLUMNS, Cell, Sheet

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma"}
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\n|\r|$)', re.IGNORECASE)
_SAMPLE_LINES = 100
_MOST_LINES, _LONGEST_LINE = 1_100_000, 1_000_000
_INVISIBLE = ("\ufeff", "\u200b", "\x1a")


def read_delimited(text: str, separator: str | None, is_header: Callable[[str], bool]) -> Sheet:
    """Raises `PlanError`. Excel hides a `sep=` line, so it gets no row number."""
    for character in _INVISIBLE:
        text = text.replace(character, "")
    if "\x00" in text.rstrip("\x00"):
        raise refusal("This file is not a table. Choose a CSV, TSV, xlsx, xls or ods file.")
    text = text.rstrip("\x00").replace("\r\r\n", "\r\n")
    lines = max(text.count("\n"), text.count("\r")) + 1
    if lines > _MOST_LINES or len(text) > lines * _LONGEST_LINE:
        raise refusal(f"The file is larger than any sheet, and a table takes at most {MAX_ROWS:,} rows. Split it.")
    if declared := _DECLARATION.match(text):
        text, separator = text[declared.end() :], separator or (declared[1] if declared[1] != '"' else None)
    separator = separator or _find_separator(text, is_header)
    sheet = Sheet(separator=separator)
    is_guarded = "'" in text or '="' in text
    for number, fields in _records(text, separator):
        # One stray cell makes Excel pad every line out to its column.
        if len(fields) > MAX_COLUMNS and not any(fields[MAX_COLUMNS:]):
            del fields[MAX_COLUMNS:]
        if not any(fields):
            continue
        cells: list[Cell] = [field.strip() or None for field in fields]
        sheet.add(number, [_unguarded(cell) for cell in cells] if is_guarded else cells)
    return sheet


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    while True:
        number += 1
        position, line = lines.tell(), reader.line_num
        try:
            yield number, next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            if reader.line_num > line + 1 or "expected after" not in str(error):
                raise refusal(
                    f'Row {number} has a quotation mark (") that is never closed, or a cell that is far too long. '
                    "Correct it, or save the file again."
                ) from None
            # Spaces or text after a closing quote stay within their line, so they do no harm.
            lines.seek(position)
            yield number, next(csv.reader([lines.readline()], delimiter=separator, skipinitialspace=True))


def _find_separator(text: str, is_header: Callable[[str], bool]) -> str:
    """The one that lays bare a row of headers; failing that, the one that most rows have."""
    tables: dict[str, list[list[str]]] = {separator: [] for separator in SEPARATORS}
    for separator, rows in tables.items():
        reader = csv.reader(io.StringIO(text[:500_000], newline=""), delimiter=separator, skipinitialspace=True)
        with suppress(csv.Error):
            rows += islice(filter(None, reader), _SAMPLE_LINES)

    def merit(separator: str) -> tuple[int, int]:
        split = [row for row in tables[separator] if len(row) > 1]
        cells = ([cell for cell in row[:100] if not SEPARATORS.keys() & set(cell)] for row in split)
        return max((sum(map(is_header, row)) for row in cells), default=0), len(split)

    merits = {separator: merit(separator) for separator in SEPARATORS}
    if max(merits.values())[0] >= 2:
        return max(merits, key=merits.__getitem__)
    # Commas also turn up in numbers and titles, so they must clearly outnumber another separator.
    most = max(rows for _, rows in merits.values())
    is_one_column = any(len(row) == 1 and is_header(row[0]) for row in tables[","][:1]) and not merits[","][0]
    found = next(separator for separator, (_, rows) in merits.items() if rows > 0.5 * most or not most)
    return "\t" if is_one_column and found == "," else found


def _unguarded(cell: Cell) -> Cell:
    """Undoes the tricks that keep text as text in Excel: '=x, '00123 and ="00123"."""
    if not isinstance(cell, str):
        return cell
    if cell.startswith("'") and (FORMULA_LIKE.match(cell) or re.fullmatch(r"'0\d+", cell)):
        return cell[1:]
    return (cell[2:-1] or None) if cell.startswith('="') and cell.endswith('"') else cell
