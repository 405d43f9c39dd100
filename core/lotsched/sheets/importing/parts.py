"""An import is made of parts: each is one sheet on its way into one table."""

from dataclasses import dataclass, field, replace
from typing import Any

from lotsched.plan.sources import Source
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.spreadsheet import Spreadsheet

# In place of a table: the sheets of a workbook that hold the settings and the calendar.
SETTINGS_SHEETS = "settings"


@dataclass(frozen=True)
class Part:
    """With no `table`, the sheet is not used, and `reason` may say why. The table `is_chosen` if it was not proposed.

    A part that refreshes has the `source` that it reads again. Unless it `takes_new_columns`, it stops where the
    headers have changed. One that `forgets` takes its source out of the plan.
    """

    file: Spreadsheet
    table: str | None
    choices: Choices = field(default_factory=Choices)
    reason: str = ""
    is_chosen: bool = False
    source: Source | None = None
    takes_new_columns: bool = False
    forgets: bool = False

    def with_choices(self, **changes: Any) -> "Part":
        return replace(self, choices=replace(self.choices, **changes))

    @property
    def name(self) -> str:
        return self.choices.sheet or self.file.name

    @property
    def title(self) -> str:
        return f"{self.file.name}: {self.choices.sheet}" if self.choices.sheet else self.file.name
