"""An import tried out on a worker thread, for the dialog to show."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lotsched.plan import KINDS, Draft, PlanError
from lotsched.plan.wording import figure
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.differences import RowChange, row_changes
from lotsched.sheets.importing.lacks import Lack, horizon_for_orders, lacks
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.parts import SETTINGS_SHEETS, Part
from lotsched.sheets.importing.plan_import import import_parts
from lotsched.sheets.importing.proposals import propose_parts, usual_mode
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.spreadsheet import Spreadsheet
from lotsched.sheets.importing.table_choice import likeliest_table, table_merits
from lotsched.sheets.importing.target import table_named
from lotsched_app.exchange.memory import Memories, recall
from lotsched_app.model.blank import blank_draft


@dataclass(frozen=True)
class Trial:
    """`new` is the draft as the import would leave it. `changes` are only those to tables that had rows."""

    draft: Draft
    parts: list[Part]
    outcome: Outcome
    new: Draft
    changes: list[RowChange]
    lacks: list[Lack]
    sheets: list[list[str]]
    is_remembered: bool = False

    def step(self, index: int) -> Outcome:
        """An empty one for a part that is not used, or that waits for an earlier one to be settled."""
        return self.outcome.steps.get(index) or Outcome(Report())


def try_import(draft: Draft, parts: Sequence[Part]) -> Trial:
    outcome = import_parts(draft, parts)
    has_settings = any(part.table == SETTINGS_SHEETS for part in parts)
    if "orders" in outcome.changes and not draft.get("orders") and not has_settings:
        _reach_the_orders(draft, outcome)
    new = outcome.applied_to(draft)
    filled = {name: new.get(name) for name in outcome.changes if draft.get(name)}
    changes = row_changes(draft, draft | filled) if new["kind"] == draft["kind"] else []
    is_first_import = len(parts) > 1 and not draft.get("products") and not outcome.report.refused
    sheets = [_sheet_names(draft, part) for part in parts]
    return Trial(draft, list(parts), outcome, new, changes, list(lacks(new)) if is_first_import else [], sheets)


def first_trial(files: Sequence[Spreadsheet], draft: Draft | None, hint: str | None, kept: Memories) -> Trial:
    """With no draft, the kind of plan is found out too. `hint` is the table in view, for a single file."""
    base = draft or max(map(blank_draft, reversed(KINDS)), key=lambda blank: _fit(blank, files))
    parts = propose_parts(base, files, Choices(), merges=True)
    is_one_table = len(parts) == 1 or bool(hint and base.get("products") and len(files) == 1)
    if is_one_table and (hint or parts[0].table != SETTINGS_SHEETS):
        parts = [_one_part(base, parts, hint)]
    recalled = [recall(kept, base, part) for part in parts]
    parts = [found or part for found, part in zip(recalled, parts, strict=True)]
    is_corrected = any(found and replace(found.choices, sheet=None, mode="replace") != Choices() for found in recalled)
    return replace(try_import(base, parts), is_remembered=is_corrected)


def fresh_trial(draft: Draft, parts: Sequence[Part]) -> Trial:
    """After the planner has corrected a file."""
    for part in parts:
        part.file.forget()
    return try_import(draft, parts)


def _one_part(draft: Draft, proposed: list[Part], hint: str | None) -> Part:
    """Of a workbook, the sheet is left open where the table in view is on one of them."""
    part = next((part for part in proposed if part.table not in (None, SETTINGS_SHEETS)), proposed[0])
    table = hint or part.table or "products"
    if len(proposed) == 1 or all(other.table != hint for other in proposed):
        with suppress(PlanError):
            sheet = part.file.book(draft, part.choices).sheet(part.choices.sheet or "")
            table = likeliest_table(draft, sheet, Path(part.file.name).stem, hint)
    return Part(part.file, table, Choices(mode=usual_mode(draft, table)))


def _reach_the_orders(draft: Draft, outcome: Outcome) -> None:
    """A new plan is a week long, which would leave most of an order book out."""
    settings = draft.get("settings") or {}
    is_unchosen = settings.get("horizon_hours") == blank_draft(draft["kind"])["settings"].get("horizon_hours")
    if is_unchosen and (hours := horizon_for_orders(outcome.applied_to(draft))):
        outcome.changes["settings"] = settings | {"horizon_hours": hours}
        outcome.report.note(f"The plan now covers {figure(hours)} working hours, to take in these orders.")


def _sheet_names(draft: Draft, part: Part) -> list[str]:
    try:
        return part.file.book(draft, part.choices).names
    except PlanError:
        return []


def _fit(blank: Draft, files: Sequence[Spreadsheet]) -> tuple[int, ...]:
    sheets: list[Sheet] = []
    for file in files:
        with suppress(PlanError):  # the trial says what is wrong with it
            book = file.book(blank, Choices())
            sheets += [sheet for name in book.shown if (sheet := book.sheet(name)).rows]
    named = sum(table_named(blank, sheet.name) is not None for sheet in sheets)
    return named, *map(sum, zip(*(max(table_merits(blank, sheet).values()) for sheet in sheets), strict=True))
