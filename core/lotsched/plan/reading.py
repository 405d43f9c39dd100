"""A draft part-way to being a plan: what is usable so far, and what is wrong."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from lotsched.plan.findings import Finding, Place
from lotsched.plan.working_time import WorkingTime


@dataclass
class Reading:
    """`typed` holds each table as typed, and `rows` the same rows validated, with None for one that is unusable."""

    draft: Mapping[str, Any] = field(default_factory=dict)
    clock: WorkingTime | None = None
    settings: Any = None
    typed: dict[str, list[Mapping[str, Any]]] = field(default_factory=dict)
    rows: dict[str, list[Any]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    _marked: set[Place] = field(default_factory=set)

    def usable(self, table: str) -> Iterator[tuple[int, Any]]:
        return ((index, row) for index, row in enumerate(self.rows.get(table, ())) if row is not None)

    def names(self, table: str, column: str = "name") -> set[str]:
        """Rows with other faults count too, so that one mistake gets one message."""
        return {row[column] for row in self.typed.get(table, ()) if isinstance(row.get(column), str)}

    def note(self, finding: Finding) -> None:
        """A cell gets only its first finding."""
        place = finding.place
        if place is None or place.column is None or place not in self._marked:
            self.findings.append(finding)
        if place:
            self._marked.add(place)

    def refuse(self, table: str, row: int | None, column: str | None, message: str) -> None:
        self.note(Finding("error", message, Place(table, row, column)))
