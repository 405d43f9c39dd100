"""Remembers the planner's corrections for the next file with the same headers."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lotsched.plan import Draft, PlanError
from lotsched.sheets.dates import date_readings, parse_month
from lotsched.sheets.files.encoding import CODE_PAGES
from lotsched.sheets.files.grid import Cell
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_search import ROWS_SEARCHED
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.parts import SETTINGS_SHEETS, Part
from lotsched.sheets.importing.proposals import usual_mode
from lotsched.sheets.importing.remembering import choices_as_dict, choices_from
from lotsched_app.system.folders import preferences

Memories = dict[str, dict[str, Any]]
_KEY = "exchange/imports"
_MOST_KEPT = 100


def memories() -> Memories:
    with suppress(ValueError):
        if isinstance(kept := json.loads(str(preferences().value(_KEY, "{}"))), dict):
            return kept
    return {}


def remember(draft: Draft, part: Part, step: Outcome) -> None:
    """The oldest is forgotten first. What becomes of the table's rows, and of bad ones, is decided afresh each time."""
    if not (step.sheet and step.layout and step.layout.header):
        return
    # The next file is recognised as it reads with no choices made.
    with suppress(PlanError, ValueError):
        plain = part.file.book(draft, Choices()).sheet(step.sheet.name)
        if key := _key(draft["kind"], plain.rows[plain.numbers.index(step.layout.header)]):
            choices = replace(part.choices, sheet=step.sheet.name, mode="replace", unknown=None, skip_bad_rows=False)
            kept = {other: memory for other, memory in memories().items() if other != key}
            kept[key] = {"table": part.table, "choices": choices_as_dict(choices)}
            preferences().setValue(_KEY, json.dumps(dict(list(kept.items())[-_MOST_KEPT:])))


def recall(kept: Memories, draft: Draft, part: Part) -> Part | None:
    """The part with the table and the choices for headers that are among its sheet's first rows."""
    if not kept or part.table == SETTINGS_SHEETS or part.reason:
        return None
    found = []
    with suppress(PlanError):
        book = part.file.book(draft, Choices())
        for sheet in map(book.sheet, [part.choices.sheet] if part.choices.sheet else book.shown):
            rows = zip(sheet.numbers, sheet.rows[:ROWS_SEARCHED], strict=False)
            known = ((number, kept[key]) for number, row in rows if (key := _key(draft["kind"], row)) in kept)
            if (first := next(known, None)) and isinstance(memory := first[1], dict):
                old, table = choices_from(memory.get("choices") or {}), str(memory.get("table"))
                choices = replace(
                    old,
                    sheet=sheet.name or None,
                    header_row=old.header_row and first[0],
                    # A file that is plainly Unicode is that, whatever the last one was.
                    encoding=old.encoding if sheet.encoding in CODE_PAGES else None,
                    mode=part.choices.mode if table == part.table else usual_mode(draft, table),
                    unknown=part.choices.unknown,
                )
                found.append((sheet.name == old.sheet, replace(part, table=table, choices=choices)))
    if len(found) > 1:
        found = [item for item in found if item[0] and item[1].table == part.table]
    return found[0][1] if len(found) == 1 else None


def _key(kind: str, headers: list[Cell]) -> str:
    """Dates across the top move on from week to week, and so are no part of it."""
    titles = (cell for cell in headers if isinstance(cell, str) and not date_readings(cell) and not parse_month(cell))
    letters = "".join(filter(str.isalnum, "".join(titles).casefold()))
    return letters and hashlib.sha256(f"{kind} {letters}".encode(errors="replace")).hexdigest()[:24]
