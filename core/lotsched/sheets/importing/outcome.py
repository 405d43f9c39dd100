"""What an import would do. Nothing is changed until the caller applies it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lotsched.plan import Draft, Finding, PlanError, make_plan, migrated
from lotsched.plan.wording import counted, listed
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.records import Records
from lotsched.sheets.importing.report import Report


@dataclass
class Outcome:
    """`changes` holds the new sections of the draft, with None for one to remove. It is empty if there is an error.

    `records` are the rows that were read, by table, faulty cells included. A single table's import also has its
    `sheet` and `layout`, as far as it got.
    """

    report: Report
    changes: dict[str, Any] = field(default_factory=dict)
    records: dict[str, Records] = field(default_factory=dict)
    sheet: Sheet | None = None
    layout: Layout | None = None

    @property
    def summary(self) -> str:
        if self.report.refused:
            return "Nothing was imported."
        counts = [
            f"{counted(len(part.rows), 'row')} of {part.table.label}" for part in self.records.values() if part.rows
        ]
        return f"Imported {listed(counts, most=9) or 'no rows'}."

    def applied_to(self, draft: Mapping[str, Any]) -> Draft:
        return {name: section for name, section in {**migrated(draft), **self.changes}.items() if section is not None}

    def warn_of_what_is_left(self, draft: Mapping[str, Any]) -> None:
        """A plan is built table by table, so what is wrong across tables is a warning and stops nothing."""
        if self.report.refused:
            return
        new = self.applied_to(draft)
        orders = new.get("orders") or []
        samples = _telling_orders(orders)
        try:
            make_plan(new | {"orders": [orders[row] for row in samples] or None})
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
