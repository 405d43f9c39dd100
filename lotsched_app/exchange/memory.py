"""Remembers the planner's corrections for the next file with the same headers."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from lotsched.sheets.dates import date_readings, parse_month
from lotsched.sheets.files.book import Book
from lotsched.sheets.files.encoding import CODE_PAGES
from lotsched.sheets.files.grid import Cell
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_search import ROWS_SEARCHED
from lotsched_app.folders import preferences

Memories = dict[str, dict[str, Any]]
_KEY = "exchange/imports"
_MOST_KEPT = 100


def memories() -> Memories:
    with suppress(ValueError):
        if isinstance(kept := json.loads(str(preferences().value(_KEY, "{}"))), dict):
            return kept
    return {}


def remember(kind: str, headers: list[Cell], table: str, choices: Choices) -> None:
    """The oldest is forgotten first. Whether to replace or to add is decided afresh each time."""
    if key := _key(kind, headers):
        kept = {other: memory for other, memory in memories().items() if other != key}
        kept[key] = {"table": table, "choices": asdict(replace(choices, append=False))}
        preferences().setValue(_KEY, json.dumps(dict(list(kept.items())[-_MOST_KEPT:])))


def recall(kept: Memories, kind: str, book: Book) -> tuple[str, Choices] | None:
    """The table and the choices for headers that are among a sheet's first rows."""
    found = []
    for sheet in map(book.sheet, book.shown if kept else ()):
        for number, row in zip(sheet.numbers, sheet.rows[:ROWS_SEARCHED], strict=False):
            with suppress(KeyError, TypeError):
                memory = kept[_key(kind, row)]
                old = Choices(**memory["choices"])
                choices = replace(
                    old,
                    sheet=sheet.name or None,
                    header_row=old.header_row and number,
                    # A file that is plainly Unicode is that, whatever the last one was.
                    encoding=old.encoding if sheet.encoding in CODE_PAGES else None,
                )
                found.append((sheet.name == old.sheet, memory["table"], choices))
                break
    chosen = [item for item in found if item[0]] or found
    return chosen[0][1:] if len(chosen) == 1 else None


def _key(kind: str, headers: list[Cell]) -> str:
    """Dates across the top move on from week to week, and so are no part of it."""
    titles = (cell for cell in headers if isinstance(cell, str) and not date_readings(cell) and not parse_month(cell))
    letters = "".join(filter(str.isalnum, "".join(titles).casefold()))
    return letters and hashlib.sha256(f"{kind} {letters}".encode(errors="replace")).hexdigest()[:24]
