"""Several sheets into a plan at once, in the order that their names need. If one fails, nothing changes."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from lotsched.plan import Draft, PlanError, migrated
from lotsched.plan.names import NAME_COLUMNS
from lotsched.plan.sources import Source, sources_of
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.book import Book
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.parts import SETTINGS_SHEETS, Part
from lotsched.sheets.importing.remembering import digest_of, earlier_of, headers_of, predecessors, source_of
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.settings_sheets import SettingsReader
from lotsched.sheets.importing.table_import import find_sheet, lay_out, read_table
from lotsched.sheets.importing.target import Target

# Names must be known before they are used. A product sheet may name machines, and a machine a product.
_FIRST = (SETTINGS_SHEETS, "stores", "machines", "products", "resources", "routings", "components")
_NAME_TABLES = {SETTINGS_SHEETS, *(table for table, _ in NAME_COLUMNS.values())}


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Python would walk all the rows of a long list again and again while they are made, and free nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def import_parts(draft: Mapping[str, Any], parts: Sequence[Part]) -> Outcome:
    """What has no part stays as it is, unless a workbook holds another kind of plan."""
    old = migrated(draft)
    outcome, new = Outcome(Report()), old
    for index in _in_order(parts):
        part = parts[index]
        step = outcome.steps[index] = Outcome(Report(file=part.file.name * _has_several_files(parts)))
        try:
            new = _with_part(new, part, parts, step)
        except OpenChoice as choice:
            step.report.refuse(str(choice), remedy=choice.remedy)
        except PlanError as error:
            step.report.refuse(str(error))
        outcome.report.take_in(step.report, index)
        outcome.records |= {name: rows for name, rows in step.records.items() if name not in outcome.records}
        if step.report.refused and part.table in _NAME_TABLES:
            break
    if forgotten := [part.source for part in parts if part.forgets]:
        new = _with_sources(new, [source for source in sources_of(new) if source not in forgotten])
    _tell_of_unused(parts, outcome.report)
    if not outcome.report.refused:
        outcome.changes = {name: new.get(name) for name in {**old, **new} if new.get(name) != old.get(name)}
    outcome.warn_of_what_is_left(old)
    return outcome


def with_rows_of(draft: Draft, parts: Sequence[Part]) -> Draft:
    """The draft with the rows of these parts added, even those with faults, so that their names are known."""
    for part in parts:
        found = import_parts(draft, [replace(part, source=None)]).records
        draft = draft | {name: [*(draft.get(name) or ()), *records.rows] for name, records in found.items()}
    return draft


def _in_order(parts: Sequence[Part]) -> list[int]:
    """Of the sheets for one table, that which replaces its rows comes before those that add to them."""

    def turn(index: int) -> tuple[int, bool]:
        table = parts[index].table
        return _FIRST.index(table) if table in _FIRST else len(_FIRST), parts[index].choices.mode != "replace"

    return sorted((index for index, part in enumerate(parts) if part.table), key=turn)


def _has_several_files(parts: Sequence[Part]) -> bool:
    return len({part.file for part in parts}) > 1 or parts[0].source is not None


def _with_part(draft: Draft, part: Part, parts: Sequence[Part], step: Outcome) -> Draft:
    """Raises `PlanError` or `OpenChoice` where there is no going on."""
    if part.source and part.file.path and not part.file.path.exists():
        raise OpenChoice(f"{part.file.path} is no longer there. Say where it is now, or leave it out.", "file")
    book = part.file.book(draft, part.choices)
    if part.table == SETTINGS_SHEETS:
        return _with_settings(draft, book, part, step.report)
    target = step.target = Target(_with_names_ahead(draft, part, parts), str(part.table), part.choices)
    sheet = step.sheet = find_sheet(book, target, part.choices, is_refresh=part.source is not None)
    step.report.sheet = sheet.name * (len(book.names) > 1)
    sources = sources_of(draft)
    if part.source and part.source.digest == digest_of(sheet):
        # Its rows would undo what has happened in the plan since, such as a roll.
        step.is_unchanged = True
        moved = part.source.model_copy(update={"file": str(part.file.path)})
        return _with_sources(draft, [moved if source == part.source else source for source in sources])
    layout = lay_out(step, sheet, target, part.choices)
    if part.source and not part.takes_new_columns and (headers := headers_of(layout)) != part.source.headers:
        raise OpenChoice(_changed_columns(part.source.headers, headers), "headers")
    replaced = predecessors(sources, part.with_choices(sheet=sheet.name or None), target.table.name, layout)
    read_table(step, sheet, layout, target, part.choices, earlier_of(replaced, part))
    if step.report.refused:
        return draft
    own = source_of(part, step)
    draft = draft | {table: rows for table, rows in step.changes.items() if rows or draft.get(table)}
    # Pasted cells leave the plan's files alone, unless they replace all that those gave.
    stays = [source for source in sources if source not in replaced or not (own or part.choices.mode == "replace")]
    return _with_sources(draft, [*stays, *([own] if own else [])])


def _with_sources(draft: Draft, sources: list[Source]) -> Draft:
    kept = {name: section for name, section in draft.items() if name != "sources"}
    return kept | ({"sources": [source.to_dict() for source in sources]} if sources else {})


def _with_settings(draft: Draft, book: Book, part: Part, report: Report) -> Draft:
    new = SettingsReader(book, part.choices, report).applied_to(draft)
    if new["kind"] != draft["kind"] and draft.get("products"):
        report.sheet = ""
        report.warn("The workbook holds another kind of plan, so nothing of the old one is in the new one.")
    return draft if report.refused else new


def _with_names_ahead(draft: Draft, part: Part, parts: Sequence[Part]) -> Draft:
    """A machine may name the product that it is set up for, and products are read after machines."""
    if part.table != "machines" or "set_up_for" not in Target(draft, "machines").fields:
        return draft
    ahead = [other for other in parts if other.table == "products"]
    return draft | {"products": with_rows_of(draft, ahead).get("products")}


def _changed_columns(before: list[str], now: list[str]) -> str:
    new, lost = (
        [quoted(title) for title in some if title not in others] for some, others in ((now, before), (before, now))
    )
    changes = [f"{label}: {listed(titles)}." for label, titles in (("New", new), ("Missing", lost)) if titles]
    return (
        f"The columns have changed since it was last read. {' '.join(changes) or 'Their order is another.'} "
        "Check how they are understood, and accept them."
    )


def _tell_of_unused(parts: Sequence[Part], report: Report) -> None:
    unused = {index: part for index, part in enumerate(parts) if part.table is None}
    for part in unused.values():
        if part.reason:
            report.warn(f"{quoted(part.name)} was not used: {part.reason}")
    if plain := [quoted(part.name) for part in unused.values() if not part.reason]:
        report.note(f"Sheets that were not used: {listed(plain, most=12)}.")
    if len(unused) == len(parts) and not any(part.source for part in parts):
        report.refuse(
            "No sheet is taken for a table. Choose the table for each sheet that is to be imported.", None, "into"
        )
