"""Proposes a table for each sheet of some files, from its name and its content."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from lotsched.plan import Draft, PlanError, migrated
from lotsched.plan.wording import quoted
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices, Mode
from lotsched.sheets.importing.header_search import find_layout
from lotsched.sheets.importing.parts import SETTINGS_SHEETS, Part
from lotsched.sheets.importing.plan_import import import_parts, with_rows_of
from lotsched.sheets.importing.settings_sheets import SETTINGS, settings_sheets
from lotsched.sheets.importing.spreadsheet import Spreadsheet
from lotsched.sheets.importing.table_choice import table_for
from lotsched.sheets.importing.target import Target, table_named

_NAME_TABLES = ("stores", "machines", "products", "resources")


def usual_mode(draft: Mapping[str, Any], table: str | None) -> Mode:
    """A list of names rarely has them all, as in a stock count. Any other sheet is taken for the whole table."""
    return "replace" if not draft.get(table or "") else "update" if table in _NAME_TABLES else "sync"


def propose_parts(
    draft: Mapping[str, Any],
    files: Sequence[Spreadsheet],
    choices: Choices,
    *,
    chosen: Mapping[str, str | None] | None = None,
    merges: bool = False,
) -> list[Part]:
    """`chosen` fixes the table for some sheets, by their names in lower case.

    With `merges`, each table gets its usual mode in place of that of the choices.
    """
    draft, chosen = migrated(draft), chosen or {}

    def proposed(known: Draft, part: Part) -> Part:
        name = part.name.strip().casefold()
        return replace(part, table=chosen[name], is_chosen=True) if name in chosen else _with_table(known, part)

    parts = [part for file in files for part in _parts_of(draft, file, choices)]
    settings = [part for part in parts if part.table == SETTINGS_SHEETS]
    base = import_parts(draft, settings).applied_to(draft) if settings else draft
    parts = [proposed(base, part) for part in parts]
    naming = [part for part in parts if part.table in _NAME_TABLES]
    if sum(part.table == "products" for part in naming) > 1:
        # Before any product is known, a sheet of routings looks like one of products with their machines.
        naming = [part for part in naming if not _has_routings(base, part)] or naming
    if len(parts) > 1 and naming:
        # A matrix shows what it is only once the products and machines are known.
        named = with_rows_of(base, naming)
        parts = [part if part in naming else proposed(named, part) for part in parts]
    if merges:
        # A workbook of the plan's own tables holds them whole.
        whole = {part.file for part in settings if SETTINGS in settings_sheets(part.file.book(draft, choices))}
        parts = [part if part.file in whole else part.with_choices(mode=usual_mode(base, part.table)) for part in parts]
    return _settled(base, parts)


def _parts_of(draft: Draft, file: Spreadsheet, choices: Choices) -> list[Part]:
    try:
        book = file.book(draft, choices)
        own = settings_sheets(book).values()
        names = [name for name in book.shown if name not in own and book.sheet(name).rows]
    except PlanError:  # the import says what is wrong with it
        return [Part(file, "products", choices)]
    settings = [Part(file, SETTINGS_SHEETS, choices)] if own else []
    if not own and not names:
        return [Part(file, "products", choices)]
    return settings + [Part(file, None, replace(choices, sheet=name or None)) for name in names]


def _sheet_of(draft: Draft, part: Part) -> Sheet:
    return part.file.book(draft, part.choices).sheet(part.choices.sheet or "")


def _with_table(draft: Draft, part: Part) -> Part:
    if part.table == SETTINGS_SHEETS:
        return part
    try:
        return replace(part, table=table_for(draft, _sheet_of(draft, part), Path(part.file.name).stem))
    except PlanError:
        return part


def _settled(draft: Draft, parts: list[Part]) -> list[Part]:
    """Where several sheets are for one table, the first keeps its mode and the others join it or are left out."""
    settled = list(parts)
    for table in dict.fromkeys(part.table for part in parts if part.table not in (None, SETTINGS_SHEETS)):
        rivals = [index for index, part in enumerate(parts) if part.table == table]
        if len(rivals) > 1:
            rivals.sort(key=lambda index: _precedence(draft, parts[index]), reverse=True)
        ranked = [parts[index] for index in rivals]
        for place, index in enumerate(sorted(rivals)):
            settled[index] = _joining(draft, ranked[place], ranked[:place]) if place else ranked[0]
    tables = {part.table for part in settled}
    if "products" in tables and "machines" not in tables and not draft.get("machines"):
        settled = [_adding_names(part) if part.table == "routings" else part for part in settled]
    # A product sheet may fill the routings, and the template's empty sheet of them must not undo that.
    return [part for part in settled if len(parts) == 1 or not _is_empty_routings(draft, part, settled)]


def _precedence(draft: Draft, part: Part) -> tuple[bool, int]:
    """A stock list comes after the item list, so that its figures hold."""
    if part.table not in _NAME_TABLES:
        return table_named(draft, part.choices.sheet or "") is not None, 0
    try:
        layout = find_layout(_sheet_of(draft, part), Target(draft, part.table), Choices())
    except PlanError:
        return False, 0
    return not layout.has_run_times, sum(
        meaning.field.name not in ("opening_stock", "description") for meaning in layout.columns.values()
    )


def _joining(draft: Draft, part: Part, before: list[Part]) -> Part:
    table = Target(draft, str(part.table)).table
    neighbour = next((other for other in before if other.file is part.file), None)
    is_named = table_named(draft, part.choices.sheet or "", loosely=True) is table
    if neighbour and not (table.key and is_named) and not part.is_chosen:
        reason = f"{quoted(neighbour.name)} is taken for {table.label}. To take both, choose that table for it."
        return replace(part, table=None, reason=reason)
    mode: Mode = "update" if table.key or before[0].choices.merges else "append"
    return part.with_choices(mode=mode)


def _adding_names(part: Part) -> Part:
    return part.with_choices(unknown=part.choices.unknown or "add")


def _is_empty_routings(draft: Draft, part: Part, parts: list[Part]) -> bool:
    if part.table != "routings" or len(_sheet_of(draft, part).rows) > 1:
        return False
    return any(_has_routings(draft, other) for other in parts if other.file is part.file)


def _has_routings(draft: Draft, part: Part) -> bool:
    try:
        return (
            part.table == "products"
            and find_layout(_sheet_of(draft, part), Target(draft, "products"), Choices()).has_run_times
        )
    except PlanError:
        return False
