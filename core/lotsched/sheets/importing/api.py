"""Importing and refreshing from Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

from lotsched.plan import Finding, Plan, PlanError, make_plan
from lotsched.plan.atomic import FilePath
from lotsched.sheets.importing.choices import Choices, Mode
from lotsched.sheets.importing.differences import RowChange, row_changes
from lotsched.sheets.importing.parts import Part
from lotsched.sheets.importing.plan_import import import_parts
from lotsched.sheets.importing.refresh import refresh_parts, with_file
from lotsched.sheets.importing.spreadsheet import Spreadsheet
from lotsched.sheets.importing.target import Target


@dataclass(frozen=True)
class Import:
    """The plan with the files' rows, what that changes, and the warnings and notes. No file is written."""

    plan: Plan
    changes: tuple[RowChange, ...]
    findings: tuple[Finding, ...]


def import_table(plan: Plan, table: str, path: FilePath, *, mode: Mode = "replace", sheet: str | None = None) -> Import:
    """Reads a spreadsheet into one table. Raises `PlanError` with all the problems."""
    if mode not in get_args(Mode):
        raise ValueError(f"mode must be one of {', '.join(get_args(Mode))}, not {mode!r}")
    name = Target(plan.to_dict(), table).table.name
    return _imported(plan, [Part(Spreadsheet(Path(path)), name, Choices(sheet=sheet, mode=mode))])


def refresh(plan: Plan, *, files: Mapping[str, FilePath | None] | None = None, accept_columns: bool = False) -> Import:
    """Reads again the files that the plan's tables came from.

    `files` gives, by a file's name or its table, another to read in its place, or None to leave it out.
    Raises `PlanError`, as for a file that has moved or has other columns than before.
    """
    parts = refresh_parts(plan.to_dict())
    for which, path in (files or {}).items():
        parts = with_file(parts, which, None if path is None else Path(path))
    return _imported(plan, [replace(part, takes_new_columns=accept_columns) for part in parts])


def _imported(plan: Plan, parts: Sequence[Part]) -> Import:
    draft = plan.to_dict()
    outcome = import_parts(draft, parts)
    findings = tuple(Finding(remark.severity, remark.text) for remark in outcome.report.remarks)
    if outcome.report.refused:
        raise PlanError(finding for finding in findings if finding.severity == "error")
    new = outcome.saved_with(draft)
    return Import(make_plan(new), tuple(row_changes(draft, new)), findings)
