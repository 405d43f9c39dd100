"""What an import has to say, placed as the spreadsheet shows it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lotsched.plan.findings import Severity
from lotsched.plan.wording import counted, quoted
from lotsched.sheets.files.grid import column_letters
from lotsched.sheets.numbers import Unreadable

# The choice that would settle a problem.
Remedy = Literal[
    "file", "headers", "into", "sheet", "columns", "date_order", "decimal_mark", "periods", "only", "calendar",
    "unknown", "skip_bad_rows",
]  # fmt: skip
_MOST_PROBLEMS = 100


class OpenChoice(Unreadable):
    """A problem that one choice settles. In a column, only its first cell is reported."""

    def __init__(self, message: str, remedy: Remedy) -> None:
        super().__init__(message)
        self.remedy = remedy


class Spot(NamedTuple):
    """A sheet's row number, and its column from 0."""

    row: int
    column: int | None = None


class Remark(NamedTuple):
    """In an import of several sheets, `part` is the index of the one that it is about."""

    severity: Severity
    text: str
    sheet: str = ""
    spot: Spot | None = None
    remedy: Remedy | None = None
    part: int | None = None


@dataclass
class Report:
    """An error stops the import. A warning is left for the planner to mend, and a note says what was assumed."""

    file: str = ""
    sheet: str = ""
    titles: list[str] = field(default_factory=list)
    _remarks: dict[Remark, None] = field(default_factory=dict)
    errors: int = 0

    @property
    def refused(self) -> bool:
        return self.errors > 0

    @property
    def remarks(self) -> list[Remark]:
        """Errors first, in the order of their rows."""
        errors = [remark for remark in self._remarks if remark.severity == "error"]
        errors.sort(key=lambda remark: (remark.part or 0, remark.sheet, remark.spot.row if remark.spot else 0))
        if (more := self.errors - len(errors)) > 0:
            errors.append(Remark("error", f"And {counted(more, 'more problem')}."))
        return errors + [remark for kind in ("warning", "info") for remark in self._remarks if remark.severity == kind]

    def refuse(self, message: str, spot: Spot | None = None, remedy: Remedy | None = None) -> None:
        self.errors += self.errors >= _MOST_PROBLEMS or self._add("error", message, spot, remedy)

    def warn(self, message: str, spot: Spot | None = None, remedy: Remedy | None = None) -> None:
        self._add("warning", message, spot, remedy)

    def note(self, message: str, column: int | None = None) -> None:
        self._add("info", message, Spot(0, column))

    def take_in(self, other: "Report", part: int) -> None:
        self._remarks |= dict.fromkeys(remark._replace(part=part) for remark in other._remarks)
        self.errors += other.errors

    def title(self, column: int) -> str:
        title = self.titles[column] if column < len(self.titles) else ""
        return f"column {column_letters(column)} {quoted(title) if title else ''}".rstrip()

    def _add(self, severity: Severity, message: str, spot: Spot | None = None, remedy: Remedy | None = None) -> bool:
        parts = [f"sheet {quoted(self.sheet)}"] if self.sheet else []
        parts = [f"file {quoted(self.file)}"] * bool(self.file) + parts
        if spot:
            parts += [f"row {spot.row}"] * bool(spot.row) + ([] if spot.column is None else [self.title(spot.column)])
        place = ", ".join(parts)
        text = f"{place[0].upper()}{place[1:]}: {message}" if place else message
        remark = Remark(severity, text, self.sheet, spot, remedy)
        is_new = remark not in self._remarks
        self._remarks[remark] = None
        return is_new
