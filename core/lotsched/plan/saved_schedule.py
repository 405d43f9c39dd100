"""Reads the `schedule` of a plan file. Whether its runs keep the rules is for the audit to say."""

from collections.abc import Mapping
from typing import Any

from lotsched.plan.findings import Finding, Place, PlanError
from lotsched.plan.limits import MAX_HOURS, MAX_NUMBER, MAX_RUNS, MIN_POSITIVE
from lotsched.plan.runs import Run, SavedSchedule
from lotsched.plan.wording import did_you_mean, quoted

# A result may be pasted in whole. These fields of it are derived, so they are not read.
_DERIVED = {"status", "cost", "seconds", "findings", "peak_stock_value", "purchases"}
_RUN_FIELDS = {*Run._fields, "setup_start_at", "start_at", "end_at"}
_FIELDS = {*SavedSchedule.__dataclass_fields__, *_DERIVED}
_MOST_FINDINGS = 100


def read_saved_schedule(typed: object) -> SavedSchedule:
    """Raises `PlanError` if the schedule is damaged."""
    reader = _Reader()
    schedule = reader.schedule({"runs": typed} if isinstance(typed, list) else typed)
    if reader.findings:
        raise PlanError(reader.findings[:_MOST_FINDINGS])
    return schedule


class _Reader:
    def __init__(self) -> None:
        self.findings: list[Finding] = []

    def schedule(self, typed: object) -> SavedSchedule:
        fields = self._fields(typed, _FIELDS, None)
        rows = fields.get("runs", [])
        if not isinstance(rows, list) or len(rows) > MAX_RUNS:
            self._refuse(f"The runs must be a list of at most {MAX_RUNS:,}.", None, "runs")
            rows = []
        opening = fields.get("opening_stock")
        if opening is not None:
            stock = self._fields(opening, None, None)
            opening = {name: self._number(stock, name, None) for name in stock}
        cycle = self._number(fields, "cycle_hours", None, MIN_POSITIVE, MAX_HOURS) if "cycle_hours" in fields else None
        cost, bound = (
            self._number(fields, name, None, -1e300, 1e300) if name in fields else None
            for name in ("solver_cost", "lower_bound")
        )
        proved, edited, out_of_date = (self._flag(fields, name, None) for name in ("proved", "edited", "out_of_date"))
        if not isinstance(solved_for := fields.get("solved_for"), str | None):
            self._refuse(f"{quoted(solved_for)} is not text.", None, "solved_for")
        runs = tuple(map(self._run, rows, range(len(rows))))
        last = self._whole(fields, "last_number", None) or 0
        return SavedSchedule(
            runs, cycle, opening, cost, bound, proved, edited, out_of_date, solved_for, last_number=last
        )

    def _run(self, typed: object, row: int) -> Run:
        fields = self._fields(typed, _RUN_FIELDS, row)
        for name in ("machine", "product"):
            if not isinstance(fields.get(name), str):
                self._refuse(f"{quoted(fields.get(name, ''))} is not a name.", row, name)
        fields.setdefault("setup_start", fields.get("start"))
        fields.setdefault("load", 1.0)
        return Run(
            fields.get("machine", ""),
            fields.get("product", ""),
            self._number(fields, "setup_start", row),
            self._number(fields, "start", row),
            self._number(fields, "end", row),
            self._number(fields, "quantity", row, 0, 1e300),
            self._number(fields, "load", row, 0),
            self._flag(fields, "pinned", row),
            self._whole(fields, "step", row),
            self._whole(fields, "number", row),
            self._number(fields, "made", row, 0) if "made" in fields else None,
            self._flag(fields, "finished", row),
            self._number(fields, "made_before", row, 0) if "made_before" in fields else None,
        )

    def _whole(self, fields: Mapping[str, Any], name: str, row: int | None) -> int | None:
        if name not in fields:
            return None
        if not (number := self._number(fields, name, row, 0)).is_integer():
            self._refuse(f"{quoted(number)} is not a whole number.", row, name)
        return int(number)

    def _fields(self, typed: object, known: set[str] | None, row: int | None) -> dict[str, Any]:
        if not isinstance(typed, Mapping):
            self._refuse(f"{quoted(typed)} is not a set of fields in braces.", row, None)
            return {}
        if known is not None:
            for name in sorted(typed.keys() - known):
                self._refuse(f"There is no field {quoted(name)}.{did_you_mean(name, known)}", row, name)
        return {name: value for name, value in typed.items() if value is not None}

    def _number(
        self,
        fields: Mapping[str, Any],
        name: str,
        row: int | None,
        least: float = -MAX_NUMBER,
        most: float = MAX_NUMBER,
    ) -> float:
        value = fields.get(name, "")
        if isinstance(value, int | float) and not isinstance(value, bool) and least <= value <= most:
            return float(value)
        is_negative = least == 0 and isinstance(value, int | float) and value < 0
        self._refuse(f"{quoted(value)} is {'below 0' if is_negative else 'not a usable number'}.", row, name)
        return 0.0

    def _flag(self, fields: Mapping[str, Any], name: str, row: int | None) -> bool:
        if not isinstance(value := fields.get(name, False), bool):
            self._refuse(f"{quoted(value)} is neither true nor false.", row, name)
        return value is True

    def _refuse(self, problem: str, row: int | None, column: str | None) -> None:
        message = f"{problem} Correct it, or remove the saved schedule and solve again."
        self.findings.append(Finding("error", message, Place("schedule", row, column)))
