"""What is wrong or worth knowing, and where: one shape for bad input and for schedules."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Place:
    """A cell, a row or a table.

    `table` and `column` are names of the file format; `table` may also be "settings", "calendar", "display" or
    "runs" (of the schedule). `row` counts from 0.
    """

    table: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        parts = [self.table.replace("_", " ").capitalize()]
        if self.row is not None:
            parts.append(f"row {self.row + 1}")
        if self.column:
            parts.append(f"column {self.column}" if self.row is not None else self.column)
        return ", ".join(parts)


@dataclass(frozen=True)
class Finding:
    """A message that gives the rule, the value and the remedy. `hour` is the moment that it is about, if any."""

    severity: Severity
    message: str
    place: Place | None = None
    hour: float | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class PlanError(ValueError):
    """Input that cannot be used. `findings` lists every problem."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refusal(message: str, place: Place | None = None) -> PlanError:
    """An error with a single problem."""
    return PlanError([Finding("error", message, place)])
