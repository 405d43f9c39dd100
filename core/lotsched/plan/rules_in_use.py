"""Which optional rules a plan can use, and which it does."""

from collections.abc import Mapping
from typing import Any

from lotsched.plan.cells import is_empty
from lotsched.plan.kinds import KINDS
from lotsched.plan.optional_rules import OptionalRule


def rules_offered(kind: str) -> list[OptionalRule]:
    tables = KINDS[kind].TABLES
    marked = {table.rule for table in tables} | {field.column.rule for t in tables for field in t.fields.values()}
    return [rule for rule in OptionalRule if rule in marked]


def rules_in_use(draft: Mapping[str, Any]) -> set[OptionalRule]:
    """Those for which the draft has a row, or a cell that is not at its default. Bad cells count too."""
    used = set()
    for table in KINDS[draft["kind"]].TABLES:
        rows = draft.get(table.name) or ()
        if rows and table.rule:
            used.add(table.rule)
        for name, field in table.fields.items():
            rule = field.column.rule
            if (
                rule
                and rule not in used
                and any(name in row and not is_empty(row[name]) and row[name] != field.default for row in rows)
            ):
                used.add(rule)
    calendar = draft.get("calendar") or {}
    in_calendar = {"shift_patterns": OptionalRule.SHIFTS, "resource_shifts": OptionalRule.RESOURCES}
    return used | {rule for table, rule in in_calendar.items() if calendar.get(table)}
