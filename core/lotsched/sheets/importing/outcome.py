"""What an import would do. Nothing is changed until the caller applies it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lotsched.plan import Draft, Finding, PlanError, make_plan, migrated
from lotsched.plan.saved_schedule import read_saved_schedule
from lotsched.plan.wording import counted, listed
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.records import Record, Records
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.row_filters import RowFilter
from lotsched.sheets.importing.target import Target


@dataclass
class Outcome:
    """`changes` holds the new sections of the draft, with None for one to remove. It is empty if there is an error.

    `records` are the rows that were read, by table, faulty cells included. `steps` has the outcome of each part that
    was reached, by its index. Those have their `target`, `sheet`, `layout` and `filters`, as far as they got. A sheet
    that `is_unchanged` since it was last read was not read again.
    """

    report: Report
    changes: dict[str, Any] = field(default_factory=dict)
    records: dict[str, Records] = field(default_factory=dict)
    steps: dict[int, "Outcome"] = field(default_factory=dict)
    target: Target | None = None
    sheet: Sheet | None = None
    layout: Layout | None = None
    filters: list[RowFilter] = field(default_factory=list)
    is_unchanged: bool = False

    @property
    def summary(self) -> str:
        if self.report.refused:
            return "Nothing was imported."
        if self.steps and all(step.is_unchanged for step in self.steps.values()):
            return "No file has changed since it was last read."
        sizes: Counter[str] = Counter()
        for step in self.steps.values():
            sizes.update({part.table.label: len(part.rows) for part in step.records.values() if part.rows})
        counts = [f"{counted(size, 'row')} of {label}" for label, size in sizes.items()]
        return f"Imported {listed(counts, most=9) or 'no rows'}."

    def add_rows(self, draft: Mapping[str, Any], table: str, rows: list[Record]) -> None:
        if rows:
            self.changes[table] = [*(self.changes.get(table) or draft.get(table) or ()), *rows]

    def applied_to(self, draft: Mapping[str, Any]) -> Draft:
        return {name: section for name, section in {**migrated(draft), **self.changes}.items() if section is not None}

    def saved_with(self, draft: Mapping[str, Any]) -> Draft:
        """As `applied_to`, for a draft with its schedule, which is out of date if a table has changed."""
        new = self.applied_to(draft)
        if "schedule" in new and self.changes.keys() - {"sources"}:
            new["schedule"] = read_saved_schedule(new["schedule"]).outdated().to_dict()
        return new

    def warn_of_what_is_left(self, draft: Mapping[str, Any]) -> None:
        """A plan is built table by table, so what is wrong across tables is a warning and stops nothing."""
        if self.report.refused:
            return
        new = self.applied_to(draft)
        orders = new.get("orders") or []
        samples = _telling_orders(orders)
        try:
            make_plan(new | {"orders": [orders[row] for row in samples] or None, "sources": None, "schedule": None})
        except PlanError as error:
            alike: dict[object, list[Finding]] = {}
            for finding in error.findings:
                alike.setdefault(finding.place and replace(finding.place, row=None), []).append(finding)
            for first, *others in alike.values():
                if first.place and first.place.table == "orders" and first.place.row is not None:
                    first = replace(first, place=replace(first.place, row=samples[first.place.row]))
                self.report.warn(f"To mend before solving: {first}{' Other rows are like it.' * bool(others)}")


def _telling_orders(orders: list[dict[str, Any]]) -> list[int]:
    """One order of each product: the others of a long list can show nothing new."""
    return sorted({str(order.get("product")): row for row, order in enumerate(orders)}.values())
