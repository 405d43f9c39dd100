"""What an import would do. Nothing is changed until the caller applies it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lotsched.plan import Draft, PlanError, make_plan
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
        return {name: section for name, section in {**draft, **self.changes}.items() if section is not None}

    def warn_of_what_is_left(self, draft: Mapping[str, Any]) -> None:
        """A plan is built table by table, so what is wrong across tables is a warning and stops nothing."""
        if self.report.refused:
            return
        try:
            make_plan(self.applied_to(draft))
        except PlanError as error:
            places = [finding.place and (finding.place.table, finding.place.column) for finding in error.findings]
            alike = Counter(places)
            for place, finding in zip(places, error.findings, strict=True):
                if count := alike.pop(place, 0):
                    others = f" ({counted(count - 1, 'more row')} like it.)" * (count > 1)
                    self.report.warn(f"To mend before solving: {finding}{others}")
